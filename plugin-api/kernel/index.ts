/** What the host and the toolkit share: who is running, who read what, and sealed values. Plugins cannot import it. */

import { SealedAsset } from './asset.ts';
import { SealedNumberArray } from './number-array.ts';
import { SealedPathSet } from './path-set.ts';
import { SealedPrim } from './prim.ts';

export { anchorOf, createAsset, usageOf } from './asset.ts';
export { blackbody } from './blackbody.ts';
export * from './blame.ts';
export * from './boxes.ts';
export * from './cancellable.ts';
export * from './drags.ts';
export * from './draw-finder.ts';
export { dataAt, isWithin, namesIn, replaceData, splitLocator } from './locators.ts';
export { shareNumbers, unwrapNumbers } from './number-array.ts';
export * from './listeners.ts';
export { PathMap } from './path-map.ts';
export { MOST_INSTANCES } from './limits.ts';
export { hostPathSet, isPathSet, outlineOfPathSet } from './path-set.ts';
export { products } from './point-instancers.ts';
export { isPrim, primFromSource, type PrimSource, replacedLocators } from './prim.ts';
export * from './records.ts';
export { asRefusal, guardEdit, isRefusal, madeAtOnce } from './refusal.ts';
export * from './scene-indices.ts';
export { conform } from './shapes.ts';
export * from './tracking.ts';

/** Plugins reach these through their instances, so the sandbox hardens them along with the API's exports. */
export const SHARED_CLASSES = [SealedAsset, SealedNumberArray, SealedPathSet, SealedPrim];
