/**
 * How USD values are held in memory. A value does not know its type: the attribute or the dictionary entry
 * that holds it does. Values are never changed in place, so layers and stages share them freely.
 *
 * | USD type                                  | One value              | An array                          |
 * | ----------------------------------------- | ---------------------- | --------------------------------- |
 * | bool                                      | boolean                | Uint8Array                        |
 * | uchar, int, uint                          | number                 | Uint8Array, Int32Array, Uint32Array |
 * | int64, uint64                             | bigint                 | BigInt64Array, BigUint64Array     |
 * | half, float                               | number, rounded to fit | Float32Array                      |
 * | double, timecode                          | number                 | Float64Array                      |
 * | vectors, matrices (by rows), quaternions  | number[]               | their component's array, flat     |
 * | string, token, pathExpression             | string                 | string[]                          |
 * | asset                                     | AssetPath              | AssetPath[]                       |
 *
 * Quaternions are real part first, as usda writes them.
 */
export type Value =
  | boolean
  | number
  | bigint
  | string
  | AssetPath
  | readonly number[]
  | NumericArray
  | readonly string[]
  | readonly AssetPath[]
  | Dictionary;

export type NumericArray =
  Uint8Array | Int32Array | Uint32Array | BigInt64Array | BigUint64Array | Float32Array | Float64Array;

export interface AssetPath {
  /** As authored. */
  readonly assetPath: string;
  /** The identifier of the layer that authored it. The stage adds this to the values that it resolves. */
  readonly anchor?: string;
}

export interface TypedValue {
  /** As usda spells it: `float3[]`, `token`, `dictionary`. */
  readonly type: string;
  readonly value: Value;
}

export type Dictionary = ReadonlyMap<string, TypedValue>;

/** The opinion that an attribute has no value: `None` in usda. */
export const BLOCK = Symbol('None');
export type Block = typeof BLOCK;

/** A value that stays in its file's bytes until somebody asks for it. */
export class Deferred<T> {
  #decode: (() => T) | undefined;
  #value: T | undefined;

  constructor(decode: () => T) {
    this.#decode = decode;
  }

  get value(): T {
    if (this.#decode) {
      this.#value = this.#decode();
      this.#decode = undefined;
    }
    return this.#value as T;
  }
}

export type Lazy<T> = T | Deferred<T>;

/** The value itself, decoded now if it was deferred. */
export function force<T>(lazy: Lazy<T>): T {
  return lazy instanceof Deferred ? lazy.value : lazy;
}
