import type { VNode } from 'preact';
import { followDrag, fractionOver } from '../widgets/drag.ts';
import { formatNumber } from '../widgets/field.ts';

interface TimeRulerProps {
  readonly start: number;
  readonly end: number;
  readonly time: number;
  readonly keys: readonly number[];
  /** One frame. */
  readonly step: number;
  readonly onChange: (time: number) => void;
}

const MOST_LABELS = 16;
const MOST_TICKS = 150;
const MOST_KEY_MARKS = 500;

/** The round times between `start` and `end`: multiples of 1, 2 or 5 times a power of ten, and `most` at most. */
function roundTimes(start: number, end: number, most: number): number[] {
  const least = Math.max((end - start) / most, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const interval = ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power;
  const first = Math.ceil(start / interval);
  const length = Math.floor(end / interval) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * interval);
}

/** Of keys that would be drawn on top of each other, only one. */
function visibleKeys(keys: readonly number[], start: number, end: number): number[] {
  const inRange = keys.filter((key) => key >= start && key <= end);
  const placeOf = (key: number): number => Math.round((MOST_KEY_MARKS * (key - start)) / (end - start));
  return [...new Map(inRange.map((key) => [placeOf(key), key])).values()];
}

/** The frame range, along which the time is dragged. */
export function TimeRuler({ start, end, time, keys, step, onChange }: TimeRulerProps): VNode {
  const clamp = (value: number): number => Math.min(Math.max(value, start), end);
  const at = (value: number): { left: string } => ({
    left: `${(100 * (clamp(value) - start)) / (end - start)}%`,
  });

  function scrub(down: PointerEvent): void {
    const track = (down.currentTarget as Element).firstElementChild as Element;
    const move = (event: PointerEvent): void => {
      const [fraction] = fractionOver(track, event);
      onChange(clamp(start + Math.round((fraction * (end - start)) / step) * step));
    };
    move(down);
    followDrag(down, { move, end: move, cancel: () => onChange(time) });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const target = { ArrowLeft: time - step, ArrowRight: time + step, Home: start, End: end }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    onChange(clamp(target));
  }

  return (
    <div
      class="fl-ruler"
      role="slider"
      tabIndex={0}
      aria-label="Timeline"
      aria-valuemin={start}
      aria-valuemax={end}
      aria-valuenow={time}
      onPointerDown={scrub}
      onKeyDown={onKeyDown}
    >
      <div>
        {roundTimes(start, end, MOST_TICKS).map((tick) => (
          <i key={`tick ${tick}`} style={at(tick)} />
        ))}
        {visibleKeys(keys, start, end).map((key) => (
          <i key={`key ${key}`} class="fl-key" style={at(key)} />
        ))}
        {roundTimes(start, end, MOST_LABELS).map((tick) => (
          <span key={tick} style={at(tick)}>
            {tick}
          </span>
        ))}
        <b style={at(time)}>{formatNumber(time, 6)}</b>
      </div>
    </div>
  );
}
