/** Numbers, which are most of a large file. */

import type { ValueType } from '../../layer/value-types.ts';
import * as Char from './characters.ts';
import type { NumberCollector } from './number-collector.ts';
import type { Scanner } from './scanner.ts';
import { POWERS_OF_TEN } from './write-literals.ts';

export function startsNumber(byte: number): boolean {
  return Char.isDigit(byte) || byte === Char.MINUS || byte === Char.DOT;
}

const NOT_PLAIN = -1;

/**
 * Puts the plain decimal at `start`, such as `-12.5`, in `values[index]`, and returns its end. One division of two
 * exact doubles rounds correctly; a number that needs more is `NOT_PLAIN`.
 */
function scanDecimal(bytes: Uint8Array, start: number, values: Float64Array, index: number): number {
  const first = bytes[start] === Char.MINUS ? start + 1 : start;
  let at = first;
  let digits = 0;
  let byte = bytes[at];
  for (; Char.isDigit(byte); byte = bytes[++at]) digits = digits * 10 + (byte - Char.ZERO);
  if (at === first) return NOT_PLAIN;
  let decimals = 0;
  if (byte === Char.DOT) {
    for (byte = bytes[++at]; Char.isDigit(byte); byte = bytes[++at], decimals++)
      digits = digits * 10 + (byte - Char.ZERO);
  }
  if (Char.isLetter(byte) || digits > Number.MAX_SAFE_INTEGER || decimals >= POWERS_OF_TEN.length)
    return NOT_PLAIN;
  values[index] = (first === start ? digits : -digits) / POWERS_OF_TEN[decimals];
  return at;
}

const single = new Float64Array(1);

export function readNumber(scanner: Scanner): number {
  const end = scanDecimal(scanner.bytes, scanner.at, single, 0);
  if (end === NOT_PLAIN) return readRareNumber(scanner);
  scanner.moveTo(end);
  return single[0];
}

function readRareNumber(scanner: Scanner): number {
  if (scanner.takeWord('inf')) return Infinity;
  if (scanner.takeWord('-inf')) return -Infinity;
  if (scanner.takeWord('nan')) return NaN;
  const { bytes, at: start } = scanner;
  let text = '';
  for (
    let at = start;
    startsNumber(bytes[at]) || bytes[at] === Char.PLUS || Char.isExponentMark(bytes[at]);
    at++
  ) {
    text += String.fromCharCode(bytes[at]);
  }
  const value = startsNumber(bytes[start]) ? Number(text) : NaN;
  if (Number.isNaN(value)) scanner.expected('a number');
  scanner.moveTo(start + text.length);
  return value;
}

/**
 * A shortcut through the elements of an array, for as long as they are laid out as OpenUSD writes them:
 * `(1, 2.5, 3), `. It stops before the first that is not, or that ends the array, and tells how many it took.
 */
export function skimElements(
  scanner: Scanner,
  { scalar, shape, size }: ValueType,
  numbers: NumberCollector,
): number {
  const isInteger = scalar === 'int';
  if (shape === 'matrix' || !(isInteger || scalar === 'float' || scalar === 'double')) return 0;
  const { bytes } = scanner;
  const { values } = numbers;
  const opener = size > 1 ? 1 : 0;
  const before = numbers.count;
  let { at } = scanner;
  elements: while (numbers.count + size <= values.length) {
    if (opener && bytes[at] !== Char.OPEN_PAREN) break;
    at += opener;
    for (let i = 0; i < size; i++) {
      const index = numbers.count + i;
      at = scanDecimal(bytes, at, values, index);
      if (at === NOT_PLAIN || (isInteger && (values[index] | 0) !== values[index])) break elements;
      if (opener && i === size - 1 && bytes[at++] !== Char.CLOSE_PAREN) break elements;
      if (bytes[at] !== Char.COMMA || bytes[at + 1] !== Char.SPACE) break elements;
      at += 2;
    }
    if (bytes[at] !== Char.OPEN_PAREN && !startsNumber(bytes[at])) break;
    numbers.count += size;
    scanner.at = at;
  }
  return (numbers.count - before) / size;
}
