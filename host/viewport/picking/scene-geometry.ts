import {
  type Bounds,
  bounds,
  type DrawItem,
  instanceOwner,
  isDirty,
  localBounds,
  type Path,
  type Prim,
  type SceneReader,
} from 'footlight/plugin-api';
import {
  boundsOfBox,
  boundsOfInstances,
  boxOf,
  growBox,
  MOVED,
  setBox,
  unwrapNumbers,
  writeBox,
  writePlacedBox,
} from '../../../plugin-api/kernel/index.ts';
import type { DrawReader } from '../../imaging/draws/draw-reader.ts';
import { Bvh } from './bvh.ts';

/** Some draws, and a hierarchy over their boxes in the world. */
interface DrawTree {
  readonly draws: readonly DrawItem[];
  readonly bvh: Bvh;
}

/** Curves and points are tubes and balls by now, but they keep the data that they were made from. */
export function isThin({ prim }: DrawItem): boolean {
  return ['curves/curveVertexCounts', 'primvars/widths', 'faceOrigins'].some(
    (each) => prim.get(each) !== undefined,
  );
}

const GEOMETRY = [
  'xform',
  'extent',
  'primvars/points',
  'primvars/widths',
  'triangles',
  'mesh',
  'curves',
  'shape',
];

/**
 * Where a scene's geometry is. It catches up with the scene only when asked, and then at the cost of what changed:
 * changed draws go into a small second tree, and the main one is rebuilt only once they are many.
 */
export class SceneGeometry {
  #lights: ReadonlyMap<Path, Prim> = new Map();
  #bounds: Bounds | undefined;
  #main: DrawTree = { draws: [], bvh: new Bvh(new Float64Array(0)) };
  #recent: DrawTree | undefined;
  /** The ids of the draws that have come, gone or changed since `#main` was built. */
  readonly #changed = new Set<number>();
  /** By id, each draw's box before its `xform`, so that one that moves need not be read. */
  #ownBoxes = new Float64Array(0);

  /** `triangulated` has the meshes of the draws that are no meshes to their renderer. */
  constructor(
    private readonly reader: DrawReader,
    private readonly triangulated: SceneReader,
  ) {}

  /** A box around everything, and around where it has been since the scene was opened. */
  get looseBounds(): Bounds | undefined {
    this.#sync();
    // Only a viewport that somebody looks at asks for this, and that one is soon picked in.
    this.#main.bvh.prepare();
    return this.#bounds;
  }

  get lights(): ReadonlyMap<Path, Prim> {
    this.#sync();
    return this.#lights;
  }

  /** The box around all that is drawn, or around the prims and instancers whose paths pass a test. */
  boundsOf(test?: (path: Path) => boolean): Bounds | undefined {
    this.#sync();
    if (!test) return (this.#changed.size === 0 ? this.#main : this.#treeOf(this.reader.items)).bvh.bounds;
    const whole: DrawItem[] = [];
    let box: Bounds | undefined;
    for (const draw of this.reader.items) {
      if (draw?.proxies) box = bounds.union(box, boundsOfProxies(this.#meshed(draw), test));
      else if (draw && (test(draw.path) || test(instanceOwner(draw)))) whole.push(draw);
    }
    return bounds.union(box, this.#treeOf(whole).bvh.bounds);
  }

  /** Runs a query on each tree. `drawAt` gives nothing for an item that is out of date. */
  search(query: (bvh: Bvh, drawAt: (item: number) => DrawItem | undefined) => void): void {
    this.#sync();
    const { items } = this.reader;
    if (this.#changed.size > 64 + items.length / 8) this.#rebuild();
    const recent = (this.#recent ??= this.#treeOf([...this.#changed].map((id) => items[id])));
    const main = this.#main;
    if (main.draws.length > 0)
      query(main.bvh, (item) => (this.#changed.has(main.draws[item].id) ? undefined : main.draws[item]));
    if (recent.draws.length > 0) query(recent.bvh, (item) => recent.draws[item]);
  }

  dispose(): void {
    this.reader.dispose();
  }

  #sync(): void {
    const { removed, changed, lights, isAnew } = this.reader.sync();
    this.#lights = lights;
    if (isAnew) {
      for (const { draw } of changed) this.#measure(this.#meshed(draw));
      this.#rebuild();
      this.#bounds = this.#main.bvh.bounds;
      return;
    }
    for (const id of removed) this.#note(id);
    const all = boxOf(this.#bounds);
    let hasGrown = false;
    for (const { draw, locators } of changed) {
      if (locators !== MOVED && !GEOMETRY.some((each) => isDirty(locators, each))) continue;
      this.#note(draw.id);
      if (locators !== MOVED || draw.proxies) this.#measure(this.#meshed(draw));
      writePlacedBox(scratch, 0, this.#ownBoxes, draw.id * 6, draw.xform);
      hasGrown = growBox(all, scratch) || hasGrown;
    }
    if (hasGrown) this.#bounds = boundsOfBox(all);
  }

  #measure({ id, prim, instances }: DrawItem): void {
    const { length } = this.reader.items;
    if (this.#ownBoxes.length < length * 6) {
      const before = this.#ownBoxes;
      (this.#ownBoxes = new Float64Array(length * 9)).set(before);
    }
    const local = localBounds(prim);
    setBox(this.#ownBoxes, local && instances ? boundsOfInstances(local, instances.xforms) : local, id * 6);
  }

  #note(id: number): void {
    this.#changed.add(id);
    this.#recent = undefined;
  }

  #rebuild(): void {
    this.#main = this.#treeOf(this.reader.items);
    this.#changed.clear();
    this.#recent = undefined;
  }

  #treeOf(items: readonly (DrawItem | undefined)[]): DrawTree {
    const draws = items.filter((draw) => draw !== undefined).map((draw) => this.#meshed(draw));
    const boxes = new Float64Array(draws.length * 6);
    draws.forEach(({ id, xform }, i) => writePlacedBox(boxes, i * 6, this.#ownBoxes, id * 6, xform));
    return { draws, bvh: new Bvh(boxes) };
  }

  #meshed(draw: DrawItem): DrawItem {
    return draw.prim.type === 'Mesh'
      ? draw
      : { ...draw, prim: this.triangulated.getPrim(draw.path) ?? draw.prim };
  }
}

const scratch = new Float64Array(6);

function boundsOfProxies(draw: DrawItem, test: (path: Path) => boolean): Bounds | undefined {
  const [own, { instances }, all] = [boxOf(localBounds(draw.prim)), draw, boxOf()];
  for (let i = 0; instances && i < instances.count; i++) {
    if (!test(instanceOwner(draw, i))) continue;
    writeBox(scratch, 0, own, 0, unwrapNumbers(instances.xforms), i * 16);
    growBox(all, scratch);
  }
  const box = boundsOfBox(all);
  return box && bounds.transform(box, draw.xform);
}

/** By the instances' matrices, which last while their instancer only moves. */
const instanceTrees = new WeakMap<object, { readonly local: Bounds; readonly bvh: Bvh }>();

/** A hierarchy over a draw's instances, in its instancer's space. */
export function instanceTreeOf({ prim, instances }: DrawItem): Bvh | undefined {
  const local = instances && localBounds(prim);
  if (!local) return undefined;
  let known = instanceTrees.get(instances.xforms);
  if (known?.local !== local) {
    const boxes = new Float64Array(instances.count * 6);
    const [own, xforms] = [boxOf(local), unwrapNumbers(instances.xforms)];
    for (let i = 0; i < instances.count; i++) writeBox(boxes, i * 6, own, 0, xforms, i * 16);
    instanceTrees.set(instances.xforms, (known = { local, bvh: new Bvh(boxes) }));
  }
  return known.bvh;
}
