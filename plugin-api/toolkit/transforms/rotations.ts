import type { Matrix4, Quaternion, Vec3 } from '../../contract/math/geometry.ts';
import { isTranslation } from '../../kernel/matrices.ts';
import { mat4 } from '../math/mat4.ts';
import { vec3 } from '../math/vec3.ts';

/** The x, y and z axes, by index. */
export const UNIT_AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A rotation about an axis. It may go round more than once. */
export interface Turn {
  readonly axis: Vec3;
  readonly degrees: number;
}

const DEGREES = 180 / Math.PI;

export function linearPart(matrix: Matrix4): Matrix4 {
  return withOrigin(matrix, [0, 0, 0]);
}

export function withOrigin(matrix: Matrix4, origin: Vec3): Matrix4 {
  return [...matrix.slice(0, 12), ...origin, matrix[15]];
}

/**
 * What is left of a matrix without its translation, scale and shear: the orthogonal factor of its polar
 * decomposition. It mirrors if the matrix does. A flattened matrix has none, and gives the identity.
 */
export function orientationOf(matrix: Matrix4): Matrix4 {
  let current = mat4.fromAxes(mat4.axis(matrix, 0), mat4.axis(matrix, 1), mat4.axis(matrix, 2));
  for (let step = 0; step < 64; step++) {
    const size = Math.cbrt(Math.abs(mat4.determinant(current)));
    const even = mat4.multiply(current, mat4.scaling([1 / size, 1 / size, 1 / size]));
    const inverse = mat4.invert(even);
    if (!inverse) return mat4.identity;
    current = mat4.transpose(inverse).map((value, at) => (value + even[at]) / 2);
    if (current.every((value, at) => Math.abs(value - even[at]) < 1e-14)) break;
  }
  return current;
}

/** Whether a matrix keeps angles: it may turn, mirror and scale evenly, but not stretch or shear. */
export function keepsAngles(matrix: Matrix4): boolean {
  if (isTranslation(matrix)) return true;
  const axes = [0, 1, 2].map((index) => mat4.axis(matrix, index));
  const square = vec3.dot(axes[0], axes[0]);
  return axes.every((a, i) =>
    axes.every((b, j) => Math.abs(vec3.dot(a, b) - (i === j ? square : 0)) < 1e-5 * square),
  );
}

/** The rotation followed by the turn. Of the two quaternions for that, the one nearer to `rotation`. */
export function turnQuaternion(rotation: Quaternion, { axis, degrees }: Turn): Quaternion {
  const half = (degrees - 360 * Math.round(degrees / 360)) / DEGREES / 2;
  const [cosine, along] = [Math.cos(half), vec3.scale(axis, Math.sin(half))];
  const [real, ...imaginary] = rotation;
  const mixed = vec3.addScaled(vec3.scale(imaginary, cosine), along, real);
  return [cosine * real - vec3.dot(along, imaginary), ...vec3.add(mixed, vec3.cross(along, imaginary))];
}

/**
 * Turns Euler angles. `order` has the indices of three different axes, the one that applies first coming first, and
 * the angles are in the same order. Returns both sets of angles that give the result, the nearer one first.
 */
export function turnEulerAngles(order: readonly number[], angles: readonly number[], turn: Turn): number[][] {
  const steps = order.map((axis, at) => mat4.rotation(UNIT_AXES[axis], angles[at]));
  // A turn about one of the gimbal's own axes changes that angle alone, however often it goes round.
  for (const at of [2, 1, 0]) {
    const outer = mat4.multiply(mat4.identity, ...steps.slice(at + 1));
    const gimbalAxis = mat4.transformDirection(outer, UNIT_AXES[order[at]]);
    if (vec3.length(vec3.cross(gimbalAxis, turn.axis)) > 1e-7) continue;
    return [angles.with(at, angles[at] + turn.degrees * Math.sign(vec3.dot(gimbalAxis, turn.axis)))];
  }
  const turned = mat4.multiply(mat4.identity, ...steps, mat4.rotation(turn.axis, turn.degrees));
  const distance = (from: readonly number[]): number => Math.hypot(...from.map((a, at) => a - angles[at]));
  return eulerAngles(order, turned, angles[2])
    .map((found) => found.map((angle, at) => angle + 360 * Math.round((angles[at] - angle) / 360)))
    .sort((a, b) => distance(a) - distance(b));
}

/** In gimbal lock only the sum of the first and last angles counts, so the last stays at `lastAngle`. */
function eulerAngles([i, j, k]: readonly number[], rotation: Matrix4, lastAngle: number): number[][] {
  const parity = (i + 1) % 3 === j ? 1 : -1;
  const firstAxis = mat4.axis(rotation, i);
  const cosine = Math.hypot(firstAxis[i], firstAxis[j]);
  const middle = Math.atan2(-parity * firstAxis[k], cosine) * DEGREES;
  const last = cosine < 1e-7 ? lastAngle : Math.atan2(parity * firstAxis[j], firstAxis[i]) * DEGREES;
  const undone = [mat4.rotation(UNIT_AXES[k], -last), mat4.rotation(UNIT_AXES[j], -middle)];
  const secondAxis = mat4.axis(mat4.multiply(rotation, ...undone), j);
  const first = Math.atan2(parity * secondAxis[k], secondAxis[j]) * DEGREES;
  return [
    [first, middle, last],
    [first + 180, 180 - middle, last + 180],
  ];
}
