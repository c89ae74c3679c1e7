import { mat4, type Matrix4, type Quaternion, type Vec3, vec3, type XformOp } from 'footlight/plugin-api';
import { toData } from '../data/to-data.ts';
import type { Value } from '../layer/values.ts';
import type { StagePrim } from '../stage/types.ts';

const RESET = '!resetXformStack!';
const INVERT = '!invert!';
const AXES: Readonly<Record<string, Vec3>> = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };

/** Reads one of a prim's attributes, at whatever time the caller has in mind. */
export type ReadAttribute = (name: string) => Value | undefined;

/** OpenUSD takes the angle from the real part alone, which matters when a quaternion is not of unit length. */
function orientMatrix([real, ...axis]: Quaternion): Matrix4 {
  const degrees = (Math.acos(Math.min(Math.max(real, -1), 1)) * 360) / Math.PI;
  return vec3.length(axis) > 1e-10 ? mat4.rotation(axis, degrees) : mat4.identity;
}

/** The matrix of one op, such as `rotateXYZ`. A value that does not fit the op gives the identity, as in OpenUSD. */
function opMatrix(kind: string, value: Value | undefined): Matrix4 {
  if (typeof value === 'number') {
    const axis = AXES[kind.slice(-1)];
    if (!axis) return mat4.identity;
    if (kind.startsWith('translate')) return mat4.translation(vec3.scale(axis, value));
    if (kind.startsWith('scale')) return mat4.scaling(vec3.addScaled([1, 1, 1], axis, value - 1));
    return kind.length === 'rotateX'.length ? mat4.rotation(axis, value) : mat4.identity;
  }
  if (!Array.isArray(value)) return mat4.identity;
  const numbers: readonly number[] = value;
  if (kind === 'transform' && numbers.length === 16) return numbers;
  if (kind === 'orient' && numbers.length === 4) return orientMatrix(numbers as Quaternion);
  if (numbers.length !== 3) return mat4.identity;
  if (kind === 'translate') return mat4.translation(numbers as Vec3);
  if (kind === 'scale') return mat4.scaling(numbers as Vec3);
  if (!/^rotate[XYZ]{3}$/.test(kind)) return mat4.identity;
  const [a, b, c] = [...kind.slice(-3)].map((axis) =>
    mat4.rotation(AXES[axis], numbers['XYZ'.indexOf(axis)]),
  );
  return mat4.multiply(a, b, c);
}

/** What an entry of `xformOpOrder` says. */
type OpName = Omit<XformOp, 'value' | 'matrix'>;

/** By the value of `xformOpOrder`, which many prims share. */
const opNames = new WeakMap<object, readonly OpName[]>();

function parseOpName(entry: string): OpName {
  const inverted = entry.startsWith(INVERT);
  const attribute = inverted ? entry.slice(INVERT.length) : entry;
  return { attribute, kind: attribute.split(':')[1] ?? '', inverted };
}

/** The ops that count: those after the last reset. */
function opsOf(read: ReadAttribute): readonly OpName[] {
  const order = read('xformOpOrder');
  if (!Array.isArray(order)) return [];
  let ops = opNames.get(order);
  if (!ops) {
    const entries = order.filter((entry) => typeof entry === 'string');
    opNames.set(order, (ops = entries.slice(entries.lastIndexOf(RESET) + 1).map(parseOpName)));
  }
  return ops;
}

function matrixOf({ kind, inverted }: OpName, value: Value | undefined): Matrix4 {
  const matrix = opMatrix(kind, value);
  return inverted ? (mat4.invert(matrix) ?? mat4.identity) : matrix;
}

/** The product of a prim's ops, as a new array. Undefined when it has none. */
export function composeXformOps(read: ReadAttribute): Matrix4 | undefined {
  let product: Matrix4 | undefined;
  for (const op of opsOf(read)) {
    const matrix = matrixOf(op, read(op.attribute));
    product = product ? mat4.multiply(matrix, product) : matrix.slice();
  }
  return product;
}

const readerOf =
  (prim: StagePrim, time: number | undefined): ReadAttribute =>
  (name) =>
    prim.get(name, time);

export function resetsXformStack(prim: StagePrim): boolean {
  const order = prim.isA('Xformable') && prim.get('xformOpOrder');
  return Array.isArray(order) && order.includes(RESET);
}

/** A prim's ops, frozen so that plugins may have them. */
export function xformOps(prim: StagePrim, time: number | undefined): XformOp[] {
  if (!prim.isA('Xformable')) return [];
  return opsOf(readerOf(prim, time)).map((op) => {
    const value = prim.get(op.attribute, time);
    return Object.freeze({ ...op, value: toData(value), matrix: Object.freeze([...matrixOf(op, value)]) });
  });
}

function localXform(prim: StagePrim, time: number | undefined): Matrix4 {
  return (prim.isA('Xformable') ? composeXformOps(readerOf(prim, time)) : undefined) ?? mat4.identity;
}

/** From the space that a prim's ops lead to, to the world. */
export function parentXform(prim: StagePrim, time: number | undefined): Matrix4 {
  return prim.parent && !resetsXformStack(prim) ? worldXform(prim.parent, time) : mat4.identity;
}

export function worldXform(prim: StagePrim, time: number | undefined): Matrix4 {
  return mat4.multiply(localXform(prim, time), parentXform(prim, time));
}
