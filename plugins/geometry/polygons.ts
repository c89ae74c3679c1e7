import earcut from 'earcut';
import { type NumberArray, type Vec3, vec3 } from 'footlight/plugin-api';

/** A mesh whose triangles are being written into `corners`. */
interface Splitting {
  readonly points: NumberArray;
  readonly indices: NumberArray;
  readonly corners: Uint32Array;
}

/**
 * Writes the `count - 2` triangles of the polygon whose corners start at `first`, from `corners[at]` on. They
 * keep its winding. A convex polygon becomes a fan around its first corner, as in Storm.
 */
export function splitPolygon(mesh: Splitting, first: number, count: number, at: number): void {
  if (count > 4 && clipEars(mesh, first, count, at)) return;
  const isDented = count === 4 && folds(mesh, first, 0) && !folds(mesh, first, 1);
  const hub = isDented ? 1 : 0;
  for (let i = 1; i < count - 1; i++) {
    mesh.corners[at++] = first + hub;
    mesh.corners[at++] = first + hub + i;
    mesh.corners[at++] = first + ((hub + i + 1) % count);
  }
}

/** Whether a quad's two triangles face opposite ways, when it is split along the diagonal from corner `hub`. */
function folds({ points, indices }: Splitting, first: number, hub: number): boolean {
  const origin = indices.at(first + hub) * 3;
  const before = indices.at(first + hub + 1) * 3;
  const across = indices.at(first + hub + 2) * 3;
  const after = indices.at(first + ((hub + 3) % 4)) * 3;
  // (b × d) · (d × a) = (b · d)(d · a) − (b · a)(d · d), which needs no vectors to be made.
  let bd = 0;
  let da = 0;
  let ba = 0;
  let dd = 0;
  for (let axis = 0; axis < 3; axis++) {
    const from = points.at(origin + axis);
    const b = points.at(before + axis) - from;
    const d = points.at(across + axis) - from;
    const a = points.at(after + axis) - from;
    bd += b * d;
    da += d * a;
    ba += b * a;
    dd += d * d;
  }
  return bd * da < ba * dd;
}

/** Splits a polygon that a fan would not cover properly, and says whether it was one. */
function clipEars(
  { points, indices, corners }: Splitting,
  first: number,
  count: number,
  at: number,
): boolean {
  const outline = Array.from({ length: count }, (_, i): Vec3 => {
    const start = indices.at(first + i) * 3;
    return [points.at(start), points.at(start + 1), points.at(start + 2)];
  });
  const area = (a: number, b: number, c: number): Vec3 =>
    vec3.cross(vec3.subtract(outline[b], outline[a]), vec3.subtract(outline[c], outline[a]));
  const fan = outline.slice(2).map((_, i) => area(0, i + 1, i + 2));
  const normal = fan.reduce(vec3.add);
  if (fan.every((blade) => vec3.dot(blade, normal) >= 0)) return false;

  const sizes = normal.map(Math.abs);
  const facing = sizes.indexOf(Math.max(...sizes));
  if (facing < 0) return false;
  const ears = earcut(outline.flatMap((point) => [point[(facing + 1) % 3], point[(facing + 2) % 3]]));
  // Corners in a straight line make no ears, which leaves triangles without area at the end.
  const end = at + (count - 2) * 3;
  corners.fill(first, at, end);
  for (let i = 0; i < ears.length && at < end; i += 3, at += 3) {
    const [a, b, c] = ears.slice(i, i + 3);
    const isReversed = vec3.dot(area(a, b, c), normal) < 0;
    corners.set([first + a, first + (isReversed ? c : b), first + (isReversed ? b : c)], at);
  }
  return true;
}
