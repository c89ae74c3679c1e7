import { type Locator, type Path } from 'footlight/plugin-api';
import { PathMap } from '../../../plugin-api/kernel/index.ts';

/** Locators by the path of their prim. */
export class LocatorSets extends Map<Path, Set<Locator>> {
  add(path: Path, locator: Locator): this {
    return this.set(path, (this.get(path) ?? new Set<Locator>()).add(locator));
  }

  addAll(others: LocatorSets | undefined): void {
    for (const [path, locators] of others ?? []) for (const locator of locators) this.add(path, locator);
  }
}

/**
 * Which locators depend on the time or on other prims. Only what has been read is here, and taking it out to
 * dirty it forgets it, since whoever cares will read it again.
 */
export class ReadLog {
  #animated = new LocatorSets();
  readonly #byProperties = new Map<Path, LocatorSets>();
  readonly #byPresence = new PathMap<LocatorSets>();

  readTime(path: Path, locator: Locator): void {
    this.#animated.add(path, locator);
  }

  readProperties(other: Path, path: Path, locator: Locator): void {
    this.#byProperties.set(other, (this.#byProperties.get(other) ?? new LocatorSets()).add(path, locator));
  }

  readPresence(other: Path, path: Path, locator: Locator): void {
    this.#byPresence.set(other, (this.#byPresence.get(other) ?? new LocatorSets()).add(path, locator));
  }

  takeAnimated(): LocatorSets {
    const animated = this.#animated;
    this.#animated = new LocatorSets();
    return animated;
  }

  /** Whether a locator has read the properties of any of these prims. */
  hasReadAny(paths: Pick<ReadonlySet<Path>, 'has'>): boolean {
    for (const path of this.#byProperties.keys()) if (paths.has(path)) return true;
    return false;
  }

  /** Adds to `dirty` the locators that read the properties of the prim at `path`. */
  takeChanged(path: Path, dirty: LocatorSets): void {
    dirty.addAll(this.#byProperties.get(path));
    this.#byProperties.delete(path);
  }

  /** Adds to `dirty` the locators that read a prim at or beneath `path`. */
  takeResynced(path: Path, dirty: LocatorSets): void {
    for (const [each, readers] of this.#byPresence.subtree(path)) {
      dirty.addAll(readers);
      this.#byProperties.delete(each);
    }
    this.#byPresence.deleteSubtree(path);
  }
}
