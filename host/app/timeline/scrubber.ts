import { type ReadonlySignal, signal } from '@preact/signals';

/** A scrub is faster than a heavy scene, so the engine is only sent the latest time, and the ruler goes ahead of it. */
export interface Scrubber {
  /** The time that was asked for, until the engine has reached it. */
  readonly ahead: ReadonlySignal<number | undefined>;
  moveTo(time: number): void;
  /** Sends a time that is being held back, which would otherwise undo a step that is sent next. */
  flush(): void;
}

/** `setTime` does not reject. */
export function createScrubber(setTime: (time: number) => Promise<void>): Scrubber {
  const ahead = signal<number>();
  let held: number | undefined;
  let underWay = 0;

  function flush(): void {
    if (held === undefined) return;
    underWay++;
    void setTime(held).then(arrived);
    held = undefined;
  }

  function arrived(): void {
    if (--underWay > 0) return;
    if (held === undefined) ahead.value = undefined;
    flush();
  }

  function moveTo(time: number): void {
    ahead.value = held = time;
    if (underWay === 0) flush();
  }

  return { ahead, moveTo, flush };
}
