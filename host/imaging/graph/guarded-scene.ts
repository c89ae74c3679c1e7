import {
  createSceneIndex,
  type Disposable,
  type Entry,
  type FilterEntry,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';
import { attempt, errorAt, hierarchyOf, isPrim } from '../../../plugin-api/kernel/index.ts';
import type { Registered } from '../../../registry/index.ts';
import { dragStepOf } from './drag-steps.ts';
import { createEndlessCheck } from './endless.ts';
import { isSealed, isSealedBatch, type Port } from './port.ts';

/** The most notices in one batch. Ten million is one for every prim of the largest scenes. */
const MOST_NOTICES = 10_000_000;

function checkPrim(prim: unknown, path: Path): Prim | undefined {
  if (isPrim(prim) || (prim === undefined && path !== '/')) return prim;
  throw new TypeError(
    `getPrim must return a prim${path === '/' ? '' : ' or undefined'}: make one with createPrim`,
  );
}

function checkPath(path: unknown): Path {
  if (typeof path === 'string' && path.startsWith('/')) return path;
  throw new TypeError('a path must be a string that starts with /');
}

function checkChildren(children: unknown, parent: Path): Path[] {
  if (!Array.isArray(children)) throw new TypeError('getChildPrimPaths must return an array of paths');
  const copy = Array.from(children, checkPath);
  const stranger = copy.find((child) => child.endsWith('/') || parentPath(child) !== parent);
  if (stranger) throw new TypeError(`getChildPrimPaths gave ${stranger}, which is no child of that prim`);
  if (new Set(copy).size < copy.length) throw new TypeError('getChildPrimPaths gave one child twice');
  return copy;
}

function checkNotice(notice: unknown): Notice {
  if (isSealed(notice)) return notice;
  const { type, path, to, locators } = (notice ?? {}) as Record<string, unknown>;
  if (type === 'added' || type === 'removed') return { type, path: checkPath(path) };
  if (type === 'renamed') return { type, path: checkPath(path), to: checkPath(to) };
  if (type === 'dirtied' && Array.isArray(locators))
    return { type, path: checkPath(path), locators: Array.from(locators, String) };
  throw new TypeError(
    'a notice must have the type added, removed, renamed, or dirtied with a list of locators',
  );
}

function checkNotices(notices: unknown): readonly Notice[] {
  if (!Array.isArray(notices)) throw new TypeError('notices must come in an array');
  if (notices.length > MOST_NOTICES) throw new RangeError(`a batch may have at most ${MOST_NOTICES} notices`);
  return isSealedBatch(notices) ? notices : Array.from(notices, checkNotice);
}

function checkScene(scene: unknown): SceneIndex {
  const methods = ['getPrim', 'getChildPrimPaths', 'subscribe'] as const;
  if (
    methods.every((name) => typeof (scene as Partial<SceneIndex> | null | undefined)?.[name] === 'function')
  ) {
    return scene as SceneIndex;
  }
  throw new TypeError('create must return a scene index, such as mapPrims(input, ...) makes');
}

/** Counts the calls of one graph's plugins that have not returned. */
export interface OpenCalls {
  count: number;
}

function counted<A, R>(calls: OpenCalls, call: (argument: A) => R, argument: A): R {
  calls.count++;
  try {
    return call(argument);
  } finally {
    calls.count--;
  }
}

/**
 * Makes a plugin's scene index and stands between it and the host. When the plugin faults, the filter's `input`
 * answers in its place, so the picture stays. Undefined when `create` faults, or hands the input back.
 */
export function guardScene(
  { guard, entry }: Registered<Entry & Pick<FilterEntry, 'keepsTransforms'>>,
  calls: OpenCalls,
  create: () => unknown,
  input?: Port,
): (Disposable & { readonly scene: SceneIndex }) | undefined {
  const made = attempt(guard(() => checkScene(counted(calls, create, undefined))));
  if (!made || made === input?.scene) return undefined;

  const isMapped = input !== undefined && hierarchyOf(made) === input.scene;
  const readAt = <R>(read: (path: Path) => R): ((path: Path) => R) =>
    guard((path: Path) => {
      try {
        return counted(calls, read, path);
      } catch (error) {
        throw errorAt(path, error);
      }
    });
  const getPrim = readAt((path) => checkPrim(made.getPrim(path), path) ?? null);
  const refuseEndless = createEndlessCheck();
  const getChildren = readAt((path) => {
    const children: unknown = made.getChildPrimPaths(path);
    if (input?.gave(path, children)) return children;
    const checked = checkChildren(children, path);
    refuseEndless(path, checked.length);
    return checked;
  });
  const scene = createSceneIndex({
    getPrim(path) {
      const prim = attempt(() => getPrim(path));
      return prim === undefined ? input?.scene.getPrim(path) : (prim ?? undefined);
    },
    getChildPrimPaths: isMapped
      ? input.scene.getChildPrimPaths
      : (path) => attempt(() => getChildren(path)) ?? input?.scene.getChildPrimPaths(path) ?? [],
  });

  const check = guard(checkNotices);
  // `mapPrims` sends notices of its own wherever its function makes something of a transform.
  const keepsTransforms = isMapped || entry.keepsTransforms === true;
  const forward = (notices: unknown): void => {
    const batch = attempt(() => check(notices)) ?? [];
    scene.notify(keepsTransforms || !dragStepOf(batch) ? batch : [...batch]);
  };
  const subscription = attempt(guard(() => made.subscribe(forward)));
  return { scene, dispose: () => void attempt(guard(() => subscription?.dispose())) };
}
