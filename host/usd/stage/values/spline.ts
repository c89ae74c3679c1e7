import { isIdentityOffset, outerTime } from '../../composition/layer-offset.ts';
import type { LayerOffset } from '../../layer/fields.ts';
import type { Extrapolation, InnerLoop, Knot, Spline, Tangent } from '../../layer/spline.ts';
import { valueType } from '../../layer/value-types.ts';
import { indexAtOrBefore, ROUNDING } from './interpolation.ts';
import { segmentValue } from './spline-segment.ts';

/** A spline's knots with its inner loop written out. */
interface Curve {
  readonly spline: Spline;
  readonly knots: readonly Knot[];
  readonly times: readonly number[];
}

/** An inner loop is written out only this far to each side. */
const MOST_LOOPS = 10_000;

const curves = new WeakMap<Spline, Curve>();

/** The value of a spline, as OpenUSD's Ts library gives it. Undefined where it has none. */
export function evaluateSpline(spline: Spline, time: number, typeName: string): number | undefined {
  let curve = curves.get(spline);
  if (!curve) {
    const knots = spline.loop ? unrolled(spline.knots, spline.loop) : spline.knots;
    curves.set(spline, (curve = { spline, knots, times: knots.map((knot) => knot.time) }));
  }
  const value = curve.knots.length > 0 ? valueAt(curve, time) : undefined;
  const round = ROUNDING[valueType(typeName)?.scalar ?? 'double'];
  return value !== undefined && round ? round(value) : value;
}

/** The knots of the prototype repeat before and after it, in place of any that were authored there. */
function unrolled(knots: readonly Knot[], loop: InnerLoop): readonly Knot[] {
  const { protoStart, protoEnd, valueOffset } = loop;
  const prototype = knots.filter(({ time }) => time >= protoStart && time < protoEnd);
  if (prototype[0]?.time !== protoStart || (loop.preLoops <= 0 && loop.postLoops <= 0)) return knots;
  const [before, after] = [loop.preLoops, loop.postLoops].map((count) =>
    Math.min(Math.max(count, 0), MOST_LOOPS),
  );
  const echo = (knot: Knot, turn: number): Knot => ({
    ...knot,
    time: knot.time + turn * (protoEnd - protoStart),
    value: knot.value + turn * valueOffset,
    preValue: knot.preValue === undefined ? undefined : knot.preValue + turn * valueOffset,
  });
  const turns = Array.from({ length: before + after + 1 }, (_, i) => i - before);
  const looped = turns.flatMap((turn) => prototype.map((knot) => echo(knot, turn)));
  const closing = echo(prototype[0], after + 1);
  // Where the spline's own last knot stands there too, the loop leads up to its echo, and the curve then jumps.
  const own = knots[knots.length - 1];
  const last =
    own.time === closing.time && own.value !== closing.value
      ? { ...own, preValue: closing.preValue ?? closing.value, preTangent: closing.preTangent }
      : closing;
  return [
    ...knots.filter(({ time }) => time < looped[0].time),
    ...looped,
    last,
    ...knots.filter(({ time }) => time > last.time),
  ];
}

function valueAt(curve: Curve, time: number): number | undefined {
  const { spline, knots } = curve;
  const [first, last] = [knots[0], knots[knots.length - 1]];
  if (time >= first.time && time < last.time) return valueWithin(curve, time);
  const isBefore = time < first.time;
  const { mode, slope = 0 } = isBefore ? spline.pre : spline.post;
  const [edge, value] = isBefore ? [first, first.preValue ?? first.value] : [last, last.value];
  switch (mode) {
    case 'none':
      return undefined;
    case 'held':
      return value;
    case 'sloped':
      return value + slope * (time - edge.time);
    case 'linear':
      return value + edgeSlope(knots, isBefore) * (time - edge.time);
    default:
      return knots.length > 1 ? valueInLoop(curve, mode, time) : value;
  }
}

function valueWithin({ spline, knots, times }: Curve, time: number): number | undefined {
  const index = indexAtOrBefore(times, time);
  const [from, to] = [knots[index], knots[index + 1]];
  return to ? segmentValue(from, to, time, spline.curveType) : from.value;
}

/** The slope with which the curve leaves its first or last knot. */
function edgeSlope(knots: readonly Knot[], isFirst: boolean): number {
  if (knots.length < 2) return 0;
  const [from, to] = isFirst ? knots : knots.slice(-2);
  if ((isFirst ? from : to).preValue !== undefined) return 0;
  if (from.interpolation === 'curve') return isFirst ? from.postTangent.slope : to.preTangent.slope;
  return from.interpolation === 'linear'
    ? ((to.preValue ?? to.value) - from.value) / (to.time - from.time)
    : 0;
}

function valueInLoop(curve: Curve, mode: Extrapolation['mode'], time: number): number | undefined {
  const { knots } = curve;
  const [first, last] = [knots[0], knots[knots.length - 1]];
  const span = last.time - first.time;
  const turns = Math.floor((time - first.time) / span);
  const phase = time - turns * span - first.time;
  if (mode === 'oscillate' && turns % 2 !== 0) return valueJustBefore(curve, last.time - phase);
  const value = valueWithin(curve, first.time + phase);
  const rise = last.value - (first.preValue ?? first.value);
  return mode === 'repeat' && value !== undefined ? value + turns * rise : value;
}

/** Where the curve runs backwards, a jump at a knot is met from its other side. */
function valueJustBefore(curve: Curve, time: number): number | undefined {
  const index = indexAtOrBefore(curve.times, time);
  if (index === 0 || curve.times[index] !== time) return valueWithin(curve, time);
  return segmentValue(curve.knots[index - 1], curve.knots[index], time, curve.spline.curveType);
}

/** The same curve in the time of a layer's user. */
export function offsetSpline(spline: Spline, offset: LayerOffset): Spline {
  if (isIdentityOffset(offset)) return spline;
  const { scale } = offset;
  const { loop } = spline;
  const tangent = (own: Tangent): Tangent => ({ ...own, width: own.width * scale, slope: own.slope / scale });
  const beyond = (own: Extrapolation): Extrapolation =>
    own.slope ? { ...own, slope: own.slope / scale } : own;
  return {
    ...spline,
    pre: beyond(spline.pre),
    post: beyond(spline.post),
    loop: loop && {
      ...loop,
      protoStart: outerTime(offset, loop.protoStart),
      protoEnd: outerTime(offset, loop.protoEnd),
    },
    knots: spline.knots.map((knot) => ({
      ...knot,
      time: outerTime(offset, knot.time),
      preTangent: tangent(knot.preTangent),
      postTangent: tangent(knot.postTangent),
    })),
  };
}
