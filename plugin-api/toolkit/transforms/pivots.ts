import type { Matrix4 } from '../../contract/math/geometry.ts';
import type { PrimView } from '../../contract/stage/stage-view.ts';
import { isTranslation } from '../../kernel/matrices.ts';
import { mat4 } from '../math/mat4.ts';
import { isPlain, isRotation, type OpStack, plainFirst, readStack, type StackOp } from './op-stack.ts';
import { orientationOf, withOrigin } from './rotations.ts';

/** A translation and its inverse. The ops between them work about that point. */
interface PivotPair {
  readonly open: StackOp;
  readonly close: StackOp;
}

export function pivotPairs({ ops }: OpStack): PivotPair[] {
  return ops.flatMap((open) => {
    if (open.kind !== 'translate' || open.inverted) return [];
    const close = ops.find((op) => op.index > open.index && op.inverted && op.attribute === open.attribute);
    return close ? [{ open, close }] : [];
  });
}

/** The slot whose origin the prim turns about. */
export function pivotSlot(stack: OpStack): number {
  const [pair] = pivotPairs(stack);
  if (pair) return pair.open.index + 1;
  const { ops } = stack;
  const rotations = ops.filter((op) => isRotation(op) && op.isFree);
  const rotation = rotations.findLast(isPlain) ?? rotations.at(-1);
  const placesPrim = ({ kind }: StackOp): boolean => kind.startsWith('translate') || kind === 'transform';
  return ops.slice(0, rotation?.index).findLastIndex(placesPrim) + 1;
}

/** The first slot from `slot` on that is not outside an op of the kind. */
export function slotAfter({ ops }: OpStack, slot: number, isOfKind: (op: StackOp) => boolean): number {
  return ops.slice(slot).find((op) => !isOfKind(op))?.index ?? ops.length;
}

/** The op that takes a move, if one does it alone. Only those outside `slot` count. */
export function translateOp({ ops }: OpStack, slot = ops.length): StackOp | undefined {
  const [first] = ops;
  if (slot > 0 && first?.isFree && first.attribute === 'xformOp:translate') return first;
  const free = plainFirst(ops.slice(0, slot).filter((op) => op.isFree));
  return free.find((op) => op.kind === 'translate' && isPlain(op)) ?? free.find(placesWhole);
}

const placesWhole = ({ kind }: StackOp): boolean => kind === 'translate' || kind === 'transform';

/** Where a prim is scaled. */
export interface ScaleSite {
  /** A scale or matrix op, if there is one. */
  readonly op: StackOp | undefined;
  /** The slot along whose axes it scales. */
  readonly slot: number;
  readonly pivotSlot: number;
}

export function scaleSite(stack: OpStack): ScaleSite {
  const free = plainFirst(stack.ops.filter((op) => op.isFree && !op.attribute.endsWith(':unitsResolve')));
  const op =
    free.find(({ kind }) => kind.startsWith('scale')) ?? free.find(({ kind }) => kind === 'transform');
  const pivot = pivotSlot(stack);
  const slot = op ? op.index + (op.kind === 'transform' ? 1 : 0) : slotAfter(stack, pivot, isRotation);
  const pair = pivotPairs(stack).findLast(({ open, close }) => open.index < slot && slot <= close.index);
  return { op, slot, pivotSlot: pair ? pair.open.index + 1 : pivot };
}

/** The directions of the axes at a slot. Taken op by op, so that no scale bends or flattens them. */
export function orientationAt({ ops, spaces }: OpStack, slot: number): Matrix4 {
  const steps = [spaces[0], ...ops.slice(0, slot).map((op) => op.matrix)].filter(
    (step) => !isTranslation(step),
  );
  return steps.reduce((outer, step) => mat4.multiply(orientationOf(step), outer), mat4.identity);
}

/**
 * Where a manipulator for a prim belongs, in world space: at its pivot, with its own axes at unit length. The
 * `component` matters where a prim has a pivot of its own for scale, or its ops are in an unusual order.
 */
export function pivotFrame(prim: PrimView, component: 'translate' | 'rotate' | 'scale' = 'rotate'): Matrix4 {
  const stack = readStack(prim);
  const frame = (axesSlot: number, originSlot: number): Matrix4 =>
    withOrigin(orientationAt(stack, axesSlot), mat4.origin(stack.spaces[originSlot]));
  if (component === 'scale') {
    const site = scaleSite(stack);
    return frame(site.slot, site.pivotSlot);
  }
  const turned = stack.ops.findLastIndex((op) => isRotation(op) || op.kind === 'transform') + 1;
  const pivot = pivotSlot(stack);
  const leavesPivotBehind = component === 'translate' && (translateOp(stack)?.index ?? -1) >= pivot;
  return frame(turned, leavesPivotBehind ? stack.ops.length : pivot);
}
