import { parentPath, type Path } from 'footlight/plugin-api';
import type { StageChanges } from '../../usd/stage/types.ts';

/** The prims that some work has read, to tell whether a change to the stage concerns it. */
export class StageReads {
  /** With their ancestors, from which a prim has its place in the world and much else. */
  readonly #paths = new Set<Path>();

  readonly add = (path: Path): void => {
    for (let at = path; !this.#paths.has(at); at = parentPath(at)) this.#paths.add(at);
  };

  concerns({ resynced, changed }: StageChanges): boolean {
    for (const path of changed.keys()) if (this.#paths.has(path)) return true;
    return resynced.some((path) => this.#paths.has(parentPath(path)));
  }
}
