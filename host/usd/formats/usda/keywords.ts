/** The words by which usda differs from the model. */

import type { ListOp } from '../../layer/fields.ts';
import type { SpecKind } from '../../layer/field-types.ts';

export type ListPart = keyof ListOp<unknown>;

/** In the order in which they are written. */
export const LIST_KEYWORDS: ReadonlyMap<string, ListPart> = new Map([
  ['delete', 'deleted'],
  ['add', 'added'],
  ['prepend', 'prepended'],
  ['append', 'appended'],
  ['reorder', 'ordered'],
]);

/** Metadata that is not written under its field's name. */
export const FIELD_KEYWORDS: readonly { keyword: string; key: string; only?: SpecKind }[] = [
  { keyword: 'doc', key: 'documentation' },
  { keyword: 'relocates', key: 'layerRelocates', only: 'layer' },
  { keyword: 'inherits', key: 'inheritPaths', only: 'prim' },
  { keyword: 'variants', key: 'variantSelection', only: 'prim' },
  { keyword: 'variantSets', key: 'variantSetNames', only: 'prim' },
];
