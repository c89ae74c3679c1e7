/** The metadata that OpenUSD registers, with that of its bundled schemas. */

import type { FieldValue, TypedField } from './fields.ts';

export type SpecKind = 'layer' | 'prim' | 'attribute' | 'relationship';

const LAYER: SpecKind[] = ['layer'];
const PRIM: SpecKind[] = ['prim'];
const ATTRIBUTE: SpecKind[] = ['attribute'];
const RELATIONSHIP: SpecKind[] = ['relationship'];
const PROPERTY = [...ATTRIBUTE, ...RELATIONSHIP];
const OBJECT = [...PRIM, ...PROPERTY];

/**
 * A type is a value type's name, `dictionary`, `listOp<ITEM>`, or one of the names below that stand for a
 * structure of `KnownFields`.
 */
const GROUPS: [SpecKind[], Record<string, string>][] = [
  [[...LAYER, ...OBJECT], { comment: 'string', documentation: 'string' }],
  [
    LAYER,
    {
      colorConfiguration: 'asset',
      colorManagementSystem: 'token',
      customLayerData: 'dictionary',
      defaultPrim: 'token',
      endFrame: 'double',
      endTimeCode: 'double',
      expressionVariables: 'dictionary',
      fallbackPrimTypes: 'dictionary',
      framePrecision: 'int',
      framesPerSecond: 'double',
      hasOwnedSubLayers: 'bool',
      kilogramsPerUnit: 'double',
      layerRelocates: 'layerRelocates',
      metersPerUnit: 'double',
      owner: 'string',
      renderSettingsPrimPath: 'string',
      sessionOwner: 'string',
      startFrame: 'double',
      startTimeCode: 'double',
      subLayers: 'subLayers',
      timeCodesPerSecond: 'double',
      upAxis: 'token',
    },
  ],
  [[...LAYER, ...PRIM], { primOrder: 'nameOrder' }],
  [
    PRIM,
    {
      active: 'bool',
      apiSchemas: 'listOp<token>',
      clips: 'dictionary',
      clipSets: 'listOp<string>',
      displayGroupOrder: 'string[]',
      inactiveIds: 'listOp<int64>',
      inheritPaths: 'listOp<path>',
      instanceable: 'bool',
      kind: 'token',
      payload: 'listOp<payload>',
      payloadAssetDependencies: 'asset[]',
      prefixSubstitutions: 'substitutions',
      propertyOrder: 'nameOrder',
      references: 'listOp<reference>',
      relocates: 'relocates',
      specializes: 'listOp<path>',
      suffixSubstitutions: 'substitutions',
      variantSelection: 'variantSelection',
      variantSetNames: 'listOp<string>',
    },
  ],
  [
    OBJECT,
    {
      assetInfo: 'dictionary',
      customData: 'dictionary',
      displayName: 'string',
      hidden: 'bool',
      permission: 'permission',
      prefix: 'string',
      suffix: 'string',
      symmetricPeer: 'string',
      symmetryArguments: 'dictionary',
      symmetryFunction: 'token',
      uiHints: 'dictionary',
    },
  ],
  [[...PRIM, ...ATTRIBUTE], { sdrMetadata: 'dictionary' }],
  [PROPERTY, { displayGroup: 'string', renderType: 'token' }],
  [
    ATTRIBUTE,
    {
      allowedTokens: 'token[]',
      arraySizeConstraint: 'int64',
      colorSpace: 'token',
      connectability: 'token',
      constraintTargetIdentifier: 'token',
      displayUnit: 'unit',
      elementSize: 'int',
      faceIndexPrimvar: 'token',
      faceOffsetPrimvar: 'token',
      interpolation: 'token',
      limits: 'dictionary',
      unauthoredValuesIndex: 'int',
      uvPrimvar: 'token',
      weight: 'float',
    },
  ],
  [RELATIONSHIP, { bindMaterialAs: 'token', noLoadHint: 'bool', outputName: 'token' }],
];

const FIELDS = new Map(
  GROUPS.flatMap(([kinds, types]) =>
    Object.entries(types).map(([key, type]) => [key, { kinds, type }] as const),
  ),
);

/** The type of a field, or undefined if USD does not register it (for that kind of spec, when one is given). */
export function fieldType(key: string, kind?: SpecKind): string | undefined {
  const field = FIELDS.get(key);
  return kind === undefined || field?.kinds.includes(kind) ? field?.type : undefined;
}

/** A field's value with its type, which is `unregistered` for an `UnregisteredValue`. */
export function typedField(key: string, value: FieldValue): TypedField {
  if (typeof value === 'object' && 'unregistered' in value) return { type: 'unregistered', value };
  if (typeof value === 'object' && 'type' in value) return value;
  const type = fieldType(key);
  if (type === undefined)
    throw new TypeError(`The metadata '${key}' is not registered, so its value needs a type`);
  return { type, value };
}

/** `token` for `listOp<token>`, and undefined for a type that is not a list op. */
export function listItemType(type: string): string | undefined {
  return type.startsWith('listOp<') ? type.slice('listOp<'.length, -1) : undefined;
}
