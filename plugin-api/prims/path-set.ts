import { bindToCaller } from '../blame.ts';
import type { Path } from '../paths.ts';

export let isPathSet: (value: unknown) => value is PathSet;

/** The members of a collection, such as the prims that a light shines on. */
export class PathSet {
  readonly #contains: (path: Path) => boolean | undefined;
  /** Says which set this is, for people. */
  readonly description: string;

  /** @internal */
  constructor(description: string, contains: (path: Path) => boolean) {
    this.description = String(description);
    this.#contains = bindToCaller('a path set', contains);
    Object.freeze(this);
  }

  contains(path: Path): boolean {
    return this.#contains(path) === true;
  }

  toString(): string {
    return this.description;
  }

  static {
    isPathSet = (value): value is PathSet =>
      typeof value === 'object' && value !== null && #contains in value;
  }
}

/** Makes a `PathSet`. `contains` must always give the same answer for a path. */
export function pathSet(description: string, contains: (path: Path) => boolean): PathSet {
  return new PathSet(description, contains);
}
