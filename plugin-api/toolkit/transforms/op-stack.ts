import type { Matrix4, Vec3 } from '../../contract/math/geometry.ts';
import type { Path } from '../../contract/prims/addresses.ts';
import type { DataInput } from '../../contract/prims/data.ts';
import type { PrimView, StageView, XformOp } from '../../contract/stage/stage-view.ts';
import type { Transaction } from '../../contract/stage/transaction.ts';
import { onceForDrag } from '../../kernel/drags.ts';
import { parentPath } from '../../kernel/paths.ts';
import { refuse } from '../../kernel/refusal.ts';
import { mat4 } from '../math/mat4.ts';

const RESET = '!resetXformStack!';

/** One op in its place. */
export interface StackOp extends XformOp {
  readonly index: number;
  /** It is a matrix that a sub-engine computes, such as an Offset. */
  readonly isComputed: boolean;
  /** It can be edited, and nothing else in the stack uses its attribute, so a change to that changes this op alone. */
  readonly isFree: boolean;
}

/** A prim's transform ops at the current time. Slot `i` lies just outside op `i`, and just inside op `i - 1`. */
export interface OpStack {
  readonly prim: PrimView;
  readonly ops: readonly StackOp[];
  /** From the space at each slot to the world. The first is the parent's, and the last the prim's own. */
  readonly spaces: readonly Matrix4[];
  /** What has been worked out so far: the last space that was inverted, and the type of the last op that was set. */
  readonly known: { space?: Matrix4; inverse?: Matrix4; op?: XformOp; type?: string };
}

export function readStack(prim: PrimView): OpStack {
  const listed = prim.xformOps();
  const ops = listed.map((op, index) => {
    const isComputed = op.kind === 'transform' && isResult(prim, op.attribute);
    const isAlone = listed.every((other, at) => at === index || other.attribute !== op.attribute);
    return { ...op, index, isComputed, isFree: isAlone && !op.inverted && !isComputed };
  });
  return stackOf(prim, ops);
}

function stackOf(prim: PrimView, ops: readonly StackOp[]): OpStack {
  const spaces = [prim.parentToWorld()];
  for (const op of ops) spaces.push(mat4.multiply(op.matrix, spaces[op.index]));
  return { prim, ops, spaces, known: {} };
}

/** The stack as a sub-engine is given it, which then computes its matrices anew. */
export function beforeSubEngines({ prim, ops }: OpStack): OpStack {
  return stackOf(
    prim,
    ops.map((op) => (op.isComputed ? { ...op, matrix: mat4.identity } : op)),
  );
}

/** Whether a sub-engine has the last word on an attribute. */
export function isResult(prim: PrimView, attribute: string): boolean {
  return prim.attribute(attribute)?.opinions()[0]?.computedBy !== undefined;
}

/** The stack of a prim that is about to be edited. */
export function stackToEdit({ stage }: Transaction, path: Path): OpStack {
  const prim = stage.prim(path) ?? refuse(`Cannot move ${path}: there is no such prim.`);
  if (!prim.isA('Xformable')) {
    refuse(`Cannot move ${path}: ${prim.type ? `a ${prim.type}` : 'a prim with no type'} has no transform.`);
  }
  return readStack(prim);
}

/** From the world to a space of the stack. */
export function invertSpace({ prim, known }: OpStack, space: Matrix4): Matrix4 {
  if (known.space !== space) [known.space, known.inverse] = [space, mat4.invert(space)];
  return known.inverse ?? refuse(`Cannot move ${prim.path}: it lies beneath a scale of zero.`);
}

export const isRotation = ({ kind }: XformOp): boolean => kind.startsWith('rotate') || kind === 'orient';

/** Whether an op has no suffix. Of several ops of a kind, that is the one that artists mean. */
export const isPlain = ({ attribute, kind }: XformOp): boolean => attribute === `xformOp:${kind}`;

export function plainFirst(ops: readonly StackOp[]): StackOp[] {
  return ops.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)));
}

/** The axis of a single-axis op, such as `rotateY`, or the axes of `rotateZXY` in the order in which they apply. */
export function axesOf({ kind }: XformOp): number[] {
  return [...kind].map((letter) => 'XYZ'.indexOf(letter)).filter((axis) => axis >= 0);
}

/** An op's value, or `neutral` where it has none. */
export function valueOf<T extends number | readonly number[]>({ value }: XformOp, neutral: T): T {
  return typeof value === typeof neutral ? (value as T) : neutral;
}

/** The type for an op that is listed but that no layer declares, and for a new one. */
function usualType(kind: string): string {
  if (kind === 'transform') return 'matrix4d';
  if (kind === 'orient') return 'quatf';
  return (kind.startsWith('translate') ? 'double' : 'float') + (/[a-z][XYZ]$/.test(kind) ? '' : '3');
}

/** Authors nothing if the value is the one that the op has. */
export function setOp(
  transaction: Transaction,
  { prim, known }: OpStack,
  op: XformOp,
  value: DataInput,
): void {
  if (areSame(value, op.value)) return;
  if (known.op !== op)
    [known.op, known.type] = [op, prim.attribute(op.attribute)?.type ?? usualType(op.kind)];
  transaction.setValue(prim.path, op.attribute, value, known.type);
}

function areSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((each, index) => each === b[index]);
}

/** Adds an op at a slot. With `inverseSlot`, its inverse goes there, which makes the two a pivot. */
export function addOp(
  transaction: Transaction,
  { prim, ops }: OpStack,
  op: { kind: string; suffix?: string; value: Vec3; slot: number; inverseSlot?: number },
): void {
  // An attribute that is there but not listed may have keys, or be wanted again.
  const wanted = `xformOp:${op.kind}${op.suffix ? `:${op.suffix}` : ''}`;
  let name = wanted;
  for (let count = 1; prim.attribute(name); count++) name = `${wanted}${op.suffix ? '' : ':edit'}${count}`;

  const order = [...orderToEdit(transaction, prim)];
  const start = order.lastIndexOf(RESET) + 1;
  const place = (slot: number): number =>
    ops
      .slice(slot)
      .map(({ attribute, inverted }) => order.indexOf(inverted ? `!invert!${attribute}` : attribute, start))
      .find((index) => index >= 0) ?? order.length;
  if (op.inverseSlot !== undefined) order.splice(place(op.inverseSlot), 0, `!invert!${name}`);
  const isEmptyPair = op.inverseSlot === op.slot;
  order.splice(op.slot === 0 ? start : place(op.slot) - (isEmptyPair ? 1 : 0), 0, name);

  // UsdGeomXformCommonAPI expects a pivot in single precision.
  transaction.setValue(prim.path, name, op.value, op.suffix === 'pivot' ? 'float3' : usualType(op.kind));
  transaction.setValue(prim.path, 'xformOpOrder', order, 'token[]');
}

/** Without what the sub-engines of this node and of later ones make of it, which would outlast them. */
function orderToEdit(transaction: Transaction, prim: PrimView): readonly string[] {
  if (!isResult(prim, 'xformOpOrder')) return opOrder(prim);
  const { node } = transaction;
  const own = node.opinions(prim.path)?.getAttribute('xformOpOrder');
  return Array.isArray(own) ? (own as string[]) : opOrder(node.incoming.prim(prim.path));
}

function opOrder(prim: PrimView | undefined): readonly string[] {
  const order = prim?.attribute('xformOpOrder')?.get();
  return Array.isArray(order) ? (order as string[]) : [];
}

/** Calls `edit` with the stack of each prim that follows none of the others. */
export function editStacks(
  transaction: Transaction,
  paths: readonly Path[],
  edit: (stack: OpStack) => void,
): void {
  const stacks = stacksForDrag(transaction, paths);
  if (stacks) for (const stack of stacks) edit(stack);
  else for (const path of withoutFollowers(transaction.stage, paths)) edit(stackToEdit(transaction, path));
}

/** The stacks that `editStacks` edits, where a drag may keep them from one step to the next. */
export function stacksForDrag(transaction: Transaction, paths: readonly Path[]): OpStack[] | undefined {
  const readAll = (): OpStack[] =>
    withoutFollowers(transaction.stage, paths).map((path) => stackToEdit(transaction, path));
  return Object.isFrozen(paths) ? onceForDrag(transaction, paths, readAll) : undefined;
}

/** Leaves out the prims that follow an ancestor in the list, and would otherwise be moved twice. */
function withoutFollowers(stage: StageView, paths: readonly Path[]): Path[] {
  const listed = new Set(paths);
  const isBeneathListed = (path: Path): boolean =>
    path !== '/' && (listed.has(parentPath(path)) || isBeneathListed(parentPath(path)));
  const follows = (path: Path): boolean => {
    const parent = parentPath(path);
    if (parent === '/' || !isBeneathListed(path) || opOrder(stage.prim(path)).includes(RESET)) return false;
    return listed.has(parent) || follows(parent);
  };
  return listed.size === 1 ? [...listed] : [...listed].filter((path) => !follows(path));
}
