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

  function readLength(field: number): number {
    let length = field;
    for (let more = field === LONG; more && from < input.length; more = input[from++] === 255)
      length += input[from];
    return length;
  }

  while (from < input.length) {
    const token = input[from++];
    const literals = readLength(token >> 4);
    if (from + literals > input.length || to + literals > output.length) return undefined;
    copy(input, from, output, to, literals);
    from += literals;
    to += literals;
    if (from === input.length) break;

    const distance = input[from] | (input[from + 1] << 8);
    from += 2;
    const end = to + readLength(token & LONG) + SHORTEST_MATCH;
    if (from > input.length || distance === 0 || distance > to || end > output.length) return undefined;
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, count: number): void {
  if (count >= BULK_COPY) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

export function compressBlock(input: Uint8Array): Uint8Array {
  const output = new Uint8Array(input.length + Math.ceil(input.length / 255) + 16);
  let to = 0;

  function writeLength(length: number): void {
    for (let rest = length - LONG; rest >= 0; rest -= 255) output[to++] = Math.min(rest, 255);
  }

  function writeLiterals(start: number, end: number, matchLength: number): void {
    output[to++] = (Math.min(end - start, LONG) << 4) | Math.min(matchLength, LONG);
    writeLength(end - start);
    copy(input, start, output, to, end - start);
    to += end - start;
  }

  const wordAt = (at: number): number =>
    input[at] | (input[at + 1] << 8) | (input[at + 2] << 16) | (input[at + 3] << 24);
  const hashBits = Math.min(16, 32 - Math.clz32(input.length | 1));
  const lastSeen = new Int32Array(1 << hashBits);
  let written = 0;
  for (let at = 1; at <= input.length - LAST_MATCH_MARGIN;) {
    const word = wordAt(at);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - hashBits);
    const earlier = lastSeen[slot];
    lastSeen[slot] = at;
    if (at - earlier > FARTHEST_MATCH || wordAt(earlier) !== word) {
      at += 1 + ((at - written) >> 6); // Hurry through data that does not compress.
      continue;
    }
    const distance = at - earlier;
    let end = at + SHORTEST_MATCH;
    while (end < input.length - LAST_LITERALS && input[end] === input[end - distance]) end++;
    writeLiterals(written, at, end - at - SHORTEST_MATCH);
    output[to++] = distance;
    output[to++] = distance >> 8;
    writeLength(end - at - SHORTEST_MATCH);
    written = at = end;
  }
  writeLiterals(written, input.length, 0);
  return output.subarray(0, to);
}
