import earcut from 'earcut';
import { type NumberArray, type Vec3, vec3 } from 'footlight/plugin-api';

/** Whether a polygon becomes a fan around its first corner, as all do in Storm. Those that it would not cover do not. */
export function isFan(points: NumberArray, indices: NumberArray, first: number, count: number): boolean {
  if (count < 4) return true;
  if (count === 4) return !folds(points, indices, first, 0) || folds(points, indices, first, 1);
  const { blades, normal } = fanOf(outlineOf(points, indices, first, count));
  return blades.every((blade) => vec3.dot(blade, normal) >= 0) || normal.some(Number.isNaN);
}

/** Writes the `count - 2` triangles around a polygon's corner `hub`, from `corners[at]` on. */
export function writeFan(corners: Uint32Array, at: number, first: number, count: number, hub = 0): void {
  for (let i = 1; i < count - 1; i++) {
    corners[at++] = first + hub;
    corners[at++] = first + hub + i;
    corners[at++] = first + (hub + i + 1 < count ? hub + i + 1 : 0);
  }
}

/** As `writeFan`, for a polygon that is no fan. The triangles keep its winding. */
export function writeConcave(
  corners: Uint32Array,
  at: number,
  first: number,
  outline: readonly Vec3[],
): void {
  if (outline.length === 4) return writeFan(corners, at, first, 4, 1);
  const { normal } = fanOf(outline);
  const sizes = normal.map(Math.abs);
  const facing = sizes.indexOf(Math.max(...sizes));
  const ears = earcut(outline.flatMap((point) => [point[(facing + 1) % 3], point[(facing + 2) % 3]]));
  // Corners in a straight line make no ears, which leaves triangles without area at the end.
  const end = at + (outline.length - 2) * 3;
  corners.fill(first, at, end);
  for (let i = 0; i < ears.length && at < end; i += 3, at += 3) {
    const [a, b, c] = ears.slice(i, i + 3);
    const isReversed = vec3.dot(areaOf(outline[a], outline[b], outline[c]), normal) < 0;
    corners.set([first + a, first + (isReversed ? c : b), first + (isReversed ? b : c)], at);
  }
}

/** The points of the polygon that has `count` corners, from `indices[first]` on. */
export function outlineOf(points: NumberArray, indices: NumberArray, first: number, count: number): Vec3[] {
  return Array.from({ length: count }, (_, i): Vec3 => {
    const start = indices.at(first + i) * 3;
    return [points.at(start), points.at(start + 1), points.at(start + 2)];
  });
}

function areaOf(a: Vec3, b: Vec3, c: Vec3): Vec3 {
  return vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a));
}

/** The area of each triangle around the first corner, as a vector, and their sum. */
function fanOf(outline: readonly Vec3[]): { blades: Vec3[]; normal: Vec3 } {
  const blades = outline.slice(2).map((point, i) => areaOf(outline[0], outline[i + 1], point));
  return { blades, normal: blades.reduce(vec3.add) };
}

/** Whether a quad's two triangles face opposite ways, when it is split along the diagonal from corner `hub`. */
function folds(points: NumberArray, indices: NumberArray, first: number, hub: number): boolean {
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
