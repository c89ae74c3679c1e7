/** IEEE 754 numbers of 16 bits. */

const INFINITY_BITS = 0x7c00;
const NAN_BITS = 0x7e00;
const SIGN_BIT = 0x8000;

export function halfFromBits(bits: number): number {
  const sign = bits & SIGN_BIT ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return (sign * (exponent === 0 ? fraction * 2 : fraction + 0x400) * (1 << exponent)) / (1 << 25);
}

/** Rounds to a float and then to the nearest half, ties to even, as OpenUSD does. */
export function halfToBits(value: number): number {
  if (Number.isNaN(value)) return NAN_BITS;
  const sign = value < 0 || Object.is(value, -0) ? SIGN_BIT : 0;
  const size = Math.abs(Math.fround(value));
  if (size >= 65520) return sign | INFINITY_BITS;
  const exponent = Math.max(Math.floor(Math.log2(size)), -14);
  const steps = size * 2 ** (10 - exponent);
  const rounded = steps % 2 === 0.5 ? Math.floor(steps) : Math.round(steps);
  return sign | (((exponent + 14) << 10) + rounded);
}

export function roundToHalf(value: number): number {
  return halfFromBits(halfToBits(value));
}
