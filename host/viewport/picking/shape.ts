import { isNumberArray, type NumberArray, type Prim, type Ray, type Vec3, vec3 } from 'footlight/plugin-api';
import { unwrapNumbers } from '../../../plugin-api/internal.ts';
import { Bvh } from './bvh.ts';

/** A prim's geometry in its own space, as triangles, segments or points. Prims that share arrays share one. */
export class Shape {
  #bvh: Bvh | undefined;

  constructor(
    private readonly points: ArrayLike<number>,
    /** For each corner of each element, its point. */
    private readonly indices: ArrayLike<number>,
    /** How many corners an element has. */
    readonly size: 1 | 2 | 3,
    /** For each element, its face, curve or point. */
    readonly faces: ArrayLike<number>,
  ) {}

  get bvh(): Bvh {
    return (this.#bvh ??= new Bvh(this.#boxes()));
  }

  cornersOf(element: number): Vec3[] {
    const corners: Vec3[] = [];
    for (let corner = 0; corner < this.size; corner++) {
      const at = this.indices[element * this.size + corner] * 3;
      corners.push([this.points[at], this.points[at + 1], this.points[at + 2]]);
    }
    return corners;
  }

  #boxes(): Float32Array {
    const { points, indices, size } = this;
    const count = Math.floor(indices.length / size);
    const boxes = new Float32Array(count * 6);
    for (let element = 0; element < count; element++) {
      const first = element * size;
      const [a, b, c] = [indices[first] * 3, indices[first + (size >> 1)] * 3, indices[first + size - 1] * 3];
      for (let axis = 0; axis < 3; axis++) {
        boxes[element * 6 + axis] = Math.min(points[a + axis], points[b + axis], points[c + axis]);
        boxes[element * 6 + axis + 3] = Math.max(points[a + axis], points[b + axis], points[c + axis]);
      }
    }
    return boxes;
  }
}

/** By points, and then by topology. */
const shapes = new WeakMap<NumberArray, WeakMap<NumberArray, Shape>>();

export function shapeOf(prim: Prim): Shape | undefined {
  const points = prim.get('primvars/points/value');
  if (!isNumberArray(points)) return undefined;
  const triangles = prim.get('triangles');
  const counts = prim.get('curves/curveVertexCounts');
  const topology = triangles?.vertices ?? counts ?? points;
  const byTopology = shapes.get(points) ?? new WeakMap<NumberArray, Shape>();
  shapes.set(points, byTopology);
  if (!byTopology.has(topology)) {
    const xyz = unwrapNumbers(points);
    if (triangles)
      byTopology.set(topology, new Shape(xyz, unwrapNumbers(topology), 3, unwrapNumbers(triangles.faces)));
    else if (counts) byTopology.set(topology, segmentsOf(xyz, counts));
    else if (prim.type === 'Points') byTopology.set(topology, pointsOf(xyz));
  }
  return byTopology.get(topology);
}

function segmentsOf(points: ArrayLike<number>, counts: NumberArray): Shape {
  const indices: number[] = [];
  const curves: number[] = [];
  for (let curve = 0, first = 0; curve < counts.length; first += counts.at(curve++)) {
    for (let i = first + 1; i < Math.min(first + counts.at(curve), points.length / 3); i++) {
      indices.push(i - 1, i);
      curves.push(curve);
    }
  }
  return new Shape(points, indices, 2, curves);
}

function pointsOf(points: ArrayLike<number>): Shape {
  const indices = new Uint32Array(points.length / 3).map((_, i) => i);
  return new Shape(points, indices, 1, indices);
}

export function triangleNormal([a, b, c]: readonly Vec3[]): Vec3 {
  return vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a));
}

/** Keeps a ray from slipping between two triangles along their shared edge. */
const EDGE = 1e-9;

/** How far along a ray it meets a triangle, from either side; infinite if it does not. */
export function triangleDistance({ origin, direction }: Ray, [a, b, c]: readonly Vec3[]): number {
  const [ab, ac, fromA] = [vec3.subtract(b, a), vec3.subtract(c, a), vec3.subtract(origin, a)];
  const [p, q] = [vec3.cross(direction, ac), vec3.cross(fromA, ab)];
  const scale = 1 / vec3.dot(ab, p);
  const [u, v, distance] = [
    vec3.dot(fromA, p) * scale,
    vec3.dot(direction, q) * scale,
    vec3.dot(ac, q) * scale,
  ];
  return u >= -EDGE && v >= -EDGE && u + v <= 1 + EDGE && distance >= 0 ? distance : Infinity;
}
