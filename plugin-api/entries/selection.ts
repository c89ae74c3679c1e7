import type { WorkingSet } from './working-sets.ts';

/** The selected prims, in the order in which they were selected. */
export type Selection = WorkingSet;
