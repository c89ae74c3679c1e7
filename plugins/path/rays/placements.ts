import { mat4, type Matrix4, vec3 } from 'footlight/plugin-api';
import { Basis, type Vector } from '../vector.ts';
import type { Ray } from './ray.ts';

/** An axis that is scaled to nothing gets this share of the others' length, so that flattened things still show. */
const LEAST_THICKNESS = 1e-6;
/** More than float32 rounds by. */
const MARGIN = 2e-7;

const axes = new Basis();
const inverse = new Basis();

/** Where in the world each instance is. */
export class Placements {
  /** For each, the three rows that take a direction into its own space, and its origin. */
  readonly #frames: Float64Array;
  /** For each, its box in the world. */
  readonly boxes: Float32Array;

  constructor(count: number) {
    this.#frames = new Float64Array(count * 12);
    this.boxes = new Float32Array(count * 6);
  }

  /** Puts an instance, whose box in its own space is `bounds`, at a matrix. */
  place(index: number, xform: Matrix4, bounds: Float32Array): void {
    const m = thickened(xform);
    axes.x.set(m[0], m[1], m[2]);
    axes.y.set(m[4], m[5], m[6]);
    axes.z.set(m[8], m[9], m[10]);
    const { x, y, z } = inverse.invert(axes);
    this.#frames.set([x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, m[12], m[13], m[14]], index * 12);

    for (let axis = 0; axis < 3; axis++) {
      let center = m[12 + axis];
      let reach = 0;
      for (let k = 0; k < 3; k++) {
        center += (m[k * 4 + axis] * (bounds[k] + bounds[k + 3])) / 2;
        reach += (Math.abs(m[k * 4 + axis]) * (bounds[k + 3] - bounds[k])) / 2;
      }
      reach += (reach + Math.abs(center)) * MARGIN;
      this.boxes[index * 6 + axis] = center - reach;
      this.boxes[index * 6 + axis + 3] = center + reach;
    }
  }

  /** Makes `local` the same ray in an instance's space. Distances along the two agree. */
  localize(index: number, { origin, direction, near, far }: Ray, local: Ray): void {
    const m = this.#frames;
    const at = index * 12;
    this.#turn(at, local.origin.set(origin.x - m[at + 9], origin.y - m[at + 10], origin.z - m[at + 11]));
    this.#turn(at, local.direction.copy(direction));
    local.near = near;
    local.far = far;
  }

  #turn(at: number, v: Vector): void {
    const m = this.#frames;
    v.set(
      v.x * m[at] + v.y * m[at + 1] + v.z * m[at + 2],
      v.x * m[at + 3] + v.y * m[at + 4] + v.z * m[at + 5],
      v.x * m[at + 6] + v.y * m[at + 7] + v.z * m[at + 8],
    );
  }

  /** Reads the axes whose `combine` takes an instance's normals to the world. */
  normalAxes(index: number, out: Basis): Basis {
    const m = this.#frames;
    const at = index * 12;
    out.x.set(m[at], m[at + 1], m[at + 2]);
    out.y.set(m[at + 3], m[at + 4], m[at + 5]);
    out.z.set(m[at + 6], m[at + 7], m[at + 8]);
    return out;
  }
}

function thickened(xform: Matrix4): Matrix4 {
  for (let axis = 0, at = 0; axis < 3; axis++, at += 4) {
    if (xform[at] !== 0 || xform[at + 1] !== 0 || xform[at + 2] !== 0) continue;
    const normal = vec3.cross(mat4.axis(xform, (axis + 1) % 3), mat4.axis(xform, (axis + 2) % 3));
    return xform.toSpliced(at, 3, ...vec3.scale(normal, LEAST_THICKNESS / Math.sqrt(vec3.length(normal))));
  }
  return xform;
}
