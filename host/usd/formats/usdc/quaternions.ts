/** usdc stores a quaternion's real part last, and the model holds it first. Both of these work in place. */

interface Components {
  readonly length: number;
  [index: number]: number;
}

export function moveRealPartsFirst(values: Components): void {
  for (let at = 0; at < values.length; at += 4) {
    const real = values[at + 3];
    for (let i = 3; i > 0; i--) values[at + i] = values[at + i - 1];
    values[at] = real;
  }
}

export function moveRealPartsLast(values: Components): void {
  for (let at = 0; at < values.length; at += 4) {
    const real = values[at];
    for (let i = 0; i < 3; i++) values[at + i] = values[at + i + 1];
    values[at + 3] = real;
  }
}
