import type { Gizmo } from '../viewport/gizmos.ts';
import type { DragStep } from './handles.ts';
import type { ManipulatorContext, ManipulatorEntry } from './manipulators.ts';

/** A manipulator that is only some shapes on a prim, and what dragging them does. */
export interface SimpleManipulator extends Omit<ManipulatorEntry, 'create' | 'perPrim'> {
  /** The shapes for `context.prim` as it is now, in its own space. */
  updateShapes(context: ManipulatorContext): readonly Gizmo[];
  /** As a `Drag`'s `update`. The step's `localRay` is in the prim's space. */
  drag(step: DragStep, context: ManipulatorContext): string | void;
}

/** Makes an entry for `host.manipulators` that puts the shapes on each selected prim that matches. */
export function simpleManipulator({ updateShapes, drag, ...entry }: SimpleManipulator): ManipulatorEntry {
  return {
    ...entry,
    perPrim: true,
    create: (context) => ({
      xform: () => context.prim.localToWorld(),
      gizmos: () => updateShapes(context),
      start: () => ({ update: (step) => drag(step, context) }),
    }),
  };
}
