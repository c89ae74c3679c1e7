import { roundToHalf } from '../../layer/half.ts';
import type { Scalar } from '../../layer/value-types.ts';

export function formatDouble(value: number): string {
  if (Math.abs(value) < 1e15) return Object.is(value, -0) ? '-0' : String(value);
  if (Number.isFinite(value)) return value.toExponential().replace('+', '');
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}

/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The decimal of the fewest digits, from `fewest` on, that `round` takes back to `value`. */
function shortest(value: number, round: (value: number) => number, fewest: number): number {
  if (!Number.isFinite(value) || value === 0) return value;
  const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
  for (let digits = fewest; ; digits++) {
    const scale = POWERS_OF_TEN[digits - wholeDigits];
    const decimal = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (round(decimal) === value) return decimal;
  }
}

/** As short as it can be and still read back as the same number of its precision. */
export function formatNumber(value: number, scalar: Scalar): string {
  if (scalar === 'float') return formatDouble(shortest(Math.fround(value), Math.fround, 6));
  if (scalar === 'half') return formatDouble(shortest(roundToHalf(value), roundToHalf, 3));
  return formatDouble(value);
}

const ESCAPES: Record<string, string | undefined> = { '\\': '\\\\', '\r': '\\r', '\t': '\\t', '\n': '\n' };

/** Control characters, and bytes that are not UTF-8. */
const NEEDS_ESCAPE = /[\\\p{Cc}\udc80-\udcff]/gu;

function escape(character: string): string {
  const code = character.charCodeAt(0);
  if (code >= 0x80 && code <= 0xff) return character;
  return ESCAPES[character] ?? `\\x${(code & 0xff).toString(16).padStart(2, '0')}`;
}

export function quote(text: string): string {
  if (!/[^\w :./-]/.test(text)) return `"${text}"`;
  const mark = text.includes('"') && !text.includes("'") ? "'" : '"';
  const marks = text.includes('\n') ? mark.repeat(3) : mark;
  return marks + text.replace(NEEDS_ESCAPE, escape).replaceAll(mark, `\\${mark}`) + marks;
}

export function quoteAssetPath(path: string): string {
  return path.includes('@') ? `@@@${path.replaceAll('@@@', '\\@@@')}@@@` : `@${path}@`;
}
