const STEPS = 4096;
const COSINES = Float32Array.from({ length: STEPS + 1 }, (_, step) => Math.cos((2 * Math.PI * step) / STEPS));

/** The cosine of a share of a full turn, to six places. Each bounce needs several, and `Math.cos` is far slower. */
export function cosTurn(turn: number): number {
  const place = turn * STEPS;
  const step = (place | 0) & (STEPS - 1);
  return COSINES[step] + (COSINES[step + 1] - COSINES[step]) * (place - (place | 0));
}

export const sinTurn = (turn: number): number => cosTurn(turn + 0.75);
