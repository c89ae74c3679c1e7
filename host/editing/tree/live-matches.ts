import { hasPathPrefix, type Path } from 'footlight/plugin-api';
import type { Stage, StagePrim } from '../../usd/stage/types.ts';

/** The prims that pass a test. It follows the stage by looking again only where that was resynced. */
export class LiveMatches {
  #query: string | undefined;
  readonly #paths = new Set<Path>();
  #stale = new Set<Path>();

  resynced(paths: readonly Path[]): void {
    if (this.#query !== undefined) for (const path of paths) this.#stale.add(path);
  }

  clear(): void {
    this.#query = undefined;
    this.#paths.clear();
    this.#stale.clear();
  }

  /** `query` stands for `root` and `passes`. What lies inside an instance cannot be edited, so it is not searched. */
  find(stage: Stage, query: string, root: Path, passes: (prim: StagePrim) => boolean): ReadonlySet<Path> {
    if (this.#query !== query) {
      this.clear();
      [this.#query, this.#stale] = [query, new Set([root])];
    }
    const paths = this.#paths;
    const visit = (prim: StagePrim): void => {
      if (passes(prim)) paths.add(prim.path);
      if (!prim.isInstance) prim.children().forEach(visit);
    };
    for (const resynced of this.#stale) {
      const top = hasPathPrefix(root, resynced) ? root : resynced;
      if (!hasPathPrefix(top, root)) continue;
      for (const path of paths) if (hasPathPrefix(path, top)) paths.delete(path);
      const prim = stage.prim(top);
      if (prim) visit(prim);
    }
    this.#stale.clear();
    return paths;
  }
}
