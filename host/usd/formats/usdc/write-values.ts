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
  SHORTEST_COMPRESSED_ARRAY,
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

type Numbers = ArrayLike<number>;

/** Writes each distinct list of numbers once. */
export class ValueWriter {
  readonly #byHash = new Map<number, { numbers: Numbers; rep: Rep }>();

  constructor(private readonly out: CrateWriter) {}

  write(value: Value, type: ValueType): Rep {
    const { out } = this;
    const { scalar } = type;
    const tag = typeTag(type.plainName) as number;
    if (scalar === 'timecode' || scalar === 'pathExpression') out.requireVersion(SINCE[scalar]);
    if (type.isArray) return this.#array(value as NumericArray | readonly string[], type, tag);
    const bits = type.size === 1 ? this.#inlinedSingle(value, scalar) : inlinedTuple(value as number[], type);
    if (bits !== undefined) return createRep(tag | IS_INLINED, bits >>> 0);
    if (scalar === 'int64' || scalar === 'uint64') {
      const rep = createRep(tag, out.length);
      out.bigInt64(BigInt(value as bigint));
      return rep;
    }
    const single = typeof value === 'string' ? out.string(value) : value;
    const numbers = (type.size === 1 ? [single] : value) as number[];
    return this.once(numbers, tag, () => this.#components(numbers, type));
  }

  /** Refers to `numbers`, which `write` stores unless the same were stored with this tag before. */
  once(numbers: Numbers, tag: number, write: () => void): Rep {
    let hash = tag + numbers.length;
    for (let i = 0, step = 1 + (numbers.length >> 5); i < numbers.length; i += step) {
      hash = (Math.imul(hash, 0x01000193) + ((numbers[i] * 4099) | 0)) >> 1;
    }
    const known = this.#byHash.get(hash);
    if (known && repTag(known.rep) === tag && areSame(known.numbers, numbers)) return known.rep;
    // OpenUSD uses aligned arrays in place.
    if (tag & IS_ARRAY) this.out.align(8);
    const rep = createRep(tag, this.out.length);
    write();
    this.#byHash.set(hash, { numbers, rep });
    return rep;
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

  #array(items: NumericArray | readonly (string | AssetPath)[], type: ValueType, tag: number): Rep {
    const { out } = this;
    const { scalar, size } = type;
    if (items.length === 0) return createRep(tag, 0);
    if (scalar === 'int64' || scalar === 'uint64') {
      const rep = createRep(tag, out.length);
      out.list(items as BigInt64Array, (item) => out.bigInt64(item));
      return rep;
    }
    const indexOf = (item: string | AssetPath): number =>
      scalar === 'token'
        ? out.token(item as string)
        : out.string(typeof item === 'string' ? item : item.assetPath);
    const numbers = isNumeric(scalar) ? (items as Numbers) : (items as string[]).map(indexOf);
    const compresses =
      (scalar === 'int' || scalar === 'uint') && size === 1 && items.length >= SHORTEST_COMPRESSED_ARRAY;
    return this.once(numbers, compresses ? tag | IS_COMPRESSED : tag, () => {
      out.uint64(numbers.length / size);
      if (compresses) writeIntegers(out, numbers);
      else this.#components(numbers, type);
    });
  }

  #components(numbers: Numbers, { scalar, shape }: ValueType): void {
    let stored = numbers;
    if (shape === 'quaternion') moveRealPartsLast((stored = new Float64Array(numbers)));
    const isAsStored =
      stored.length > 64 && isNumeric(scalar) && scalar !== 'half' && stored instanceof ARRAY_OF[scalar];
    if (isAsStored) this.out.bytes(stored as Float32Array);
    else for (let i = 0; i < stored.length; i++) writeComponent(this.out, stored[i], scalar);
  }
}

function areSame(a: Numbers, b: Numbers): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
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
