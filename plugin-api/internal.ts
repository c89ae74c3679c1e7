// The host's side of the toolkit. Plugins cannot import this.
import { Asset } from './prims/asset.ts';
import { NumberArray } from './prims/number-array.ts';
import { PathSet } from './prims/path-set.ts';
import { Prim } from './prims/prim.ts';

export * from './blame.ts';
export * from './observers.ts';
export { anchorOf, createAsset } from './prims/asset.ts';
export { isRecord, recordOf } from './prims/data.ts';
export { dataAt, isWithin, namesIn, replaceData, splitLocator } from './prims/locators.ts';
export { shareNumbers, unwrapNumbers } from './prims/number-array.ts';
export { hostPathSet, isPathSet } from './prims/path-set.ts';
export { isPrim, primFromSource, type PrimSource, replacedLocators } from './prims/prim.ts';
export { conform } from './prims/shapes.ts';
export { hierarchyOf } from './scene/map-prims.ts';
export { PathMap } from './scene/path-map.ts';
export { MOST_DEPTH, readOnly, withoutRenames } from './scene/scene-index.ts';
export { guardEdit, isRefusal, madeAtOnce } from './stage/refusal.ts';
export * from './tracking.ts';
export { pivotPosition } from './transforms/pivots.ts';

/** Plugins reach these through their instances, so the sandbox hardens them along with the API's exports. */
export const SHARED_CLASSES = [Asset, NumberArray, PathSet, Prim];
