import type { Locator, Path } from '../contract/prims/addresses.ts';
import type { Prim } from '../contract/prims/prim.ts';
import type { DrawItem } from '../contract/scene/draws.ts';
import type { Notice, SceneIndex } from '../contract/scene/scene-index.ts';
import { PathMap } from './path-map.ts';
import { hasPathPrefix, parentPath } from './paths.ts';
import { withoutRenames } from './scene-indices.ts';
import { IDENTITY } from './matrices.ts';
import { expandInstancer, isDrawable } from './point-instancers.ts';
import { traverse } from './traverse.ts';

export type FoundDraw = Omit<DrawItem, 'id'>;

/** Takes subtrees off a finder's hands, and puts draws of its own in their place. */
export interface Substitute {
  /** Hears of each notice first. False for one beneath a prim that it has taken. */
  hear(notice: Notice): boolean;
  /** Whether it draws what lies beneath a prim that the finder has come to. */
  takes(prim: Prim, path: Path): boolean;
  /** The finder is about to read a subtree anew. */
  forget(root: Path): void;
  /** The batch is at its end. */
  settle(): void;
}

export const ALL: readonly Locator[] = Object.freeze(['']);
export const MOVED: readonly Locator[] = Object.freeze(['xform']);

/** What is dirty after two changes. */
export function bothDirty(a: readonly Locator[] | undefined, b: readonly Locator[]): readonly Locator[] {
  if (a === ALL || b.includes('')) return ALL;
  return a === undefined || a === b ? b : [...new Set([...a, ...b])];
}

export const isShown = (prim: Prim): boolean => prim.get('visibility') !== false && !prim.get('abstract');

const TRANSFORMS = ['xform', 'own/xform', 'resetXformStack'];

export function isOfTransform(locator: Locator): boolean {
  return TRANSFORMS.includes(locator) || locator.startsWith('attributes/xformOp');
}

let lastMove: readonly Locator[] | undefined;

/** Whether dirty locators tell of a move and nothing else. The notices of a drag share theirs, which are frozen. */
export function isOnlyMove(locators: readonly Locator[]): boolean {
  if (locators === lastMove) return true;
  const isMove = locators.every(isOfTransform);
  if (isMove && Object.isFrozen(locators)) lastMove = locators;
  return isMove;
}

/** Follows the draws and the lights of a flattened scene. A draw's name is its prim's path, unless it is of instances. */
export class DrawFinder<D extends FoundDraw> {
  readonly draws = new Map<string, D>();
  readonly lights = new Map<Path, Prim>();
  /** The cameras that it has come to, hidden or not, and the point instancers, beneath which it has not looked. */
  readonly cameraRoots = new PathMap<true>();
  /** For each visible outermost instancer, the roots of all the prototypes that it draws. */
  readonly instancers = new Map<Path, readonly Path[]>();
  /** The names of the draws that each gprim and each outermost instancer makes. */
  readonly #owned = new PathMap<readonly string[]>();
  /** What this batch has put and dropped, and the instancers that it has had worked out. */
  #changes = new Map<string, readonly Locator[]>();
  readonly #dropped = new Map<string, D>();
  readonly #expanded = new Set<Path>();

  /** `make` gets the draw that had the name before. */
  constructor(
    private readonly scene: SceneIndex,
    private readonly make: (name: string, found: FoundDraw, before: D | undefined) => D,
    private readonly substitute?: Substitute,
  ) {}

  sync(batch: readonly Notice[]): { removed: D[]; changed: { draw: D; locators: readonly Locator[] }[] } {
    const notices = withoutRenames(batch);
    for (const notice of notices) {
      if (this.substitute?.hear(notice) === false) continue;
      if (notice.type === 'dirtied') this.#reread(notice.path, notice.locators);
      else this.readSubtree(notice.path);
    }
    this.substitute?.settle();
    for (const [instancer, roots] of [...this.instancers]) {
      if (this.#expanded.has(instancer)) continue;
      if (notices.some((notice) => touchesPrototypes(notice, roots))) this.#reread(instancer, ALL);
    }
    const removed = [...this.#dropped.values()];
    const changed: { draw: D; locators: readonly Locator[] }[] = [];
    this.#changes.forEach((locators, name) => {
      const draw = this.draws.get(name);
      if (draw) changed.push({ draw, locators });
    });
    this.#changes = new Map();
    this.#dropped.clear();
    this.#expanded.clear();
    return { removed, changed };
  }

  put(name: string, found: FoundDraw, locators: readonly Locator[]): void {
    const before = this.draws.get(name);
    this.#changes.set(name, before ? bothDirty(this.#changes.get(name), locators) : ALL);
    this.draws.set(name, this.make(name, found, before ?? this.#dropped.get(name)));
    this.#dropped.delete(name);
  }

  drop(name: string): void {
    const draw = this.draws.get(name);
    if (draw) this.#dropped.set(name, draw);
    this.draws.delete(name);
  }

  readSubtree(root: Path): void {
    for (const [path] of this.#owned.subtree(root)) this.#forget(path);
    this.#owned.deleteSubtree(root);
    this.cameraRoots.deleteSubtree(root);
    this.substitute?.forget(root);
    if (this.isInInstancer(root)) return;
    const visit = (prim: Prim, path: Path): boolean => {
      this.#read(prim, path, ALL);
      if (prim.type === 'Camera' || prim.type === 'PointInstancer') this.cameraRoots.set(path, true);
      return prim.type !== 'PointInstancer' && !this.substitute?.takes(prim, path);
    };
    traverse(this.scene, visit, root);
  }

  isInInstancer(path: Path): boolean {
    if (path === '/') return false;
    const parent = parentPath(path);
    return this.scene.getPrim(parent)?.type === 'PointInstancer' || this.isInInstancer(parent);
  }

  #forget(path: Path): void {
    for (const name of this.#owned.get(path) ?? []) this.drop(name);
    this.#owned.set(path, undefined);
    this.lights.delete(path);
    this.instancers.delete(path);
  }

  #read(prim: Prim, path: Path, locators: readonly Locator[]): void {
    const shows = isShown(prim);
    const instanced = shows && prim.type === 'PointInstancer' ? expandInstancer(this.scene, path) : undefined;
    const isDrawn = shows && isDrawable(prim);
    const isLight = shows && prim.get('light') !== undefined;
    const before = this.#owned.get(path);
    if (!instanced && !isDrawn && !isLight) return before && this.#forget(path);

    const names = instanced?.draws.map(({ id }) => id) ?? [];
    if (isDrawn) names.push(path);
    if (before && before.join() !== names.join()) this.#forget(path);
    this.#owned.set(path, names.slice());
    const xform = prim.get('xform') ?? IDENTITY;
    for (const { id, ...draw } of instanced?.draws ?? []) this.put(id, { ...draw, xform }, locators);
    if (isDrawn) this.put(path, { path, prim, xform }, locators);
    if (isLight) this.lights.set(path, prim);
    else this.lights.delete(path);
    if (!instanced) return;
    this.instancers.set(path, instanced.prototypes);
    this.#expanded.add(path);
  }

  #reread(path: Path, locators: readonly Locator[]): void {
    const names = this.#owned.get(path);
    const hasOnlyMoved = isOnlyMove(locators);
    const prim = names || !hasOnlyMoved ? this.scene.getPrim(path) : undefined;
    if (!prim || (!names && this.isInInstancer(path))) return;
    if (!hasOnlyMoved) return this.#read(prim, path, prim.type === 'PointInstancer' ? ALL : locators);
    const xform = prim.get('xform') ?? IDENTITY;
    for (const name of names ?? []) {
      const draw = this.draws.get(name);
      const instances = draw?.instances;
      if (instances) this.put(name, { path: draw.path, prim: draw.prim, xform, instances }, MOVED);
      else if (draw) this.put(name, { path, prim, xform }, MOVED);
    }
    if (this.lights.has(path)) this.lights.set(path, prim);
  }
}

function touchesPrototypes(notice: Notice, roots: readonly Path[]): boolean {
  const { path } = notice;
  // Prototypes that merely move along with their parent look the same to their instancer.
  if (notice.type === 'dirtied' && notice.locators.every((locator) => locator === 'xform')) return false;
  return roots.some(
    (root) => hasPathPrefix(path, root) || (notice.type !== 'dirtied' && hasPathPrefix(root, path)),
  );
}
