/**
 * A drag that only translates its prims sends the very same batch of notices at each step. Whoever has worked that
 * batch out once can repeat the result, and a filter that changes nothing about it hands on the same object.
 */

import type { Notice, Vec3 } from 'footlight/plugin-api';

const steps = new WeakMap<readonly Notice[], Vec3 | undefined>();

/** Says, before a sealed batch is sent, how far its prims have moved in the world since it was last sent. */
export function withDragStep(batch: readonly Notice[], step: Vec3 | undefined): readonly Notice[] {
  steps.set(batch, step);
  return batch;
}

/** Good while the batch is being sent. Undefined for any but a step of such a drag. */
export function dragStepOf(batch: readonly Notice[]): Vec3 | undefined {
  return steps.get(batch);
}
