/** Values of no known type, which are kept as text, in the one spelling that OpenUSD gives them. */

import type { ListOp, UnregisteredValue } from '../../layer/fields.ts';
import * as Char from './characters.ts';
import { type ListPart, RESERVED_WORDS } from './keywords.ts';
import { withListPart } from './read-lists.ts';
import { readAssetPath, readPath, readString } from './read-literals.ts';
import { readNumber, startsNumber } from './read-numbers.ts';
import { readDictionary } from './read-value.ts';
import type { Scanner } from './scanner.ts';
import { formatDouble, quote, quoteAssetPath } from './write-literals.ts';

export function readUnregistered(
  scanner: Scanner,
  part: ListPart,
  before?: UnregisteredValue,
): UnregisteredValue {
  const isNone = scanner.takeWord('None');
  if (part === 'explicit') {
    if (isNone) return { unregistered: 'None' };
    return {
      unregistered: scanner.peek() === Char.OPEN_BRACE ? readDictionary(scanner) : readAnyValue(scanner),
    };
  }
  const items = isNone ? [] : [readSequence(scanner, Char.OPEN_BRACKET, Char.CLOSE_BRACKET, false)];
  const list = before?.unregistered ?? {};
  // An edit does not apply to a plain value.
  if (typeof list === 'string' || list instanceof Map) return { unregistered: list };
  return { unregistered: withListPart(list as ListOp<string>, part, items) };
}

export function readAnyValue(scanner: Scanner): string {
  if (scanner.peek() === Char.OPEN_ANGLE) return `<${readPath(scanner)}>`;
  if (scanner.peek() !== Char.OPEN_BRACKET) return readElement(scanner);
  return `[${readSequence(scanner, Char.OPEN_BRACKET, Char.CLOSE_BRACKET, true)}]`;
}

function readSequence(scanner: Scanner, opener: number, closer: number, mayBeEmpty: boolean): string {
  const start = scanner.at;
  const items: string[] = [];
  scanner.descend();
  scanner.list(opener, closer, 'list', () => {
    const isNestedArray = opener === Char.OPEN_BRACKET && scanner.peek() === opener;
    items.push(isNestedArray ? `[${readSequence(scanner, opener, closer, false)}]` : readElement(scanner));
  });
  scanner.ascend();
  return items.length > 0 || mayBeEmpty ? items.join(', ') : scanner.fail('this list cannot be empty', start);
}

function readElement(scanner: Scanner): string {
  const { at: start } = scanner;
  const first = scanner.peek();
  if (first === Char.OPEN_PAREN) return `(${readSequence(scanner, first, Char.CLOSE_PAREN, false)})`;
  if (Char.isQuote(first)) return quote(readString(scanner));
  if (first === Char.AT) return quoteAssetPath(readAssetPath(scanner));
  if (startsNumber(first)) {
    const number = readNumber(scanner);
    const text = scanner.text(start, scanner.tokenEnd);
    return /^-?[1-9]\d*$/.test(text) && Math.abs(number) <= 2 ** 64 ? text : formatDouble(number);
  }
  const word = scanner.word();
  return word && !RESERVED_WORDS.has(word) ? word : scanner.expected('a value', start);
}
