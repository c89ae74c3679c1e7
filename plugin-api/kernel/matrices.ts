import type { Matrix4 } from '../contract/math/geometry.ts';

export const IDENTITY: Matrix4 = Object.freeze([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);

/** `a`, and then `b`. */
export function product(a: Matrix4, b: Matrix4): Matrix4 {
  const result: number[] = [];
  for (let i = 0; i < 16; i += 4) {
    for (let j = 0; j < 4; j++) {
      result.push(a[i] * b[j] + a[i + 1] * b[j + 4] + a[i + 2] * b[j + 8] + a[i + 3] * b[j + 12]);
    }
  }
  return result;
}
