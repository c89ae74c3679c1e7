/** LZ4's block format: runs of literal bytes, each followed by a copy of earlier output. */

const SHORTEST_MATCH = 4;
const FARTHEST_MATCH = 0xffff;
/** The format ends in literals, so that decoders can copy past a match without checks. */
const LAST_LITERALS = 5;
const LAST_MATCH_MARGIN = 12;
/** A length field of this value goes on in the following bytes. */
const LONG = 15;
/** Below this, a loop copies faster than a call does. */
const BULK_COPY = 64;

/** No block unpacks to more than this many times its size. */
export const LZ4_MAX_RATIO = 255;

/** Unpacks into the start of `output`, and returns the size. Undefined for damaged data, or when it does not fit. */
export function decompressBlock(input: Uint8Array, output: Uint8Array): number | undefined {
  let from = 0;
  let to = 0;
  while (from < input.length) {
    const token = input[from++];
    const literals = readLength(input, from, token >> 4);
    from += lengthSize(literals);
    if (from + literals > input.length || to + literals > output.length) return undefined;
    copy(input, from, output, to, literals);
    from += literals;
    to += literals;
    if (from === input.length) break;

    const distance = input[from] | (input[from + 1] << 8);
    const length = readLength(input, from + 2, token & LONG);
    from += 2 + lengthSize(length);
    const end = to + length + SHORTEST_MATCH;
    if (from > input.length || distance === 0 || distance > to || end > output.length) return undefined;
    repeat(output, to, end, distance);
    to = end;
  }
  return to;
}

/** Fills a range with what lies `distance` before each byte, which may be in that range itself. */
function repeat(output: Uint8Array, to: number, end: number, distance: number): void {
  const from = to - distance;
  if (end - to < BULK_COPY) for (; to < end; to++) output[to] = output[to - distance];
  // Each round doubles what there is to copy.
  else for (; to < end; to += to - from) output.copyWithin(to, from, Math.min(to, from + end - to));
}

function readLength(input: Uint8Array, start: number, field: number): number {
  if (field < LONG) return field;
  let at = start;
  while (input[at] === 255) at++;
  return LONG + (at - start) * 255 + (input[at] ?? 0);
}

/** The bytes that a length takes, besides its field. */
function lengthSize(length: number): number {
  return length < LONG ? 0 : 1 + Math.floor((length - LONG) / 255);
}

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, count: number): void {
  if (count >= BULK_COPY) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

export function compressBlock(input: Uint8Array): Uint8Array {
  const output = new Uint8Array(input.length + Math.ceil(input.length / 255) + 16);
  const words = new DataView(input.buffer, input.byteOffset, input.length);
  const hashBits = Math.min(16, 32 - Math.clz32(input.length | 1));
  const lastSeen = new Int32Array(1 << hashBits);
  let written = 0;
  let to = 0;
  for (let at = 1; at <= input.length - LAST_MATCH_MARGIN;) {
    const word = words.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - hashBits);
    const distance = at - lastSeen[slot];
    lastSeen[slot] = at;
    if (distance > FARTHEST_MATCH || words.getInt32(at - distance, true) !== word) {
      at += 1 + ((at - written) >> 6); // Hurry through data that does not compress.
      continue;
    }
    let end = at + SHORTEST_MATCH;
    while (end < input.length - LAST_LITERALS && input[end] === input[end - distance]) end++;
    const length = end - at - SHORTEST_MATCH;
    output[to] = Math.min(length, LONG);
    to = writeLiterals(output, to, input, written, at);
    output[to++] = distance;
    output[to++] = distance >> 8;
    to = writeLength(output, to, length);
    written = at = end;
  }
  return output.subarray(0, writeLiterals(output, to, input, written, input.length));
}

/** Fills in the upper field of the byte at `to`, and returns where the literals end. */
function writeLiterals(
  output: Uint8Array,
  to: number,
  input: Uint8Array,
  start: number,
  end: number,
): number {
  output[to] |= Math.min(end - start, LONG) << 4;
  const first = writeLength(output, to + 1, end - start);
  copy(input, start, output, first, end - start);
  return first + end - start;
}

function writeLength(output: Uint8Array, start: number, length: number): number {
  let to = start;
  for (let rest = length - LONG; rest >= 0; rest -= 255) output[to++] = Math.min(rest, 255);
  return to;
}
