import type { Entry } from '../entries/registry.ts';
import type { Setting, Settings } from '../entries/settings.ts';
import type { Vec2, Vec3 } from '../math/vec3.ts';
import type { Transaction } from '../stage/transaction.ts';
import type { Gizmo } from '../viewport/gizmos.ts';
import type { Modifiers } from '../viewport/input.ts';
import type { Ray } from '../viewport/rays.ts';
import type { View } from '../viewport/viewport.ts';
import type { ManipulatorContext } from './manipulators.ts';

/** A kind of handle, which any plugin's manipulator can add by name. */
export interface HandleEntry extends Entry {
  /** What a manipulator may say when it adds one. A handle that shadows another takes that one's options too. */
  readonly options?: readonly Setting[];
  create(context: HandleContext): Handle;
}

/** Whether the pointer is elsewhere, over something, or dragging it. */
export type PointerState = 'idle' | 'over' | 'dragging';

/** What a handle is made for. */
export interface HandleContext {
  readonly manipulator: ManipulatorContext;
  readonly options: Settings;
  readonly state: PointerState;
  /**
   * Present when the manipulator wants the result of a drag for itself. The handle then passes it here, in place of
   * making its usual edit.
   */
  readonly apply?: (result: unknown, step: DragStep) => void;
}

/** Something to see and to drag. */
export interface Handle {
  /** In the manipulator's space. It is asked again when the stage, the view or the pointer's state has changed. */
  gizmos(): readonly Gizmo[];
  /** The button went down on one of its gizmos. */
  start?(start: DragStart): Drag | undefined;
}

/** One drag, which makes one undo step. */
export interface Drag {
  /**
   * Makes the whole edit, from the start of the drag to this step: each step finds the stage as it was before the
   * drag. What it returns is shown beside the pointer.
   */
  update(step: DragStep): string | void;
  /** The drag has been authored, cancelled or refused. */
  stop?(): void;
}

/** Where the pointer is. */
export interface DragPointer extends Modifiers {
  readonly position: Vec2;
  /** Through `position`, in the world. */
  readonly ray: Ray;
  /** The same ray in the manipulator's space, as that was when the drag began. */
  readonly localRay: Ray;
}

/** The beginning of a drag. */
export interface DragStart extends DragPointer {
  /** The `name` of the gizmo that was grabbed. */
  readonly gizmo: string | undefined;
  /** The point of it that was grabbed, in the world. */
  readonly point: Vec3;
  /** The view for the whole drag, even if the edit moves the camera. */
  readonly view: View;
}

/** One move of the pointer during a drag, or its release. */
export interface DragStep extends DragPointer {
  readonly start: DragStart;
  /** What the final step writes is authored. What the others write shows at once, and touches no layer. */
  readonly isFinal: boolean;
  /** The step's manipulation group: all that is written here, to any prims, is one batch of changes. */
  readonly transaction: Transaction;
}
