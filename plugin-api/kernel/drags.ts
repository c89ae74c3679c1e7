/** Each step of a drag finds the stage as it was before the drag, so what one has worked out serves the next. */

import type { Vec3 } from '../contract/math/geometry.ts';
import type { Path } from '../contract/prims/addresses.ts';
import type { DataInput } from '../contract/prims/data.ts';

/** An attribute whose value follows from how far its prim is translated in the world. */
export interface TranslatedOp {
  readonly path: Path;
  readonly attribute: string;
  valueAt(offset: Vec3): DataInput;
}

/** What the host keeps from one step to the next. */
export interface DragState {
  readonly memo: Map<unknown, unknown>;
  /** Gives all the ops their values at once. `write` sets them one by one, and is called until that has worked. */
  translate(ops: readonly TranslatedOp[], offset: Vec3, write: () => void): void;
}

const states = new WeakMap<object, () => DragState | undefined>();

/** For the host. `state` gives nothing once the step has written, or where one prim's edit may move another. */
export function offerDragState(transaction: object, state: () => DragState | undefined): void {
  states.set(transaction, state);
}

export function dragStateOf(transaction: object): DragState | undefined {
  return states.get(transaction)?.();
}

/** What `read` gave for this key in an earlier step of the drag, or gives now. Undefined where that is not safe. */
export function onceForDrag<T>(transaction: object, key: unknown, read: () => T): T | undefined {
  const memo = dragStateOf(transaction)?.memo;
  if (memo && !memo.has(key)) memo.set(key, read());
  return memo?.get(key) as T | undefined;
}
