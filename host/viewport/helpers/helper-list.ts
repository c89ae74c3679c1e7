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
import { MOVED, PathMap, withoutRenames } from '../../../plugin-api/kernel/index.ts';
import type { Registry } from '../../../registry/index.ts';
import { dragStepOf } from '../../imaging/graph/drag-steps.ts';
import { Helper, helperFinder } from './helper.ts';

function pathsAbove(notices: readonly Notice[]): Set<Path> {
  const above = new Set<Path>();
  for (const { path } of notices)
    for (let at = parentPath(path); !above.has(at); at = parentPath(at)) above.add(at);
  return above;
}

/** The visible prims of one scene that have a helper. It catches up when asked, at the cost of what changed. */
export class HelperList {
  readonly #helpers = new PathMap<Helper>();
  readonly #reader: SceneReader;
  readonly #sceneChanges: Disposable;
  readonly #registryChanges: Subscription;
  #pending: Notice[] = [];
  /** The batch that a drag repeats, with its prims and those above them. */
  #drag: { readonly batch: readonly Notice[]; readonly paths: ReadonlySet<Path> } | undefined;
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
    this.#sceneChanges = scene.subscribe((notices) => {
      for (const notice of dragStepOf(notices) ? this.#ofHelpers(notices) : notices)
        this.#pending.push(notice);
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

  /** A step of a drag counts only for the helpers that there are. Its end tells of all its prims again. */
  #ofHelpers(batch: readonly Notice[]): Notice[] {
    if (this.#drag?.batch !== batch)
      this.#drag = { batch, paths: new Set([...batch.map(({ path }) => path), ...pathsAbove(batch)]) };
    const { paths } = this.#drag;
    const moved = this.#helpers.subtree('/').filter(([path]) => paths.has(path));
    return moved.map(([path]) => ({ type: 'dirtied', path, locators: MOVED }));
  }

  #sync(time: number): void {
    const notices = withoutRenames(this.#find ? this.#pending : [{ type: 'added', path: '/' }]);
    const find = (this.#find ??= helperFinder(this.registry, this.warn));
    this.#pending = [];

    const read = (prim: Prim | undefined, path: Path): void => {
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
    for (const { type, path } of notices) {
      if (type === 'dirtied') {
        read(this.#reader.getPrim(path), path);
      } else {
        this.#helpers.deleteSubtree(path);
        for (const each of findPrims(this.#reader, (prim) => find(prim) !== undefined, path))
          read(this.#reader.getPrim(each), each);
      }
    }
    for (const path of pathsAbove(notices))
      if (this.#helpers.get(path)) read(this.#reader.getPrim(path), path);
  }
}
