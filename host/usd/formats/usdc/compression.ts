/**
 * The two ways in which usdc packs data. Bytes are LZ4 blocks. Integers are first turned into differences: the
 * commonest difference, then two bits for each that tell its width (0 for the commonest), then the others.
 */

import { LIMITS } from '../../limits.ts';
import type { ByteReader } from '../byte-reader.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { compressBlock, decompressBlock, LZ4_MAX_RATIO } from './lz4.ts';

function requireWithinLimit(reader: ByteReader, size: number): void {
  if (!(size >= 0 && size <= LIMITS.unpackedBytes)) {
    reader.fail(`this data claims ${size} bytes, and the limit is ${LIMITS.unpackedBytes}`);
  }
}

/** Reads data that unpacks to between `least` and `most` bytes. */
export function readCompressed(reader: ByteReader, least: number, most = least): Uint8Array {
  const size = reader.int64();
  const start = reader.at;
  const fail = (): never => reader.fail('the compressed data here is damaged', start);
  reader.require(size);
  requireWithinLimit(reader, least);
  if (least > size * LZ4_MAX_RATIO) fail();
  const output = new Uint8Array(Math.min(most, size * LZ4_MAX_RATIO, LIMITS.unpackedBytes));
  const blockCount = reader.uint8();
  const blocks =
    blockCount === 0
      ? [reader.bytes(size - 1)]
      : reader.items(blockCount, () => reader.bytes(reader.int32()));
  let length = 0;
  for (const block of blocks) length += decompressBlock(block, output.subarray(length)) ?? fail();
  return length < least ? fail() : output.subarray(0, length);
}

export function writeCompressed(out: ByteWriter, bytes: Uint8Array): void {
  const block = compressBlock(bytes);
  out.uint64(block.length + 1);
  out.uint8(0);
  out.bytes(block);
}

/** Unpacks the differences of `count` integers of `width` bytes, and checks that all are there. */
function readDifferences(reader: ByteReader, count: number, width: 4 | 8): DataView {
  const start = reader.at;
  requireWithinLimit(reader, count * width);
  const header = count === 0 ? 0 : width + Math.ceil(count / 4);
  const bytes = readCompressed(reader, header, header + count * width);
  let size = header;
  for (let i = 0; i < count; i++) size += (((1 << widthCode(bytes[width + (i >> 2)], i)) >> 1) * width) / 4;
  if (size > bytes.length) reader.fail('the compressed integers here are damaged', start);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function widthCode(byte: number, index: number): number {
  return (byte >> ((index & 3) * 2)) & 3;
}

export function readIntegers(reader: ByteReader, count: number): Int32Array {
  const view = readDifferences(reader, count, 4);
  const integers = new Int32Array(count);
  const commonest = count === 0 ? 0 : view.getInt32(0, true);
  let at = 4 + Math.ceil(count / 4);
  for (let i = 0, value = 0; i < count; i++) {
    const code = widthCode(view.getUint8(4 + (i >> 2)), i);
    let difference = commonest;
    if (code === 1) difference = view.getInt8(at);
    else if (code === 2) difference = view.getInt16(at, true);
    else if (code === 3) difference = view.getInt32(at, true);
    at += (1 << code) >> 1;
    integers[i] = value = (value + difference) | 0;
  }
  return integers;
}

export function readBigIntegers(reader: ByteReader, count: number): BigInt64Array {
  const view = readDifferences(reader, count, 8);
  const integers = new BigInt64Array(count);
  let at = 8 + Math.ceil(count / 4);
  for (let i = 0; i < count; i++) {
    const code = widthCode(view.getUint8(8 + (i >> 2)), i);
    let difference: bigint;
    if (code === 1) difference = BigInt(view.getInt16(at, true));
    else if (code === 2) difference = BigInt(view.getInt32(at, true));
    else difference = view.getBigInt64(code === 0 ? 0 : at, true);
    at += code === 0 ? 0 : 1 << code;
    integers[i] = (i === 0 ? 0n : integers[i - 1]) + difference;
  }
  return integers;
}

/** Any choice is valid, so a sample serves. */
function commonestDifference(integers: ArrayLike<number>): number {
  const counts = new Map<number, number>();
  let [commonest, most] = [0, 0];
  for (let i = 1, step = (integers.length >> 8) | 1; i < integers.length; i += step) {
    const difference = (integers[i] - integers[i - 1]) | 0;
    const count = (counts.get(difference) ?? 0) + 1;
    counts.set(difference, count);
    if (count > most) [commonest, most] = [difference, count];
  }
  return commonest;
}

export function writeIntegers(out: ByteWriter, integers: ArrayLike<number>): void {
  const count = integers.length;
  let at = 4 + Math.ceil(count / 4);
  const bytes = new Uint8Array(at + count * 4);
  const view = new DataView(bytes.buffer);
  const commonest = commonestDifference(integers);
  view.setInt32(0, commonest, true);
  for (let i = 0, previous = 0; i < count; previous = integers[i++]) {
    const difference = (integers[i] - previous) | 0;
    if (difference === commonest) continue;
    let code = 3;
    if (difference >= -0x80 && difference < 0x80) code = 1;
    else if (difference >= -0x8000 && difference < 0x8000) code = 2;
    bytes[4 + (i >> 2)] |= code << ((i & 3) * 2);
    // A narrow number is the start of the wide one, whose rest the next overwrites.
    view.setInt32(at, difference, true);
    at += 1 << (code - 1);
  }
  writeCompressed(out, bytes.subarray(0, count === 0 ? 0 : at));
}
