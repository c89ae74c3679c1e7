import type { Matrix4, Quaternion, Vec3 } from '../../contract/math/geometry.ts';
import { IDENTITY, product } from '../../kernel/matrices.ts';
import { vec3 } from './vec3.ts';

function fromAxes(x: Vec3, y: Vec3, z: Vec3, origin: Vec3 = [0, 0, 0]): Matrix4 {
  return [x[0], x[1], x[2], 0, y[0], y[1], y[2], 0, z[0], z[1], z[2], 0, origin[0], origin[1], origin[2], 1];
}

function quaternionMatrix(w: number, x: number, y: number, z: number): Matrix4 {
  const s = 2 / (w * w + x * x + y * y + z * z || 1);
  // prettier-ignore
  return [
    1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w), 0,
    s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w), 0,
    s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y), 0,
    0, 0, 0, 1,
  ];
}

function fromQuaternion([w, x, y, z]: Quaternion): Matrix4 {
  return quaternionMatrix(w, x, y, z);
}

function rotation(axis: Vec3, degrees: number): Matrix4 {
  const half = (degrees * Math.PI) / 360;
  const along = vec3.scale(vec3.normalize(axis), Math.sin(half));
  return quaternionMatrix(Math.cos(half), along[0], along[1], along[2]);
}

/** From the rows a, b and c and the columns x, y and z, which are all but `i` and `j`. */
function cofactor(m: Matrix4, i: number, j: number): number {
  const a = i > 0 ? 0 : 1;
  const b = i > 1 ? 1 : 2;
  const c = i > 2 ? 2 : 3;
  const x = j > 0 ? 0 : 1;
  const y = j > 1 ? 1 : 2;
  const z = j > 2 ? 2 : 3;
  const minor =
    m[a * 4 + x] * (m[b * 4 + y] * m[c * 4 + z] - m[b * 4 + z] * m[c * 4 + y]) -
    m[a * 4 + y] * (m[b * 4 + x] * m[c * 4 + z] - m[b * 4 + z] * m[c * 4 + x]) +
    m[a * 4 + z] * (m[b * 4 + x] * m[c * 4 + y] - m[b * 4 + y] * m[c * 4 + x]);
  return (i + j) % 2 === 0 ? minor : -minor;
}

function determinant(m: Matrix4): number {
  let sum = 0;
  for (let j = 0; j < 4; j++) sum += m[j] * cofactor(m, 0, j);
  return sum;
}

function invert(m: Matrix4): Matrix4 | undefined {
  const factor = 1 / determinant(m);
  if (!Number.isFinite(factor)) return undefined;
  return m.map((_, at) => cofactor(m, at % 4, at >> 2) * factor);
}

function transformDirection(m: Matrix4, [x, y, z]: Vec3): Vec3 {
  return [x * m[0] + y * m[4] + z * m[8], x * m[1] + y * m[5] + z * m[9], x * m[2] + y * m[6] + z * m[10]];
}

function transformPoint(m: Matrix4, [x, y, z]: Vec3): Vec3 {
  const w = x * m[3] + y * m[7] + z * m[11] + m[15];
  return [
    (x * m[0] + y * m[4] + z * m[8] + m[12]) / w,
    (x * m[1] + y * m[5] + z * m[9] + m[13]) / w,
    (x * m[2] + y * m[6] + z * m[10] + m[14]) / w,
  ];
}

/** Arithmetic on matrices. No function changes its arguments. Angles are in degrees, as in USD. */
export const mat4 = {
  identity: IDENTITY,
  fromAxes,
  fromQuaternion,
  rotation,
  translation: (by: Vec3): Matrix4 => fromAxes([1, 0, 0], [0, 1, 0], [0, 0, 1], by),
  scaling: ([x, y, z]: Vec3): Matrix4 => fromAxes([x, 0, 0], [0, y, 0], [0, 0, z]),
  /** The transform that applies each of the matrices in turn, the first one first. */
  multiply: (first: Matrix4, ...rest: Matrix4[]): Matrix4 => rest.reduce(product, first),
  /** Undefined for a matrix that has no inverse, such as a scale by zero. */
  invert,
  transpose: (m: Matrix4): Matrix4 => m.map((_, at) => m[(at % 4) * 4 + (at >> 2)]),
  /** Negative when the matrix mirrors. */
  determinant,
  /** Where the matrix takes the x (0), y (1) or z (2) axis. */
  axis: (m: Matrix4, index: number): Vec3 => [m[index * 4], m[index * 4 + 1], m[index * 4 + 2]],
  /** Where the matrix takes the origin. */
  origin: (m: Matrix4): Vec3 => [m[12], m[13], m[14]],
  /** With the perspective divide. */
  transformPoint,
  /** Without the translation. */
  transformDirection,
};
