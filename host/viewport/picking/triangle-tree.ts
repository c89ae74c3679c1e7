import { Bvh } from './bvh.ts';

/** A hierarchy whose items are triangles. It may offer some that a query does not reach. */
export type TriangleTree = Pick<Bvh, 'alongRay' | 'someWithin'>;

/** Triangles that follow each other mostly lie together, so in a large mesh this many share a box. */
const RUN = 32;
const LEAST_TRIANGLES_FOR_RUNS = 4096;
/** Where a ray through a mesh would enter more boxes than this on average, its triangles are in no useful order. */
const MOST_RUNS_PER_RAY = 32;

export function triangleTree(points: ArrayLike<number>, vertices: ArrayLike<number>): TriangleTree {
  const count = Math.floor(vertices.length / 3);
  if (count >= LEAST_TRIANGLES_FOR_RUNS) {
    const boxes = boxesOfRuns(points, vertices, RUN);
    const runs = new Bvh(boxes);
    if (runsPerRay(boxes, runs) <= MOST_RUNS_PER_RAY) return trianglesIn(runs, count);
  }
  return new Bvh(boxesOfRuns(points, vertices, 1));
}

function trianglesIn(runs: Bvh, count: number): TriangleTree {
  const endOf = (run: number): number => Math.min((run + 1) * RUN, count);
  return {
    alongRay: (ray, limit, visit) =>
      runs.alongRay(ray, limit, (run) => {
        for (let triangle = run * RUN; triangle < endOf(run); triangle++) limit = visit(triangle);
        return limit;
      }),
    someWithin: (volume, test) =>
      runs.someWithin(volume, (run) => {
        for (let triangle = run * RUN; triangle < endOf(run); triangle++) if (test(triangle)) return true;
        return false;
      }),
  };
}

/** A ray enters a box in proportion to its area. Not a number when a box is endless. */
function runsPerRay(boxes: Float32Array, { bounds }: Bvh): number {
  let sum = 0;
  for (let at = 0; at < boxes.length; at += 6) sum += halfArea(boxes, at);
  return bounds ? sum / halfArea([...bounds.min, ...bounds.max], 0) : NaN;
}

function halfArea(boxes: ArrayLike<number>, at: number): number {
  const x = boxes[at + 3] - boxes[at];
  const y = boxes[at + 4] - boxes[at + 1];
  const z = boxes[at + 5] - boxes[at + 2];
  return x * y + y * z + z * x;
}

function boxesOfRuns(points: ArrayLike<number>, vertices: ArrayLike<number>, run: number): Float32Array {
  const corners = vertices.length - (vertices.length % 3);
  const boxes = new Float32Array(Math.ceil(corners / (3 * run)) * 6);
  for (let first = 0, at = 0; first < corners; first += 3 * run, at += 6) {
    writeBox(boxes, at, points, vertices, first, Math.min(first + 3 * run, corners));
  }
  return boxes;
}

/** Writes at `boxes[at]` the box around the points of `vertices[first]` up to `vertices[end]`. */
function writeBox(
  boxes: Float32Array,
  at: number,
  points: ArrayLike<number>,
  vertices: ArrayLike<number>,
  first: number,
  end: number,
): void {
  let [x0, y0, z0, x1, y1, z1] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let corner = first; corner < end; corner++) {
    const start = vertices[corner] * 3;
    const x = points[start];
    const y = points[start + 1];
    const z = points[start + 2];
    if (x < x0) x0 = x;
    if (y < y0) y0 = y;
    if (z < z0) z0 = z;
    if (x > x1) x1 = x;
    if (y > y1) y1 = y;
    if (z > z1) z1 = z;
  }
  boxes[at] = x0;
  boxes[at + 1] = y0;
  boxes[at + 2] = z0;
  boxes[at + 3] = x1;
  boxes[at + 4] = y1;
  boxes[at + 5] = z1;
}
