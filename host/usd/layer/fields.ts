import type { Block, Dictionary, Value } from './values.ts';

/** An edit to a list, as `prepend`, `append` and `delete` write it. `explicit` replaces the whole list. */
export interface ListOp<T> {
  readonly explicit?: readonly T[];
  readonly deleted?: readonly T[];
  readonly added?: readonly T[];
  readonly prepended?: readonly T[];
  readonly appended?: readonly T[];
  readonly ordered?: readonly T[];
}

/** Maps a layer's time to its user's: `outer = offset + scale * inner`. */
export interface LayerOffset {
  readonly offset: number;
  readonly scale: number;
}

export interface SubLayer extends LayerOffset {
  readonly assetPath: string;
}

/** A reference or a payload. An empty `assetPath` is internal; an empty `primPath` means the default prim. */
export interface Reference extends LayerOffset {
  readonly assetPath: string;
  readonly primPath: string;
  readonly customData?: Dictionary;
}

/** Both paths are absolute. An empty target removes the source. */
export type Relocate = readonly [source: string, target: string];

/** Metadata under a key that USD does not register, kept as the text that was written. */
export interface UnregisteredValue {
  readonly unregistered: string | Dictionary | ListOp<string>;
}

/** Metadata that a usdc file holds with a type that USD does not register for its key, as a studio's own may be. */
export interface TypedField {
  /** As `fieldType` spells it. */
  readonly type: string;
  readonly value: FieldValue;
}

/** The fields that composition reads, under Sdf's names for them. */
export interface KnownFields {
  subLayers: readonly SubLayer[];
  layerRelocates: readonly Relocate[];
  defaultPrim: string;
  timeCodesPerSecond: number;
  framesPerSecond: number;
  expressionVariables: Dictionary;
  references: ListOp<Reference>;
  payload: ListOp<Reference>;
  inheritPaths: ListOp<string>;
  specializes: ListOp<string>;
  variantSetNames: ListOp<string>;
  variantSelection: ReadonlyMap<string, string>;
  relocates: readonly Relocate[];
  primOrder: readonly string[];
  propertyOrder: readonly string[];
  apiSchemas: ListOp<string>;
  active: boolean;
  instanceable: boolean;
  kind: string;
  permission: 'public' | 'private';
  clips: Dictionary;
  clipSets: ListOp<string>;
}

export type FieldValue =
  | Value
  | Block
  | KnownFields[keyof KnownFields]
  | ListOp<number>
  | ListOp<bigint>
  | UnregisteredValue
  | TypedField;

/** A spec's metadata by Sdf's field names: `documentation` for `doc`, `inheritPaths` for `inherits`. */
export type Fields = ReadonlyMap<string, FieldValue>;

export const NO_FIELDS: Fields = new Map();

/** Reads one of the fields that composition knows. */
export function field<K extends keyof KnownFields>(
  spec: { readonly metadata: Fields },
  key: K,
): KnownFields[K] | undefined {
  return spec.metadata.get(key) as KnownFields[K] | undefined;
}
