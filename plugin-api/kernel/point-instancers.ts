import type { Matrix4 } from '../contract/math/geometry.ts';
import type { Path } from '../contract/prims/addresses.ts';
import type { InstancerData } from '../contract/prims/prim-data.ts';
import type { Prim } from '../contract/prims/prim.ts';
import type { NumberArray, TypedArray } from '../contract/prims/values.ts';
import type { Instances } from '../contract/scene/draws.ts';
import type { SceneIndex } from '../contract/scene/scene-index.ts';
import { MOST_INSTANCES } from './limits.ts';
import { deriveNumbers, shareNumbers, unwrapNumbers } from './number-array.ts';
import { parentPath } from './paths.ts';
import { IDENTITY, product } from './matrices.ts';

interface InstancedDraw {
  readonly id: string;
  readonly path: Path;
  readonly prim: Prim;
  readonly instances: Instances;
}

const GPRIM_TYPES = new Set(
  `Mesh BasisCurves Points Cube Sphere Cylinder Cylinder_1 Cone Capsule Capsule_1 Plane
   NurbsPatch NurbsCurves HermiteCurves TetMesh Volume`.split(/\s+/),
);

/** Whether a prim is a piece of geometry: it has one of USD's gprim types, or a filter has given it triangles. */
export function isDrawable(prim: Prim): boolean {
  return GPRIM_TYPES.has(prim.type) || prim.get('triangles') !== undefined;
}

/** What the instancer at `path` draws, and the roots of all the prototypes that this depends on. */
export function expandInstancer(
  scene: SceneIndex,
  path: Path,
): { draws: InstancedDraw[]; prototypes: Path[] } {
  const draws: InstancedDraw[] = [];
  const prototypes: Path[] = [];

  function expand(at: Path, id: string, outer: Instances | undefined): void {
    const instancer = scene.getPrim(at)?.get('instancer');
    if (!instancer || outer?.instancers.some((each) => each.path === at)) return;
    instancer.prototypes.forEach((root, index) => {
      prototypes.push(root);
      const own = instancesByPrototype(instancer, at)[index];
      if (own.count === 0) return;
      const instances = outer ? nest(own, outer) : own;
      // A prototype is often kept out of sight beneath an invisible prim, which its instances do not inherit.
      const underHidden = scene.getPrim(parentPath(root))?.get('visibility') === false;
      const visit = (each: Path, parent: Matrix4): void => {
        const prim = scene.getPrim(each);
        if (!prim || (underHidden && prim.get('own/visibility') === false)) return;
        const isShown = underHidden || prim.get('visibility') !== false;
        const local = prim.get('own/xform');
        const xform = local ? product(local, prim.get('resetXformStack') ? IDENTITY : parent) : parent;
        const drawId = `${id}[${index}]${each}`;
        if (prim.type === 'PointInstancer')
          return isShown ? expand(each, drawId, placed(xform, instances)) : undefined;
        if (isShown && isDrawable(prim))
          draws.push({ id: drawId, path: each, prim, instances: placed(xform, instances) });
        for (const child of scene.getChildPrimPaths(each)) visit(child, xform);
      };
      visit(root, IDENTITY);
    });
  }

  expand(path, path, undefined);
  return { draws, prototypes };
}

/** A viewport has several draw lists, which share an instancer's matrices while its data stays the same. */
const known = new WeakMap<InstancerData, { readonly path: Path; readonly instances: readonly Instances[] }>();

function instancesByPrototype(instancer: InstancerData, path: Path): readonly Instances[] {
  const before = known.get(instancer);
  if (before?.path === path) return before.instances;
  const instances = instancer.prototypes.map((_, index) => instancesOf(instancer, path, index));
  known.set(instancer, { path, instances });
  return instances;
}

function instancesOf({ indices, transforms, mask }: InstancerData, path: Path, prototype: number): Instances {
  const chosen: number[] = [];
  const total = Math.min(indices.length, Math.floor(transforms.length / 16));
  for (let i = 0; i < total; i++) {
    if (indices.at(i) === prototype && mask?.at(i) !== 0) chosen.push(i);
  }
  const [all, places] = [unwrapNumbers(transforms), new Uint32Array(chosen)];
  const xforms = deriveNumbers(places.length * 16, (into) => {
    for (let i = 0; i < into.length; i++) into[i] = all[places[i >> 4] * 16 + (i & 15)];
  });
  // They are frozen because the draw lists of different plugins hand out the same ones.
  const instancers = Object.freeze([Object.freeze({ path, indices: shareNumbers(places) })]);
  return Object.freeze({ count: chosen.length, xforms, instancers });
}

/** The same instances of something that has `xform` within the prototype. */
function placed(xform: Matrix4, instances: Instances): Instances {
  if (xform === IDENTITY) return instances;
  const xforms = products(shareNumbers(Float64Array.from(xform)), instances.xforms);
  return Object.freeze({ ...instances, xforms });
}

/** Each of the inner instances, within each of the outer ones. */
function nest(inner: Instances, outer: Instances): Instances {
  const count = inner.count * outer.count;
  if (count > MOST_INSTANCES) {
    throw new RangeError(
      `${inner.instancers[0].path} has ${count} nested instances; the limit is ${MOST_INSTANCES}`,
    );
  }
  const spread = ({ instancers }: Instances, source: (i: number) => number): Instances['instancers'] =>
    instancers.map(({ path, indices }) =>
      Object.freeze({
        path,
        indices: shareNumbers(Uint32Array.from({ length: count }, (_, i) => indices.at(source(i)))),
      }),
    );
  return Object.freeze({
    count,
    xforms: products(inner.xforms, outer.xforms),
    instancers: Object.freeze([
      ...spread(outer, (i) => Math.floor(i / inner.count)),
      ...spread(inner, (i) => i % inner.count),
    ]),
  });
}

/** Every matrix of `first` times every matrix of `then`, with `first` varying fastest. */
export function products(first: NumberArray, then: NumberArray): NumberArray {
  const a = unwrapNumbers(first);
  if (a.length === 16 && IDENTITY.every((each, i) => each === a[i])) return then;
  return deriveNumbers((a.length * then.length) / 16, (into) => writeProducts(into, a, unwrapNumbers(then)));
}

function writeProducts(into: Float64Array, a: TypedArray, b: TypedArray): void {
  let at = 0;
  for (let start = 0; start < b.length; start += 16) {
    for (let row = 0; row < a.length; row += 4) {
      const x = a[row];
      const y = a[row + 1];
      const z = a[row + 2];
      const w = a[row + 3];
      for (let k = start; k < start + 4; k++)
        into[at++] = x * b[k] + y * b[k + 4] + z * b[k + 8] + w * b[k + 12];
    }
  }
}
