/** Writes the values that an attribute may have. */

import { halfToBits } from '../../layer/half.ts';
import { ARRAY_OF, isNumeric, type Scalar, type ValueType } from '../../layer/value-types.ts';
import type { AssetPath, NumericArray, Value } from '../../layer/values.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { writeIntegers } from './compression.ts';
import {
  CRATE_TYPES,
  createRep,
  IS_ARRAY,
  IS_COMPRESSED,
  IS_INLINED,
  type Rep,
  repTag,
  SINCE,
} from './crate-format.ts';
import type { CrateWriter } from './crate-writer.ts';
import { moveRealPartsLast } from './quaternions.ts';

const TYPE_CODES = new Map(
  CRATE_TYPES.flatMap((name, code) => [[name, code] as const, [`${name}[]`, code | IS_ARRAY] as const]),
);

/** Undefined for a type that usdc cannot hold. */
export function typeTag(name: string): number | undefined {
  return TYPE_CODES.get(name);
}

export function writeComponent(out: ByteWriter, value: number, scalar: Scalar): void {
  if (scalar === 'float') out.float32(value);
  else if (scalar === 'double' || scalar === 'timecode') out.float64(value);
  else if (scalar === 'half') out.uint16(halfToBits(value));
  else if (scalar === 'uchar' || scalar === 'bool') out.uint8(value);
  else out.uint32(value);
}

const word = new DataView(new ArrayBuffer(4));

/** The components of a value of any type. */
type Items = NumericArray | readonly (number | bigint | string | AssetPath)[];

/** Shorter arrays of integers are not worth the time. */
const SHORTEST_TO_COMPRESS = 64;

const SHORTEST_TO_REMEMBER = 64;

export class ValueWriter {
  /** A flattened stage shares each array among many prims. */
  readonly #arrays = new Map<Value, Rep>();

  constructor(private readonly out: CrateWriter) {}

  write(value: Value, type: ValueType): Rep {
    const { out } = this;
    const { scalar } = type;
    const tag = typeTag(type.plainName) as number;
    if (scalar === 'timecode' || scalar === 'pathExpression') out.requireVersion(SINCE[scalar]);
    // A short array is found again by its bytes sooner than by its identity.
    if (type.isArray && (value as Items).length < SHORTEST_TO_REMEMBER)
      return this.#array(value as Items, type, tag);
    if (type.isArray) {
      let rep = this.#arrays.get(value);
      if (rep === undefined || (repTag(rep) & ~IS_COMPRESSED) !== tag)
        this.#arrays.set(value, (rep = this.#array(value as Items, type, tag)));
      return rep;
    }
    const bits = type.size === 1 ? this.#inlinedSingle(value, scalar) : inlinedTuple(value as number[], type);
    if (bits !== undefined) return createRep(tag | IS_INLINED, bits >>> 0);
    const start = out.length;
    this.#items((type.size === 1 ? [value] : value) as Items, type);
    return out.share(tag, start);
  }

  #inlinedSingle(value: Value, scalar: Scalar): number | undefined {
    switch (scalar) {
      case 'token':
        return this.out.token(value as string);
      case 'string':
        return this.out.string(value as string);
      case 'asset':
        return this.out.token((value as AssetPath).assetPath);
      case 'bool':
      case 'uchar':
      case 'int':
      case 'uint':
        return Number(value);
      case 'half':
        return halfToBits(value as number);
      case 'float':
      case 'double':
        word.setFloat32(0, value as number);
        return scalar === 'float' || word.getFloat32(0) === value ? word.getUint32(0) : undefined;
      default:
        return undefined;
    }
  }

  #array(items: Items, type: ValueType, tag: number): Rep {
    const { out } = this;
    if (items.length === 0) return createRep(tag, 0);
    const compresses =
      (type.plainName === 'int[]' || type.plainName === 'uint[]') && items.length >= SHORTEST_TO_COMPRESS;
    out.align(8); // OpenUSD uses aligned arrays in place.
    const start = out.length;
    out.uint64(items.length / type.size);
    if (compresses) writeIntegers(out, items as Int32Array);
    else this.#items(items, type);
    return out.share(compresses ? tag | IS_COMPRESSED : tag, start);
  }

  #items(items: Items, { scalar, shape }: ValueType): void {
    const { out } = this;
    if (!isNumeric(scalar)) {
      for (const item of items as (string | AssetPath)[]) {
        const text = typeof item === 'string' ? item : item.assetPath;
        out.uint32(scalar === 'token' ? out.token(text) : out.string(text));
      }
    } else if (scalar === 'int64' || scalar === 'uint64') {
      for (const item of items as BigInt64Array) out.bigInt64(BigInt(item));
    } else if (
      items.length > 64 &&
      shape !== 'quaternion' &&
      scalar !== 'half' &&
      items instanceof ARRAY_OF[scalar]
    ) {
      out.bytes(items);
    } else {
      const numbers = shape === 'quaternion' ? new Float64Array(items as number[]) : (items as number[]);
      if (shape === 'quaternion') moveRealPartsLast(numbers);
      for (let i = 0; i < numbers.length; i++) writeComponent(out, numbers[i], scalar);
    }
  }
}

/** A vector of small integers, or a matrix with only those on its diagonal, fits in a byte for each. */
function inlinedTuple(
  components: readonly number[],
  { plainName, shape, size }: ValueType,
): number | undefined {
  if (plainName === 'half2') return halfToBits(components[0]) | (halfToBits(components[1]) << 16);
  if (shape === 'quaternion') return undefined;
  const stride = shape === 'matrix' ? Math.sqrt(size) + 1 : 1;
  let bits = 0;
  for (let i = 0; i < size; i++) {
    const byte = i % stride === 0 ? (components[i] << 24) >> 24 : 0;
    if (!Object.is(byte, components[i])) return undefined;
    bits |= (byte & 0xff) << ((i / stride) * 8);
  }
  return bits;
}
