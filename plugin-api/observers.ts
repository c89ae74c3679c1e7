import { bindToCaller, ownByCaller, supervisor } from './blame.ts';
import type { Disposable } from './disposable.ts';
import { tracked } from './tracking.ts';

/** The listeners to one kind of event. A plugin's listener is guarded, and ends with the plugin. */
export interface Observers<Event> {
  subscribe(listener: (event: Event) => void): Disposable;
  notify(event: Event): void;
}

/** `what` names a listener in the message about its fault. */
export function createObservers<Event = void>(what: string): Observers<Event> {
  const listeners = new Set<{ call: (event: Event) => void }>();
  return {
    subscribe(listener) {
      const asHost = (event: Event): void => supervisor.asHost(() => listener(event));
      const entry = { call: supervisor.running() ? bindToCaller(what, listener) : asHost };
      listeners.add(entry);
      return ownByCaller(Object.freeze({ dispose: () => void listeners.delete(entry) }));
    },
    notify(event) {
      for (const entry of [...listeners]) {
        const { call } = entry;
        if (listeners.has(entry)) tracked(undefined, () => call(event));
      }
    },
  };
}
