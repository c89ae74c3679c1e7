import { parentPath } from 'footlight/plugin-api';
import type { StageChanges } from '../types.ts';

interface Changed {
  readonly properties: Set<string>;
  readonly metadata: Set<string>;
}

/** The changes that have not been published yet. */
export class Batch {
  readonly #resynced = new Set<string>();
  readonly #changed = new Map<string, Changed>();

  resync(path: string): void {
    this.#resynced.add(path);
  }

  change(path: string, kind: keyof Changed, names: Iterable<string>): void {
    for (const name of names) {
      const changed = this.#changed.get(path) ?? { properties: new Set(), metadata: new Set() };
      this.#changed.set(path, changed);
      changed[kind].add(name);
    }
  }

  /** Leaves out what a resync covers. */
  toChanges(): StageChanges {
    return {
      resynced: [...this.#resynced].filter((path) => path === '/' || !this.#covers(parentPath(path))),
      changed: new Map([...this.#changed].filter(([path]) => !this.#covers(path))),
    };
  }

  #covers(path: string): boolean {
    if (this.#resynced.size === 0) return false;
    return this.#resynced.has(path) || (path !== '/' && this.#covers(parentPath(path)));
  }
}
