import { roundToHalf } from '../../layer/half.ts';
import type { TimeSamples } from '../../layer/specs.ts';
import { type Scalar, valueType } from '../../layer/value-types.ts';
import { BLOCK, type Block, force, type Value } from '../../layer/values.ts';

/** The types of number that are interpolated, and how each is rounded. All others are held. */
export const ROUNDING: Partial<Record<Scalar, (value: number) => number>> = {
  half: roundToHalf,
  float: Math.fround,
  double: (value) => value,
  timecode: (value) => value,
};

/** The index of the last of some ascending times that is not after `time`, or 0 when they all are. */
export function indexAtOrBefore(times: readonly number[], time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function sampleAt({ times, values }: TimeSamples, time: number, typeName: string): Value | Block {
  return interpolateAt(times, (index) => force(values[index]), time, typeName);
}

/** The value at `time`, given those at some times. Before the first and after the last, it is held. */
export function interpolateAt(
  times: readonly number[],
  valueAt: (index: number) => Value | Block,
  time: number,
  typeName: string,
): Value | Block {
  const index = indexAtOrBefore(times, time);
  const before = valueAt(index);
  if (before === BLOCK || time <= times[index] || index === times.length - 1) return before;
  const type = valueType(typeName);
  const round = type && ROUNDING[type.scalar];
  const after = round ? valueAt(index + 1) : BLOCK;
  if (!round || after === BLOCK) return before;

  const share = (time - times[index]) / (times[index + 1] - times[index]);
  if (typeof before === 'number') return round(lerp(before, after as number, share));
  const [from, to] = [before, after] as (number[] | Float32Array | Float64Array)[];
  if (from.length !== to.length) return before;
  const blended = from.slice();
  if (type.shape === 'quaternion') {
    for (let start = 0; start < from.length; start += 4) slerp(blended, to, start, share);
  } else {
    for (let i = 0; i < from.length; i++) blended[i] = lerp(from[i], to[i], share);
  }
  // A typed array rounds its own elements, but knows nothing of halves.
  if (Array.isArray(blended) || type.scalar === 'half')
    blended.forEach((value, i) => (blended[i] = round(value)));
  return blended;
}

function lerp(from: number, to: number, share: number): number {
  return (1 - share) * from + share * to;
}

/** Turns the quaternion at `start` toward its counterpart in `to`, the short way round. */
function slerp(from: Record<number, number>, to: ArrayLike<number>, start: number, share: number): void {
  let cosine = 0;
  for (let i = start; i < start + 4; i++) cosine += from[i] * to[i];
  const angle = 1 - Math.abs(cosine) > 1e-5 ? Math.acos(Math.abs(cosine)) : 0;
  const weight = (part: number): number => (angle ? Math.sin(part * angle) / Math.sin(angle) : part);
  const [fromWeight, toWeight] = [weight(1 - share), cosine < 0 ? -weight(share) : weight(share)];
  for (let i = start; i < start + 4; i++) from[i] = fromWeight * from[i] + toWeight * to[i];
}
