import type { Disposable, DrawItem, DrawTableChanges, Locator, Path } from 'footlight/plugin-api';
import { ALL, bothDirty, MOVED } from '../../../plugin-api/kernel/index.ts';
import type { DrawObserver, DrawStore } from './draw-store.ts';

/** One reader's place in a chain's draws. It follows the chain from one store to the next. */
export class DrawReader implements Disposable {
  /** By id, as of the last `sync`. */
  readonly items: (DrawItem | undefined)[] = [];
  #store: DrawStore | undefined;
  /** The ids of the draws that are dirty. Undefined when everything is. */
  #dirty: number[] | undefined;
  /** By id, what is dirty in each of those. */
  readonly #locators: (readonly Locator[] | undefined)[] = [];
  readonly #observer: DrawObserver = {
    dirty: (id, locators) => {
      while (this.#locators.length <= id) this.#locators.push(undefined);
      const before = this.#locators[id];
      if (!before) this.#dirty?.push(id);
      this.#locators[id] = before || locators !== MOVED ? Object.freeze(bothDirty(before, locators)) : MOVED;
    },
    restart: () => (this.#dirty = undefined),
  };

  constructor(private readonly currentStore: () => DrawStore) {}

  get instancers(): Iterable<Path> {
    return this.#store?.instancers ?? [];
  }

  /** `isAnew` says that the whole scene has been read again. */
  sync(): DrawTableChanges & { readonly isAnew: boolean } {
    const store = this.currentStore();
    if (store !== this.#store) {
      this.dispose();
      (this.#store = store).observers.add(this.#observer);
    }
    store.catchUp();
    const { items } = this;
    const dirty = this.#dirty;
    this.#dirty = [];
    const removed: number[] = [];
    const changed: DrawTableChanges['changed'][number][] = [];
    while (items.length < store.items.length) items.push(undefined);
    const take = (locators: readonly Locator[], id: number): void => {
      const draw = store.items.at(id);
      if (draw) changed.push({ draw, locators });
      else if (items[id]) removed.push(id);
      items[id] = draw;
    };
    if (dirty) {
      for (const id of dirty) {
        take(this.#locators[id] ?? ALL, id);
        this.#locators[id] = undefined;
      }
    } else {
      this.#locators.length = 0;
      for (let id = 0; id < items.length; id++) take(ALL, id);
    }
    return { removed, changed, lights: store.lights, isAnew: !dirty };
  }

  dispose(): void {
    this.#store?.observers.delete(this.#observer);
    this.#store = this.#dirty = undefined;
  }
}
