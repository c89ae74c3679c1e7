import { arrayOf } from '../../layer/array-edit.ts';
import { roundToHalf } from '../../layer/half.ts';
import { isIdentifier } from '../../layer/path-syntax.ts';
import {
  ARRAY_OF,
  arrayType,
  isNumeric,
  type Scalar,
  type ValueType,
  valueType,
} from '../../layer/value-types.ts';
import type { AssetPath, Dictionary, TypedValue, Value } from '../../layer/values.ts';
import * as Char from './characters.ts';
import { NumberCollector } from './number-collector.ts';
import { readAssetPath, readString } from './read-literals.ts';
import { readNumber, skimElements, startsNumber } from './read-numbers.ts';
import type { Scanner } from './scanner.ts';

const RANGES = {
  uchar: [0, 0xff],
  int: [-0x80000000, 0x7fffffff],
  uint: [0, 0xffffffff],
} as const;

const BOOLEANS = new Map([
  ...['true', 'yes', '1'].map((word) => [word, 1] as const),
  ...['false', 'no', '0'].map((word) => [word, 0] as const),
]);

const QUOTED_NUMBERS = new Map([
  ['inf', Infinity],
  ['-inf', -Infinity],
  ['nan', NaN],
]);

/** Reads a type's name with its `[]`, whether or not USD knows it. */
export function readTypeName(scanner: Scanner): string {
  const start = scanner.at;
  const name = scanner.word(Char.COLON);
  if (!valueType(name) && !name.split('::').every(isIdentifier)) scanner.expected('a type name', start);
  const isArray = scanner.take(Char.OPEN_BRACKET);
  if (isArray) scanner.expect(Char.CLOSE_BRACKET);
  scanner.requireSpace();
  return isArray ? (arrayType(name)?.name ?? `${name}[]`) : name;
}

export function readValue(scanner: Scanner, typeName: string): Value {
  if (typeName === 'dictionary') return readDictionary(scanner);
  const type = valueType(typeName) ?? scanner.fail(`'${typeName}' is not a type that USD knows`);
  return readTypedValue(scanner, type);
}

export function readTypedValue(scanner: Scanner, type: ValueType): Value {
  if (type.isArray !== (scanner.peek() === Char.OPEN_BRACKET)) {
    if (type.isArray) scanner.expected(`'[' to open a value of type ${type.name}`);
    scanner.fail(`a value of type ${type.name} cannot be an array: is the type meant to be ${type.name}[]?`);
  }
  return type.isArray ? readArray(scanner, type) : readSingle(scanner, type);
}

function readSingle(scanner: Scanner, type: ValueType): Value {
  const { scalar } = type;
  if (scalar === 'int64' || scalar === 'uint64') return readBigInteger(scanner, scalar);
  if (scalar === 'asset') return readAsset(scanner);
  if (scalar === 'opaque') scanner.fail(`an attribute of type ${type.name} cannot have a value`);
  if (!isNumeric(scalar)) return readString(scanner);
  if (type.size === 1) return scalar === 'bool' ? readBoolean(scanner) === 1 : readComponent(scanner, scalar);
  components.start(Float64Array);
  readElement(scanner, type);
  const tuple: number[] = [];
  for (let i = 0; i < type.size; i++) tuple.push(components.values[i]);
  // An array that has grown by `push` holds spare room.
  return tuple.slice();
}

export function readDictionary(scanner: Scanner): Dictionary {
  const dictionary = new Map<string, TypedValue>();
  scanner.statements(Char.OPEN_BRACE, Char.CLOSE_BRACE, 'dictionary', () => {
    const typeName = readTypeName(scanner);
    const key = Char.isQuote(scanner.peek())
      ? readString(scanner)
      : scanner.word() || scanner.expected('a key');
    scanner.expect(Char.EQUALS, `after the key '${key}'`);
    const value = readValue(scanner, typeName);
    // A dictionary holds bare values, which have no role.
    dictionary.set(key, { type: valueType(typeName)?.plainName ?? typeName, value });
  });
  return dictionary;
}

function readAsset(scanner: Scanner): AssetPath {
  const start = scanner.at;
  if (!Char.isQuote(scanner.peek())) return { assetPath: readAssetPath(scanner) };
  const assetPath = readString(scanner);
  return /\p{Cc}/u.test(assetPath)
    ? scanner.fail('an asset path cannot hold a control character', start)
    : { assetPath };
}

function readBoolean(scanner: Scanner): number {
  const start = scanner.at;
  if (startsNumber(scanner.peek())) return readNumber(scanner) === 0 ? 0 : 1;
  const word = Char.isQuote(scanner.peek()) ? readString(scanner) : scanner.word();
  return BOOLEANS.get(word.toLowerCase()) ?? scanner.expected('true or false', start);
}

function readBigInteger(scanner: Scanner, scalar: 'int64' | 'uint64'): bigint {
  const start = scanner.at;
  const number = readNumber(scanner);
  const digits = Number.isSafeInteger(number)
    ? null
    : /^-?\d+(?![\d.eE])/.exec(scanner.text(start, scanner.at));
  if (Number.isFinite(number)) {
    const value = BigInt(digits?.[0] ?? Math.trunc(number));
    if (value === (scalar === 'int64' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value))) return value;
  }
  return scanner.fail(`this number is out of range for ${scalar}`, start);
}

function readInteger(scanner: Scanner, scalar: keyof typeof RANGES): number {
  const start = scanner.at;
  const value = Math.trunc(readNumber(scanner)) + 0; // Adding 0 makes 0 of -0.
  const range = RANGES[scalar];
  return value >= range[0] && value <= range[1]
    ? value
    : scanner.fail(`${value} is out of range for ${scalar}`, start);
}

function readReal(scanner: Scanner): number {
  const start = scanner.at;
  if (!Char.isQuote(scanner.peek())) return readNumber(scanner);
  return QUOTED_NUMBERS.get(readString(scanner)) ?? scanner.expected('a number', start);
}

function readComponent(scanner: Scanner, scalar: Scalar): number {
  switch (scalar) {
    case 'float':
      return Math.fround(readReal(scanner));
    case 'int':
    case 'uint':
    case 'uchar':
      return readInteger(scanner, scalar);
    case 'half':
      return roundToHalf(readReal(scanner));
    case 'bool':
      return readBoolean(scanner);
    default:
      return readReal(scanner);
  }
}

const components = new NumberCollector();

function readElement(scanner: Scanner, type: ValueType): void {
  if (type.size === 1) components.push(readComponent(scanner, type.scalar));
  else if (type.shape === 'matrix') readTuple(scanner, type, Math.sqrt(type.size), true);
  else readTuple(scanner, type, type.size, false);
}

function readTuple(scanner: Scanner, type: ValueType, length: number, ofRows: boolean): void {
  if (scanner.peek() !== Char.OPEN_PAREN) scanner.expected(`'(' to open a value of type ${type.name}`);
  const opening = scanner.open(Char.OPEN_PAREN);
  let count = 0;
  do {
    if (ofRows) readTuple(scanner, type, length, false);
    else components.push(readComponent(scanner, type.scalar));
    count++;
  } while (scanner.hasNextItem(Char.CLOSE_PAREN));
  scanner.close(Char.CLOSE_PAREN, 'tuple', opening);
  if (count !== length) scanner.fail(`${type.name} needs ${length} values here, not ${count}`, opening);
}

function readArray(scanner: Scanner, type: ValueType): Value {
  const { scalar } = type;
  if (!isNumeric(scalar) || scalar === 'int64' || scalar === 'uint64') {
    const items: Value[] = [];
    readRows(scanner, type, () => {
      items.push(readSingle(scanner, type));
      return 1;
    });
    return arrayOf(items, scalar);
  }
  components.start(ARRAY_OF[scalar]);
  readRows(scanner, type, readElements);
  return components.finish();
}

function readElements(scanner: Scanner, type: ValueType): number {
  const skimmed = skimElements(scanner, type, components);
  readElement(scanner, type);
  return skimmed + 1;
}

type Shape = number | string;

/**
 * Reads `[...]`, and gives its shape. `read` takes one element or more, and tells how many. As in OpenUSD, an array
 * may hold rows of one shape, whose elements simply run on.
 */
function readRows(
  scanner: Scanner,
  type: ValueType,
  read: (scanner: Scanner, type: ValueType) => number,
): Shape {
  const opening = scanner.open(Char.OPEN_BRACKET);
  let count = 0;
  let rowShape: Shape = 0;
  if (scanner.peek() === Char.OPEN_BRACKET) {
    scanner.descend();
    do {
      const start = scanner.at;
      const shape = readRows(scanner, type, read);
      if (shape === 0 || shape !== (rowShape ||= shape))
        scanner.fail('the rows of an array must be alike, and not empty', start);
      count++;
    } while (scanner.hasNextItem(Char.CLOSE_BRACKET));
    scanner.ascend();
  } else if (scanner.peek() !== Char.CLOSE_BRACKET) {
    do count += read(scanner, type);
    while (scanner.hasNextItem(Char.CLOSE_BRACKET));
  }
  scanner.close(Char.CLOSE_BRACKET, 'array', opening);
  return rowShape ? `${count} of ${rowShape}` : count;
}

/** Reads `[item, item]`. */
export function readItems<T>(scanner: Scanner, readItem: (scanner: Scanner) => T): T[] {
  const items: T[] = [];
  scanner.list(Char.OPEN_BRACKET, Char.CLOSE_BRACKET, 'array', () => items.push(readItem(scanner)));
  return items;
}
