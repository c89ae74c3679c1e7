/** The constants of usdc, which OpenUSD calls the crate format. */

export const CRATE_MARK = 'PXR-USDC';

/** The minor version that brought each feature. The major version is 0. */
export const SINCE = {
  packedStructs: 1,
  compressedTables: 4,
  arraysWithoutRank: 5,
  longArrayCounts: 7,
  payloadOffsets: 8,
  timecode: 9,
  pathExpression: 10,
  layerRelocates: 11,
  spline: 12,
  tangentAlgorithms: 13,
  arrayEdits: 14,
} as const;

export const NEWEST_VERSION = SINCE.arrayEdits;

/** A type's code is its index. Those that attributes and fields have are spelt as `valueType` and `fieldType` do. */
export const CRATE_TYPES: readonly string[] = [
  ...['invalid', 'bool', 'uchar', 'int', 'uint', 'int64', 'uint64', 'half', 'float', 'double'],
  ...['string', 'token', 'asset', 'matrix2d', 'matrix3d', 'matrix4d', 'quatd', 'quatf', 'quath'],
  ...[2, 3, 4].flatMap((size) => [`double${size}`, `float${size}`, `half${size}`, `int${size}`]),
  'dictionary',
  ...['token', 'string', 'path', 'reference', 'int', 'int64', 'uint', 'uint64'].map(
    (item) => `listOp<${item}>`,
  ),
  ...['pathVector', 'nameOrder', 'specifier', 'permission', 'variability', 'variantSelection', 'timeSamples'],
  ...['payload', 'doubleVector', 'layerOffsets', 'stringVector', 'block', 'value'],
  ...['unregistered', 'listOp<unregistered>', 'listOp<payload>', 'timecode', 'pathExpression'],
  ...['layerRelocates', 'spline', 'animationBlock'],
];

/**
 * A value as the file refers to it, in 64 bits: flags, a type code, and a payload that is the value's offset or,
 * if it is inlined, the value itself. Here the flags and the code stand above a payload of 40 bits, so that
 * it fits a number.
 */
export type Rep = number;

export const IS_ARRAY = 0x800;
export const IS_INLINED = 0x400;
export const IS_COMPRESSED = 0x200;
export const IS_ARRAY_EDIT = 0x100;

const PAYLOAD_RANGE = 2 ** 40;

export function createRep(tag: number, payload: number): Rep {
  return tag * PAYLOAD_RANGE + payload;
}

/** The flags and the type code. */
export function repTag(rep: Rep): number {
  return (rep / PAYLOAD_RANGE) | 0;
}

export function repPayload(rep: Rep): number {
  return rep - repTag(rep) * PAYLOAD_RANGE;
}

export function repFromWords(low: number, high: number): Rep {
  return createRep(((high >>> 28) << 8) | ((high >> 16) & 0xff), low + (high & 0xff) * 2 ** 32);
}

/** The upper 32 bits in the file. The lower are those of the rep itself. */
export function repHighWord(rep: Rep): number {
  const tag = repTag(rep);
  return ((tag >> 8) << 28) | ((tag & 0xff) << 16) | (repPayload(rep) / 2 ** 32);
}

/** Shorter arrays are stored plainly, whatever their flag says. */
export const SHORTEST_COMPRESSED_ARRAY = 16;

export const SPEC_TYPES = {
  attribute: 1,
  prim: 6,
  layer: 7,
  relationship: 8,
  variant: 10,
  variantSet: 11,
} as const;

export const SPECIFIERS = ['def', 'over', 'class'] as const;
export const PERMISSIONS = ['public', 'private'] as const;

export const LIST_IS_EXPLICIT = 1;

/** In the order in which they are stored, each with the bit that announces it. */
export const LIST_PARTS = [
  ['explicit', 2],
  ['added', 4],
  ['prepended', 32],
  ['appended', 64],
  ['deleted', 8],
  ['ordered', 16],
] as const;

/** In the path table, an entry's jump is one of these, or else the distance to its sibling, past its children. */
export const JUMP = { onlySibling: 0, onlyChild: -1, neither: -2 } as const;

/** Ends each set in the table of field sets. */
export const END_OF_FIELD_SET = -1;
