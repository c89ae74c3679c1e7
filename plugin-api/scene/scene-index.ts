import { supervisor } from '../blame.ts';
import type { Disposable } from '../disposable.ts';
import { createObservers } from '../observers.ts';
import type { Path } from '../paths.ts';
import type { Locator } from '../prims/locators.ts';
import type { Prim } from '../prims/prim.ts';
import { tracked, tracker } from '../tracking.ts';

/**
 * A hierarchy of prims that says when it changes. The law of every scene index: what an observer builds from
 * its notices equals a fresh traversal. When notices arrive, the scene already shows all of them.
 */
export interface SceneIndex {
  /** Undefined where there is no prim. There is always one at `/`. */
  getPrim(path: Path): Prim | undefined;
  getChildPrimPaths(path: Path): readonly Path[];
  subscribe(observer: (notices: readonly Notice[]) => void): Disposable;
}

/**
 * - `added`: read the prim and all beneath it anew. It may have been there before, or have another type.
 * - `removed`: the prim and all beneath it are gone.
 * - `dirtied`: the prim's data changed at these locators, or beneath them.
 * - `renamed`: the prim and all beneath it moved, which is as if `path` were removed and `to` added.
 */
export type Notice =
  | { readonly type: 'added'; readonly path: Path }
  | { readonly type: 'removed'; readonly path: Path }
  | { readonly type: 'dirtied'; readonly path: Path; readonly locators: readonly Locator[] }
  | { readonly type: 'renamed'; readonly path: Path; readonly to: Path };

/** The two reads of a scene index. */
export type SceneReader = Pick<SceneIndex, 'getPrim' | 'getChildPrimPaths'>;

/** A scene index that its maker sends notices through. */
export interface NotifyingSceneIndex extends SceneIndex {
  notify(notices: readonly Notice[]): void;
}

/**
 * The lowest-level way to make a scene index. It is yours to keep the law, by calling `notify` for each change.
 * Prefer `mapPrims`, `prunePrims` or `createRetainedScene`, which do that for you.
 */
export function createSceneIndex(reader: SceneReader): NotifyingSceneIndex {
  const observers = createObservers<readonly Notice[]>('a scene observer');
  const scene: NotifyingSceneIndex = {
    getPrim(path) {
      if (!tracker) return reader.getPrim(path);
      tracker.prim?.(view, path);
      return tracked(undefined, () => reader.getPrim(path));
    },
    getChildPrimPaths(path) {
      if (!tracker) return reader.getChildPrimPaths(path);
      tracker.prim?.(view, path);
      return tracked(undefined, () => reader.getChildPrimPaths(path));
    },
    subscribe: observers.subscribe,
    notify(notices) {
      if (notices.length === 0) return;
      supervisor.sending(notices.length);
      observers.notify(notices);
    },
  };
  const view = readOnly(scene);
  return Object.freeze(scene);
}

/** The same scene, for a reader who must not send its notices. */
export function readOnly({ getPrim, getChildPrimPaths, subscribe }: SceneIndex): SceneIndex {
  return Object.freeze({ getPrim, getChildPrimPaths, subscribe });
}

/** The same notices, with each `renamed` as a `removed` and an `added`. */
export function withoutRenames(notices: readonly Notice[]): Exclude<Notice, { type: 'renamed' }>[] {
  return notices.flatMap((notice) =>
    notice.type === 'renamed'
      ? [
          { type: 'removed', path: notice.path },
          { type: 'added', path: notice.to },
        ]
      : notice,
  );
}

/** The most names in a path. It stops a scene index that yields an endless hierarchy. */
export const MOST_DEPTH = 1000;

/** Visits the prim at `root` and those beneath it, parents first. Return `false` to skip a prim's children. */
export function traverse(
  scene: SceneReader,
  visit: (prim: Prim, path: Path) => boolean | void,
  root: Path = '/',
): void {
  let visited = 0;
  const walk = (path: Path, depth: number): void => {
    if (++visited % 1024 === 0) supervisor.advanced(walk);
    const prim = scene.getPrim(path);
    if (!prim || visit(prim, path) === false) return;
    if (depth > MOST_DEPTH)
      throw new RangeError(`the hierarchy beneath ${root} is over ${MOST_DEPTH} prims deep`);
    for (const child of scene.getChildPrimPaths(path)) walk(child, depth + 1);
  };
  walk(root, 0);
}
