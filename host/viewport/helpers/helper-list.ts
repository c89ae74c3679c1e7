import {
  type Disposable,
  type HelperEntry,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type SceneIndex,
  type SceneReader,
  findPrims,
} from 'footlight/plugin-api';
import type { Subscription } from 'rxjs';
import { isOnlyMove, PathMap, withoutRenames } from '../../../plugin-api/kernel/index.ts';
import type { Registry } from '../../../registry/index.ts';
import { Helper, helperFinder } from './helper.ts';

/** The visible prims of one scene that have a helper. It catches up when asked, at the cost of what changed. */
export class HelperList {
  readonly #helpers = new PathMap<Helper>();
  readonly #reader: SceneReader;
  readonly #sceneChanges: Disposable;
  readonly #registryChanges: Subscription;
  #pending: (readonly Notice[])[] = [];
  /** The last batch, if it only moved prims with no helper at or above them. A drag sends the same one again. */
  #idle: readonly Notice[] | undefined;
  #find: ReturnType<typeof helperFinder> | undefined;

  constructor(
    scene: SceneIndex,
    private readonly registry: Registry<HelperEntry>,
    private readonly warn: (message: string) => void,
  ) {
    this.#reader = Object.freeze({
      getPrim: (path: Path) => scene.getPrim(path),
      getChildPrimPaths: (path: Path) => scene.getChildPrimPaths(path),
    });
    this.#sceneChanges = scene.subscribe((batch) => {
      if (batch !== this.#idle || this.#pending.length > 0) this.#pending.push(batch);
    });
    this.#registryChanges = registry.changes.subscribe(() => (this.#find = undefined));
  }

  at(time: number): Helper[] {
    this.#sync(time);
    return [...this.#helpers.subtree('/')].map(([path, before]) => {
      const helper = before.at(time);
      if (helper !== before) this.#helpers.set(path, helper);
      return helper;
    });
  }

  dispose(): void {
    this.#sceneChanges.dispose();
    this.#registryChanges.unsubscribe();
  }

  #sync(time: number): void {
    const batches = this.#find ? this.#pending : [[{ type: 'added', path: '/' } as const]];
    const find = (this.#find ??= helperFinder(this.registry, this.warn));
    if (batches.length === 0) return;
    this.#pending = [];
    this.#idle = batches.at(-1);

    const read = (prim: Prim | undefined, path: Path): void => {
      this.#idle = undefined;
      const lineage = prim && find(prim);
      if (lineage && prim.get('visibility') !== false && !prim.get('abstract')) {
        this.#helpers.set(
          path,
          new Helper(lineage, Object.freeze({ path, prim, scene: this.#reader, time })),
        );
      } else if (this.#helpers.get(path)) {
        this.#helpers.set(path, undefined);
      }
    };
    const above = new Set<Path>();
    for (const notice of batches.flatMap(withoutRenames)) {
      const { path } = notice;
      if (notice.type === 'dirtied') {
        if (!isOnlyMove(notice.locators) || this.#helpers.get(path)) read(this.#reader.getPrim(path), path);
      } else {
        this.#idle = undefined;
        this.#helpers.deleteSubtree(path);
        for (const each of findPrims(this.#reader, (prim) => find(prim) !== undefined, path))
          read(this.#reader.getPrim(each), each);
      }
      for (let at = parentPath(path); !above.has(at); at = parentPath(at)) above.add(at);
    }
    for (const path of above) if (this.#helpers.get(path)) read(this.#reader.getPrim(path), path);
  }
}
