/** The metadata that USD takes only from a root layer, and that a layer above the scene must therefore repeat. */

import type { FieldValue } from '../../usd/layer/fields.ts';
import type { Layer } from '../../usd/layer/layer.ts';

/** A key that the scene does not author is there too, without a value. */
type SceneFields = ReadonlyMap<string, FieldValue | undefined>;

const RATES = ['timeCodesPerSecond', 'framesPerSecond'];

export const STAGE_KEYS = [
  ...RATES,
  'upAxis',
  'metersPerUnit',
  'kilogramsPerUnit',
  'defaultPrim',
  'startTimeCode',
  'endTimeCode',
  'startFrame',
  'endFrame',
  'expressionVariables',
  'fallbackPrimTypes',
  'renderSettingsPrimPath',
  'colorConfiguration',
  'colorManagementSystem',
];

function pick(scene: Layer, keys: readonly string[]): SceneFields {
  return new Map(keys.map((key) => [key, scene.root.metadata.get(key)]));
}

export function stageMetadataOf(scene: Layer): SceneFields {
  return pick(scene, STAGE_KEYS);
}

/** A node's layer needs these, or its time samples would be scaled. */
export function ratesOf(scene: Layer): SceneFields {
  return pick(scene, RATES);
}
