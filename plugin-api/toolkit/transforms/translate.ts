import type { Vec3 } from '../../contract/math/geometry.ts';
import type { Path } from '../../contract/prims/addresses.ts';
import type { DataInput } from '../../contract/prims/data.ts';
import type { Transaction } from '../../contract/stage/transaction.ts';
import { dragStateOf, onceForDrag, type TranslatedOp } from '../../kernel/drags.ts';
import { mat4 } from '../math/mat4.ts';
import { vec3 } from '../math/vec3.ts';
import {
  addOp,
  axesOf,
  beforeSubEngines,
  editStacks,
  invertSpace,
  isRotation,
  type OpStack,
  setOp,
  type StackOp,
  stacksForDrag,
  stackToEdit,
  valueOf,
} from './op-stack.ts';
import { pivotPairs, pivotSlot, slotAfter, translateOp } from './pivots.ts';
import { withOrigin } from './rotations.ts';

const ZERO: Vec3 = [0, 0, 0];

/**
 * Moves prims by a distance in world space. Like the other transform edits, it changes a prim's own ops where they
 * can express the result and adds one otherwise, keys the ops that are animated, and leaves alone a prim whose
 * ancestor is listed too.
 */
export function translatePrims(transaction: Transaction, paths: readonly Path[], by: Vec3): void {
  const write = (): void => editStacks(transaction, paths, (stack) => shift(transaction, stack, by));
  const distance = vec3.length(by);
  const stacks = distance > 0 && distance < Infinity ? stacksForDrag(transaction, paths) : undefined;
  const ops = stacks && onceForDrag(transaction, stacks, () => translatedOps(stacks));
  const drag = dragStateOf(transaction);
  if (ops && drag) drag.translate(ops, [by[0], by[1], by[2]], write);
  else write();
}

/** The one attribute of each stack that `shift` sets. Undefined if any stack needs more than that. */
function translatedOps(stacks: readonly OpStack[]): TranslatedOp[] | undefined {
  const ops: TranslatedOp[] = [];
  for (const stack of stacks) {
    const op = translateOp(stack);
    const attribute = op?.attribute ?? 'xformOp:translate';
    if (stack.ops.some((each) => each.isComputed)) return undefined;
    if (!op && (stack.ops.some(isSingleAxis) || stack.prim.attribute(attribute))) return undefined;
    ops.push({
      path: stack.prim.path,
      attribute,
      valueAt: (by) => (op ? shifted(stack, op, by) : stepAt(stack, 0, by)),
    });
  }
  return ops;
}

/** Moves the pivots of prims by a distance in world space, while at the current time the prims stay where they are. */
export function translatePivots(transaction: Transaction, paths: readonly Path[], by: Vec3): void {
  if (vec3.length(by) === 0) return;
  for (const path of new Set(paths)) {
    const stack = stackWithPivot(transaction, path);
    const target = vec3.add(mat4.origin(stack.spaces[pivotSlot(stack)]), by);
    // Innermost first, since holding the prim still for one pair moves those outside it.
    for (let pair = pivotPairs(stack).length - 1; pair >= 0; pair--)
      movePair(transaction, path, pair, target);
  }
}

function movePair(transaction: Transaction, path: Path, index: number, target: Vec3): void {
  const stack = stackToEdit(transaction, path);
  const pairs = pivotPairs(stack);
  const { open, close } = pairs[index];
  const by = vec3.subtract(target, mat4.origin(stack.spaces[open.index + 1]));
  const step = stepAt(stack, close.index, by);
  setOp(transaction, stack, open, vec3.add(valueOf(open, ZERO), step));
  const correction = vec3.subtract(by, mat4.transformDirection(stack.spaces[open.index], step));
  if (vec3.length(correction) <= 1e-9 * vec3.length(by)) return;
  shift(transaction, stackToEdit(transaction, path), correction, pairs[0].open.index);
}

function stackWithPivot(transaction: Transaction, path: Path): OpStack {
  const stack = stackToEdit(transaction, path);
  if (pivotPairs(stack).length > 0) return stack;
  const slot = pivotSlot(stack);
  const inverseSlot = slotAfter(stack, slot, (op) => isRotation(op) || op.kind.startsWith('scale'));
  addOp(transaction, stack, { kind: 'translate', suffix: 'pivot', value: ZERO, slot, inverseSlot });
  return stackToEdit(transaction, path);
}

/** Moves a prim so that the point of it that is now at `actual` is at `wanted`, unless that is rounding noise. */
export function restorePoint(transaction: Transaction, path: Path, actual: Vec3, wanted: Vec3): void {
  if (vec3.distance(actual, wanted) <= 1e-9 * (1 + vec3.length(wanted))) return;
  shift(transaction, stackToEdit(transaction, path), vec3.subtract(wanted, actual));
}

/** Moves one prim with the ops outside `slot`. */
function shift(transaction: Transaction, stack: OpStack, by: Vec3, slot = stack.ops.length): void {
  if (vec3.length(by) === 0) return;
  shiftOps(transaction, stack, by, slot);
  if (!stack.ops.some((op) => op.isComputed)) return;
  // A matrix that is computed from the prim's place, as an Offset's is, follows the move and does not bend it.
  const moved = stackToEdit(transaction, stack.prim.path);
  const originOf = ({ spaces, ops }: OpStack): Vec3 => mat4.origin(spaces[ops.length]);
  const miss = vec3.subtract(vec3.add(originOf(stack), by), originOf(moved));
  if (vec3.length(miss) > 1e-6 * vec3.length(by))
    shiftOps(transaction, beforeSubEngines(moved), miss, slot + moved.ops.length - stack.ops.length);
}

function shiftOps(transaction: Transaction, stack: OpStack, by: Vec3, slot: number): void {
  const op = translateOp(stack, slot);
  if (op) setOp(transaction, stack, op, shifted(stack, op, by));
  else if (!shiftAlongAxes(transaction, stack, by, slot))
    addOp(transaction, stack, { kind: 'translate', value: stepAt(stack, 0, by), slot: 0 });
}

/** The value with which a translate or matrix op moves its prim by a distance in world space. */
function shifted(stack: OpStack, op: StackOp, by: Vec3): DataInput {
  const moved = vec3.add(mat4.origin(op.matrix), stepAt(stack, op.index, by));
  return op.kind === 'transform' ? withOrigin(op.matrix, moved) : moved;
}

const isSingleAxis = ({ kind }: StackOp): boolean => /^translate[XYZ]$/.test(kind);

/** Uses `translateX`, `translateY` and `translateZ` ops, if the prim has those that the move needs. */
function shiftAlongAxes(transaction: Transaction, stack: OpStack, by: Vec3, slot: number): boolean {
  const first = stack.ops.slice(0, slot).find(isSingleAxis);
  if (!first) return false;
  const run = stack.ops.slice(first.index, slotAfter(stack, first.index, isSingleAxis));
  const step = stepAt(stack, first.index, by);
  const ops = step.map((_, axis) => run.find((op) => op.isFree && axesOf(op)[0] === axis));
  if (step.some((distance, axis) => distance !== 0 && !ops[axis])) return false;
  ops.forEach((op, axis) => op && setOp(transaction, stack, op, valueOf<number>(op, 0) + step[axis]));
  return true;
}

/** A move in world space as the space at a slot measures it, without the rounding noise on the other axes. */
function stepAt(stack: OpStack, slot: number, by: Vec3): Vec3 {
  const step = mat4.transformDirection(invertSpace(stack, stack.spaces[slot]), by);
  const clean = (value: number): number => (Math.abs(value) < 1e-12 * vec3.length(step) ? 0 : value);
  return [clean(step[0]), clean(step[1]), clean(step[2])];
}
