import type { Disposable } from '../disposable.ts';
import type { Path } from '../paths.ts';

/** The selected prims. */
export interface Selection {
  /** In the order in which they were selected. A filter that reads this follows it, as it does a setting. */
  paths(): readonly Path[];
  set(paths: readonly Path[]): void;
  subscribe(changed: () => void): Disposable;
}
