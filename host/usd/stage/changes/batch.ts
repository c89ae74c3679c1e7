import { parentPath, type Vec3 } from 'footlight/plugin-api';
import type { StageChanges } from '../types.ts';

interface Changed {
  readonly properties: Set<string>;
  readonly metadata: Set<string>;
}

/** The changes that have not been published yet. */
export class Batch {
  readonly #resynced = new Set<string>();
  readonly #changed = new Map<string, Changed>();
  /** The last that came in bulk. It is published as it is, if it covers all the rest. */
  #bulk: Pick<StageChanges, 'changed' | 'dragStep'> | undefined;

  resync(path: string): void {
    this.#resynced.add(path);
  }

  change(path: string, kind: keyof Changed, names: Iterable<string>): void {
    for (const name of names) this.#changedAt(path)[kind].add(name);
  }

  changeProperty(path: string, name: string): void {
    this.#changedAt(path).properties.add(name);
  }

  changeInBulk(changed: StageChanges['changed'], dragStep: Vec3 | undefined): void {
    if (changed.size === 0) return;
    if (changed !== this.#bulk?.changed) this.#spreadBulk();
    this.#bulk = { changed, dragStep };
  }

  /** Leaves out what a resync covers. */
  toChanges(): StageChanges {
    if (this.#bulk && this.#isWithin(this.#bulk.changed)) return { resynced: [], ...this.#bulk };
    this.#spreadBulk();
    if (this.#resynced.size === 0) return { resynced: [], changed: this.#changed };
    return {
      resynced: [...this.#resynced].filter((path) => path === '/' || !this.#covers(parentPath(path))),
      changed: new Map([...this.#changed].filter(([path]) => !this.#covers(path))),
    };
  }

  #isWithin(bulk: StageChanges['changed']): boolean {
    for (const [path, { properties, metadata }] of this.#changed) {
      if (metadata.size > 0) return false;
      for (const name of properties) if (!bulk.get(path)?.properties.has(name)) return false;
    }
    return this.#resynced.size === 0;
  }

  #spreadBulk(): void {
    const bulk = this.#bulk;
    this.#bulk = undefined;
    bulk?.changed.forEach(({ properties }, path) => this.change(path, 'properties', properties));
  }

  #changedAt(path: string): Changed {
    // Its prims may now have done more than the step says.
    if (this.#bulk?.dragStep) this.#bulk = { changed: this.#bulk.changed };
    let changed = this.#changed.get(path);
    if (!changed) this.#changed.set(path, (changed = { properties: new Set(), metadata: new Set() }));
    return changed;
  }

  #covers(path: string): boolean {
    return this.#resynced.has(path) || (path !== '/' && this.#covers(parentPath(path)));
  }
}
