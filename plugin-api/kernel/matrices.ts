import type { Matrix4 } from '../contract/math/geometry.ts';

export const IDENTITY: Matrix4 = Object.freeze([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);

/** Whether a matrix does nothing but translate. */
export function isTranslation(m: Matrix4): boolean {
  for (let i = 0; i < 12; i++) if (m[i] !== (i % 5 === 0 ? 1 : 0)) return false;
  return m[15] === 1;
}

/** `a`, and then `b`. Each number is read once, since that is slow in a frozen array. */
export function product(a: Matrix4, b: Matrix4): Matrix4 {
  const result = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  // prettier-ignore
  const b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3],
    b4 = b[4], b5 = b[5], b6 = b[6], b7 = b[7],
    b8 = b[8], b9 = b[9], b10 = b[10], b11 = b[11],
    b12 = b[12], b13 = b[13], b14 = b[14], b15 = b[15];
  for (let i = 0; i < 16; i += 4) {
    const x = a[i];
    const y = a[i + 1];
    const z = a[i + 2];
    const w = a[i + 3];
    result[i] = x * b0 + y * b4 + z * b8 + w * b12;
    result[i + 1] = x * b1 + y * b5 + z * b9 + w * b13;
    result[i + 2] = x * b2 + y * b6 + z * b10 + w * b14;
    result[i + 3] = x * b3 + y * b7 + z * b11 + w * b15;
  }
  return result;
}
