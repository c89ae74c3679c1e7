import type { Disposable } from '../disposable.ts';

/** One viewport, as it is now. */
export interface ViewportInfo {
  /** Unique for as long as the app runs. */
  readonly id: string;
  /** The path of the prim that it looks through, or the name of a free camera, such as `persp`. */
  readonly camera: string;
  /** The name of its render delegate. Empty where nothing renders, as for `inspect`. */
  readonly renderer: string;
}

/** The open viewports. */
export interface Viewports {
  list(): ViewportInfo[];
  subscribe(listener: (event: { type: 'opened' | 'closed'; viewport: ViewportInfo }) => void): Disposable;
}
