import type { Disposable } from 'footlight/plugin-api';
import type { Callback, Scope } from '../scope.ts';

const MOST_TIMERS = 10_000;

/** Timers that end with the plugin. Their ids are integers, since Node's own handles lead to other callbacks. */
export function createTimers(scope: Scope): object {
  const timers = new Map<unknown, Disposable>();
  let lastId = 0;

  function clear(id: unknown): void {
    timers.get(id)?.dispose();
    timers.delete(id);
  }

  const starter =
    (repeats: boolean) =>
    (callback: Callback, delay: unknown = 0, ...args: unknown[]): number => {
      if (timers.size >= MOST_TIMERS) throw scope.stop(`it has more than ${MOST_TIMERS} timers`);
      const id = ++lastId;
      const call = scope.guard('a timer', () => callback(...args));
      const handle = setInterval(
        () => {
          if (!repeats) clear(id);
          scope.unprompted(call);
        },
        Number(delay) || 0,
      );
      timers.set(id, scope.own({ dispose: () => clearInterval(handle) }));
      return id;
    };

  return {
    setTimeout: starter(false),
    setInterval: starter(true),
    clearTimeout: clear,
    clearInterval: clear,
    queueMicrotask(callback: Callback): void {
      Promise.resolve()
        .then(scope.continuation(() => callback()))
        .catch((error) => scope.blame('a microtask threw', error));
    },
  };
}
