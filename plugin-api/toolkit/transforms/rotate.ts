import type { Matrix4, Quaternion, Vec3 } from '../../contract/math/geometry.ts';
import type { Path } from '../../contract/prims/addresses.ts';
import type { Transaction } from '../../contract/stage/transaction.ts';
import { refuse } from '../../kernel/refusal.ts';
import { mat4 } from '../math/mat4.ts';
import { vec3 } from '../math/vec3.ts';
import {
  addOp,
  axesOf,
  editStacks,
  invertSpace,
  isRotation,
  type OpStack,
  plainFirst,
  setOp,
  type StackOp,
  valueOf,
} from './op-stack.ts';
import { orientationAt, pivotSlot } from './pivots.ts';
import {
  keepsAngles,
  linearPart,
  type Turn,
  turnEulerAngles,
  turnQuaternion,
  withOrigin,
} from './rotations.ts';
import { restorePoint } from './translate.ts';

/** A rotation in world space, anticlockwise as seen from the tip of its axis. */
export interface Rotation {
  readonly axis: Vec3;
  readonly degrees: number;
  /** The point that stays still. The default is each prim's own pivot. */
  readonly about?: Vec3;
}

/**
 * Turns prims, as `translatePrims` moves them. Euler angles keep their order and stay as near as they can to what they
 * were. Beneath a stretched parent only the rotation changes, so no shear is ever authored.
 */
export function rotatePrims(transaction: Transaction, paths: readonly Path[], rotation: Rotation): void {
  const turn = { axis: vec3.normalize(rotation.axis), degrees: rotation.degrees };
  if (vec3.length(turn.axis) === 0) refuse('Cannot turn about an axis of no length.');
  const inWorld = matrixOf(turn);
  editStacks(transaction, paths, (stack) => {
    if (turn.degrees === 0) return;
    const pivot = mat4.origin(stack.spaces[pivotSlot(stack)]);
    const site = turnOwnOps(transaction, stack, turn) ?? addRotation(transaction, stack, turn);
    const inSite = mat4.transformPoint(invertSpace(stack, site.space), pivot);
    const actual = mat4.transformPoint(mat4.multiply(matrixOf(site.turn), site.space), inSite);
    const { about = pivot } = rotation;
    const wanted = vec3.add(about, mat4.transformDirection(inWorld, vec3.subtract(pivot, about)));
    restorePoint(transaction, stack.prim.path, actual, wanted);
  });
}

/** Where a turn was authored: about the origin of a space, and as that space measures it. */
interface Site {
  readonly space: Matrix4;
  readonly turn: Turn;
}

const matrixOf = ({ axis, degrees }: Turn): Matrix4 => mat4.rotation(axis, degrees);

function siteAt(stack: OpStack, slot: number, { axis, degrees }: Turn): Site {
  const orientation = orientationAt(stack, slot);
  const local = mat4.transformDirection(mat4.transpose(orientation), axis);
  // In a mirror, the same turn goes the other way round.
  const handedness = Math.sign(mat4.determinant(orientation));
  return {
    space: stack.spaces[slot],
    turn: { axis: vec3.normalize(vec3.scale(local, handedness)), degrees },
  };
}

/** Inside one of the prim's own stretches, a rotation would distort it. */
function isUnstretched({ ops }: OpStack, slot: number): boolean {
  return ops.slice(0, slot).every((op) => keepsAngles(op.matrix));
}

const isSingleAxis = (op: StackOp): boolean => op.isFree && isRotation(op) && axesOf(op).length === 1;

function turnOwnOps(transaction: Transaction, stack: OpStack, turn: Turn): Site | undefined {
  const usable = stack.ops.filter(
    (op) => op.isFree && !op.attribute.endsWith(':unitsResolve') && isUnstretched(stack, op.index),
  );
  const rotations = plainFirst(usable.filter(isRotation));
  const matrices = usable.filter((op) => op.kind === 'transform');
  const pivot = pivotSlot(stack);
  const atPivot = (op: StackOp): boolean => op.index >= pivot;
  for (const op of [...rotations.filter(atPivot), ...matrices, ...rotations.filter((op) => !atPivot(op))]) {
    const site = siteAt(stack, op.index, turn);
    if (op.kind === 'transform') {
      const origin = mat4.origin(op.matrix);
      setOp(
        transaction,
        stack,
        op,
        withOrigin(mat4.multiply(linearPart(op.matrix), matrixOf(site.turn)), origin),
      );
      return { ...site, space: mat4.multiply(mat4.translation(origin), site.space) };
    }
    if (op.kind === 'orient') {
      setOp(transaction, stack, op, turnQuaternion(valueOf<Quaternion>(op, [1, 0, 0, 0]), site.turn));
    } else if (!isSingleAxis(op)) {
      setOp(transaction, stack, op, turnedAngles(axesOf(op), valueOf<Vec3>(op, [0, 0, 0]), site.turn));
    } else if (!turnSingleAxes(transaction, stack, op, site.turn)) {
      continue;
    }
    return site;
  }
  return undefined;
}

/** A three-axis op lists its angles as x, y, z, whatever the order in which they apply. */
function turnedAngles(order: readonly number[], angles: Vec3, turn: Turn): Vec3 {
  const inOrder = order.map((axis) => angles[axis]);
  const [turned] = turnEulerAngles(order, inOrder, turn);
  return [turned[order.indexOf(0)], turned[order.indexOf(1)], turned[order.indexOf(2)]];
}

/** Treats a run of single-axis ops as Euler angles. Fails if the turn needs an axis that the run lacks. */
function turnSingleAxes(transaction: Transaction, stack: OpStack, outermost: StackOp, turn: Turn): boolean {
  const run: StackOp[] = [];
  for (const op of stack.ops.slice(outermost.index)) {
    if (!isSingleAxis(op) || run.some(({ kind }) => kind === op.kind)) break;
    run.unshift(op);
  }
  const order = [...new Set([...run.flatMap(axesOf), 0, 1, 2])];
  const angles = order.map((_, at) => (at < run.length ? valueOf<number>(run[at], 0) : 0));
  const turned = turnEulerAngles(order, angles, turn).find((each) =>
    each.slice(run.length).every((angle) => Math.abs(angle) < 1e-5),
  );
  if (turned) run.forEach((op, at) => setOp(transaction, stack, op, turned[at]));
  return turned !== undefined;
}

function addRotation(transaction: Transaction, stack: OpStack, turn: Turn): Site {
  let slot = pivotSlot(stack);
  while (!isUnstretched(stack, slot)) slot--;
  // A sub-engine that runs after this edit would put its stretch outside the new op again.
  const { attribute, isComputed } = stack.ops.at(slot) ?? {};
  const refusal = isComputed && attribute && transaction.refusal(stack.prim.path, attribute);
  if (refusal) refuse(refusal);
  const site = siteAt(stack, slot, turn);
  addOp(transaction, stack, {
    kind: 'rotateXYZ',
    value: turnedAngles([0, 1, 2], [0, 0, 0], site.turn),
    slot,
  });
  return site;
}
