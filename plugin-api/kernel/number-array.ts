import type { NumberArray, TypedArray } from '../contract/prims/values.ts';

const typedArrayPrototype = Object.getPrototypeOf(Int8Array.prototype) as Float64Array;
const KINDS = [
  Float32Array,
  Float64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  Uint8Array,
  Uint8ClampedArray,
  Uint16Array,
  Uint32Array,
];

/** Keeps the constructor, which every instance exposes, from sharing an array that its caller can still change. */
const KEY = Symbol('NumberArray');

export let unwrapNumbers: (array: NumberArray) => TypedArray;
/** As `unwrapNumbers`, but a derived array is not kept. What it gives is good only until the next call. */
export let peekNumbers: (array: NumberArray) => TypedArray;
/** Whether some data is a `NumberArray`. */
export let isNumberArray: (value: unknown) => value is NumberArray;

/** Numbers that can be worked out from others. */
interface Derivation {
  readonly length: number;
  write(into: Float64Array): void;
}

/** Larger arrays are not worked out here, since it stays allocated. */
const MOST_SCRATCH = 2 ** 21;
let scratch = new Float64Array(0);

export class SealedNumberArray implements NumberArray {
  #data: TypedArray | undefined;
  #derivation: Derivation | undefined;
  readonly length: number;

  constructor(key: symbol, source: TypedArray | Derivation) {
    if (key !== KEY) throw new TypeError('make a NumberArray with numbers()');
    if (ArrayBuffer.isView(source)) this.#data = source;
    else this.#derivation = source;
    this.length = source.length;
    Object.freeze(this);
  }

  at(index: number): number {
    return (this.#data ?? this.#kept())[index];
  }

  toArray(start?: number, end?: number): number[] {
    // `Array.from` goes through an iterator, at several times the cost.
    const part = this.#kept().subarray(start, end);
    const copy: number[] = [];
    for (let i = 0; i < part.length; i++) copy.push(part[i]);
    return copy;
  }

  to<T extends TypedArray>(kind: new (length: number) => T): T {
    const copy = new kind(this.length);
    this.copyInto(copy);
    return copy;
  }

  copyInto(target: TypedArray, offset = 0): void {
    // The target's own `set` could be anything, and must never see the data.
    typedArrayPrototype.set.call(target, this.#peek(), offset);
  }

  #kept(): TypedArray {
    if (this.#data) return this.#data;
    const data = new Float64Array(this.length);
    this.#derivation?.write(data);
    this.#derivation = undefined;
    return (this.#data = data);
  }

  #peek(): TypedArray {
    if (!this.#derivation || this.length > MOST_SCRATCH) return this.#kept();
    if (scratch.length < this.length) scratch = new Float64Array(Math.min(this.length * 2, MOST_SCRATCH));
    const data = scratch.subarray(0, this.length);
    this.#derivation.write(data);
    return data;
  }

  static {
    unwrapNumbers = (array) => (array as SealedNumberArray).#kept();
    peekNumbers = (array) => (array as SealedNumberArray).#peek();
    isNumberArray = (value): value is NumberArray =>
      typeof value === 'object' && value !== null && #data in value;
  }
}

/** Copies numbers into a `NumberArray`. A typed array keeps its precision; a plain one becomes float64. */
export function numbers(values: TypedArray | readonly number[]): NumberArray {
  const Kind: new (values: ArrayLike<number>) => TypedArray =
    KINDS.find((kind) => values instanceof kind) ?? Float64Array;
  return new SealedNumberArray(
    KEY,
    new Kind(Array.isArray(values) || ArrayBuffer.isView(values) ? values : []),
  );
}

/**
 * Numbers that take no memory until somebody reads them one by one. To copy them is to work them out again, which for
 * the matrices of a million instances is quicker than to find room for them. `write` must not peek at another array.
 */
export function deriveNumbers(length: number, write: Derivation['write']): NumberArray {
  return new SealedNumberArray(KEY, { length, write });
}

const shared = new WeakMap<TypedArray, NumberArray>();

/** Wraps the host's own array without a copy. One array always gives the same wrapper. */
export function shareNumbers(data: TypedArray): NumberArray {
  let array = shared.get(data);
  if (!array) shared.set(data, (array = new SealedNumberArray(KEY, data)));
  return array;
}
