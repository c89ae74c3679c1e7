/** Boxes as six numbers of a typed array: the least x, y and z, then the greatest. There may be millions. */

import type { Bounds, Matrix4 } from '../contract/math/geometry.ts';
import type { NumberArray, TypedArray } from '../contract/prims/values.ts';
import { peekNumbers } from './number-array.ts';

/** Without `bounds`, a box that holds nothing. */
export function setBox(box: Float64Array, bounds: Bounds | undefined, at = 0): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    box[at + axis] = bounds ? bounds.min[axis] : Infinity;
    box[at + axis + 3] = bounds ? bounds.max[axis] : -Infinity;
  }
  return box;
}

export const boxOf = (bounds?: Bounds): Float64Array => setBox(new Float64Array(6), bounds);

export function boundsOfBox(box: Float64Array): Bounds | undefined {
  return box[0] <= box[3] ? { min: [box[0], box[1], box[2]], max: [box[3], box[4], box[5]] } : undefined;
}

/** Says whether `box` had to grow to hold `other`. One that is not finite is left out. */
export function growBox(box: Float64Array, other: Float64Array): boolean {
  let isInside = true;
  for (let axis = 0; axis < 3; axis++)
    isInside &&= other[axis] >= box[axis] && other[axis + 3] <= box[axis + 3];
  if (isInside || !Number.isFinite(other[0] + other[1] + other[2] + other[3] + other[4] + other[5]))
    return false;
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = Math.min(box[axis], other[axis]);
    box[axis + 3] = Math.max(box[axis + 3], other[axis + 3]);
  }
  return true;
}

/** Writes at `boxes[at]` the box around the one at `own[ownAt]`, after the matrix at `m[from]`. */
export function writeBox(
  boxes: Float64Array,
  at: number,
  own: Float64Array,
  ownAt: number,
  m: TypedArray,
  from: number,
): void {
  if (m[from + 3] !== 0 || m[from + 7] !== 0 || m[from + 11] !== 0 || m[from + 15] !== 1)
    return writeProjectedBox(boxes, at, own.subarray(ownAt), m.subarray(from));
  for (let axis = 0; axis < 3; axis++) {
    let least = m[from + 12 + axis];
    let most = least;
    for (let i = 0; i < 3; i++) {
      const scale = m[from + i * 4 + axis];
      const low = scale * own[ownAt + i];
      const high = scale * own[ownAt + i + 3];
      least += low < high ? low : high;
      most += low < high ? high : low;
    }
    boxes[at + axis] = least;
    boxes[at + axis + 3] = most;
  }
}

function writeProjectedBox(boxes: Float64Array, at: number, own: Float64Array, m: TypedArray): void {
  setBox(boxes, undefined, at);
  for (let corner = 0; corner < 8; corner++) {
    const [x, y, z] = [0, 1, 2].map((axis) => own[axis + 3 * ((corner >> axis) & 1)]);
    const column = (k: number): number => x * m[k] + y * m[k + 4] + z * m[k + 8] + m[k + 12];
    for (let axis = 0; axis < 3; axis++) {
      const place = column(axis) / column(3);
      boxes[at + axis] = Math.min(boxes[at + axis], place);
      boxes[at + axis + 3] = Math.max(boxes[at + axis + 3], place);
    }
  }
}

const matrix = new Float64Array(16);

/** As `writeBox`, for one matrix. */
export function writePlacedBox(
  boxes: Float64Array,
  at: number,
  own: Float64Array,
  ownAt: number,
  xform: Matrix4,
): void {
  for (let i = 0; i < 16; i++) matrix[i] = xform[i];
  writeBox(boxes, at, own, ownAt, matrix, 0);
}

/** By the instances' matrices, which last while their draw only moves. */
const measured = new WeakMap<NumberArray, { readonly local: Bounds; readonly box: Float64Array }>();

/** The box around a copy of `local` at each matrix. */
export function boundsOfInstances(local: Bounds, xforms: NumberArray): Bounds | undefined {
  let known = measured.get(xforms);
  if (known?.local !== local) {
    const [own, each, matrices] = [boxOf(local), boxOf(), peekNumbers(xforms)];
    measured.set(xforms, (known = { local, box: boxOf() }));
    for (let from = 0; from < matrices.length; from += 16) {
      writeBox(each, 0, own, 0, matrices, from);
      growBox(known.box, each);
    }
  }
  return boundsOfBox(known.box);
}
