import { roundToHalf } from '../../layer/half.ts';
import type { Extrapolation, InnerLoop, Knot, Spline, Tangent } from '../../layer/spline.ts';
import { valueType } from '../../layer/value-types.ts';
import * as Char from './characters.ts';
import { readNumber } from './read-numbers.ts';
import { readDictionary } from './read-value.ts';
import type { Scanner } from './scanner.ts';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Rounds a number to the attribute's precision. */
type Rounding = (value: number) => number;

const ROUNDINGS: Record<string, Rounding | undefined> = {
  double: Number,
  timecode: Number,
  float: Math.fround,
  half: roundToHalf,
};

const FLAT: Tangent = { width: 0, slope: 0 };

export function readSpline(scanner: Scanner, typeName: string): Spline {
  const round =
    ROUNDINGS[valueType(typeName)?.plainName ?? ''] ??
    scanner.fail(`a spline needs an attribute of type double, float, half or timecode, not ${typeName}`);
  const spline: Mutable<Spline> = {
    curveType: 'bezier',
    pre: { mode: 'held' },
    post: { mode: 'held' },
    knots: [],
  };
  const knots = new Map<number, Knot>();
  scanner.list(Char.OPEN_BRACE, Char.CLOSE_BRACE, 'spline', () => {
    if (!Char.isLetter(scanner.peek())) {
      const knot = readKnot(scanner, round);
      if (!knots.has(knot.time)) knots.set(knot.time, knot);
      return;
    }
    const word = scanner.choice(['bezier', 'hermite', 'pre', 'post', 'loop']);
    if (word === 'bezier' || word === 'hermite') {
      spline.curveType = word;
      return;
    }
    scanner.expect(Char.COLON, `after '${word}'`);
    if (word === 'loop') spline.loop = readLoop(scanner);
    else spline[word] = readExtrapolation(scanner);
  });
  return { ...spline, knots: [...knots.values()].sort((a, b) => a.time - b.time) };
}

function readNumbers(scanner: Scanner, count: number): number[] {
  const start = scanner.at;
  const numbers: number[] = [];
  scanner.list(Char.OPEN_PAREN, Char.CLOSE_PAREN, 'tuple', () => numbers.push(readNumber(scanner)));
  return numbers.length === count ? numbers : scanner.fail(`expected ${count} numbers here`, start);
}

function readLoop(scanner: Scanner): InnerLoop {
  const start = scanner.at;
  const [protoStart, protoEnd, preLoops, postLoops, valueOffset] = readNumbers(scanner, 5);
  if (![preLoops, postLoops].every(Number.isInteger))
    scanner.fail('the numbers of loops must be whole', start);
  return {
    protoStart,
    protoEnd,
    preLoops: Math.max(preLoops, 0),
    postLoops: Math.max(postLoops, 0),
    valueOffset,
  };
}

function readExtrapolation(scanner: Scanner): Extrapolation {
  const mode = scanner.choice(['none', 'held', 'linear', 'sloped', 'loop']);
  if (mode === 'loop') return { mode: scanner.choice(['repeat', 'reset', 'oscillate']) };
  return mode === 'sloped' ? { mode, slope: readNumbers(scanner, 1)[0] } : { mode };
}

/** Reads `time: [preValue &] value; pre (tangent); post interpolation (tangent); { customData }`. */
function readKnot(scanner: Scanner, round: Rounding): Knot {
  const start = scanner.at;
  const time = readNumber(scanner);
  if (!Number.isFinite(time)) scanner.fail("a knot's time must be finite", start);
  scanner.expect(Char.COLON, "after the knot's time");
  const value = round(readNumber(scanner));
  const knot: Mutable<Knot> = { time, value, interpolation: 'held', preTangent: FLAT, postTangent: FLAT };
  if (scanner.take(Char.AMPERSAND)) {
    knot.preValue = value;
    knot.value = round(readNumber(scanner));
  }
  if (![value, knot.value].every(Number.isFinite)) scanner.fail("a knot's value must be finite", start);
  for (let isFirst = true; scanner.take(Char.SEMICOLON); isFirst = false) {
    if (!isFirst && scanner.peek() !== Char.OPEN_BRACE && !Char.isLetter(scanner.peek())) break;
    if (scanner.peek() === Char.OPEN_BRACE) {
      knot.customData = readDictionary(scanner);
    } else if (scanner.choice(['pre', 'post']) === 'pre') {
      knot.preTangent = readTangent(scanner, round);
    } else {
      knot.interpolation = scanner.choice(['none', 'held', 'linear', 'curve']);
      if (scanner.peek() === Char.OPEN_PAREN) knot.postTangent = readTangent(scanner, round);
    }
  }
  return knot;
}

/** Reads `([width,] slope [, algorithm])`. */
function readTangent(scanner: Scanner, round: Rounding): Tangent {
  scanner.requireSpace();
  const start = scanner.at;
  const numbers: number[] = [];
  let algorithm: Tangent['algorithm'];
  scanner.list(Char.OPEN_PAREN, Char.CLOSE_PAREN, 'tangent', () => {
    if (Char.isLetter(scanner.peek())) algorithm = scanner.choice(['custom', 'autoEase']);
    else numbers.push(readNumber(scanner));
  });
  if (numbers.length < 1 || numbers.length > 2) scanner.fail('a tangent is (slope) or (width, slope)', start);
  const [width, slope] = numbers.length === 2 ? numbers : [0, numbers[0]];
  if (!(width >= 0)) scanner.fail("a tangent's width cannot be negative", start);
  return { width, slope: round(slope), ...(algorithm && { algorithm }) };
}
