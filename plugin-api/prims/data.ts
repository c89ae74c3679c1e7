import type { Asset } from './asset.ts';
import type { NumberArray, TypedArray } from './number-array.ts';
import type { PathSet } from './path-set.ts';

/**
 * What a prim holds; all of it is immutable. One vector, matrix or quaternion is a plain array of numbers, and
 * an array of numbers or of such tuples is a `NumberArray`.
 */
export type Data = boolean | number | string | NumberArray | Asset | PathSet | readonly Data[] | DataRecord;

/** Named data. A locator reaches into it. */
export interface DataRecord {
  readonly [name: string]: Data | undefined;
}

/** `T` as a plugin may write it: a typed array serves for a `NumberArray`. The host keeps a copy. */
export type Input<T> = Data extends T
  ? DataInput
  : T extends NumberArray
    ? NumberArray | TypedArray | readonly number[]
    : T extends boolean | number | string | Asset | PathSet | undefined
      ? T
      : { readonly [K in keyof T]: Input<T[K]> };

/** Any `Data`, as a plugin may write it. */
export type DataInput =
  Data | TypedArray | readonly DataInput[] | { readonly [name: string]: DataInput | undefined };

/** Whether data has names beneath it. */
export function isRecord(data: unknown): data is DataRecord {
  if (typeof data !== 'object' || data === null) return false;
  const prototype: unknown = Object.getPrototypeOf(data);
  return prototype === Object.prototype || prototype === null;
}

/** A frozen record of the entries that have a value. Names such as `constructor` and `__proto__` are safe. */
export function recordOf<T>(
  entries: readonly (readonly [string, T | undefined])[],
): Readonly<Record<string, T>> {
  const record: Record<string, T> = {};
  for (const [name, value] of entries) {
    if (value === undefined) continue;
    if (name in record) Object.defineProperty(record, name, { value, enumerable: true, configurable: true });
    else record[name] = value;
  }
  return Object.freeze(record);
}
