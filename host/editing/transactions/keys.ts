/** Keys on animated attributes. One layer's animation hides all weaker, so the rest of it is copied up. */

import { withSample } from '../../usd/data/property-specs.ts';
import { unanchored } from '../../usd/data/to-value.ts';
import type { LayerOffset } from '../../usd/layer/fields.ts';
import type { AttributeSpec } from '../../usd/layer/specs.ts';
import type { Extrapolation, Knot, Spline, Tangent } from '../../usd/layer/spline.ts';
import { BLOCK, type Block, force, type Value } from '../../usd/layer/values.ts';
import type { StageAttribute } from '../../usd/stage/types.ts';
import { mapAssets } from '../../usd/stage/values/stage-terms.ts';

/** `own`, the node's spec, with the attribute's composed animation and a key at `time`. */
export function withKey(
  own: AttributeSpec,
  attribute: StageAttribute,
  time: number,
  value: Value,
): AttributeSpec {
  const winner = attribute.explain(time).opinions.at(0);
  const spline = winner?.source === 'spline' && (winner.spec as AttributeSpec).spline;
  if (spline) return { ...own, spline: withKnot(retimed(spline, winner.offset), time, Number(value)) };

  const times = attribute.sampleTimes();
  const samples = force(own.timeSamples) ?? {
    times,
    values: times.map((each) => sampleOf(attribute, each)),
  };
  return { ...own, timeSamples: withSample(samples, time, value) };
}

function sampleOf(attribute: StageAttribute, time: number): Value | Block {
  const value = attribute.get(time);
  if (value === undefined) return BLOCK;
  return attribute.typeName.startsWith('asset') ? mapAssets(value, unanchored) : value;
}

/** The spline in the stage's time. */
function retimed(spline: Spline, { offset, scale }: LayerOffset): Spline {
  const at = (time: number): number => offset + scale * time;
  const tangent = (each: Tangent): Tangent => ({
    ...each,
    width: each.width * scale,
    slope: each.slope / scale,
  });
  const beyond = (each: Extrapolation): Extrapolation =>
    each.slope ? { ...each, slope: each.slope / scale } : each;
  const { loop, knots } = spline;
  return {
    ...spline,
    pre: beyond(spline.pre),
    post: beyond(spline.post),
    loop: loop && { ...loop, protoStart: at(loop.protoStart), protoEnd: at(loop.protoEnd) },
    knots: knots.map((knot) => ({
      ...knot,
      time: at(knot.time),
      preTangent: tangent(knot.preTangent),
      postTangent: tangent(knot.postTangent),
    })),
  };
}

/** A new knot is interpolated as the segment that it splits, with flat tangents a third of the way along. */
function withKnot(spline: Spline, time: number, value: number): Spline {
  const before = spline.knots.filter((knot) => knot.time < time);
  const after = spline.knots.filter((knot) => knot.time > time);
  const flat = (neighbour?: Knot): Tangent => ({
    width: Math.abs((neighbour?.time ?? time) - time) / 3,
    slope: 0,
  });
  const knot = spline.knots.find((each) => each.time === time) ?? {
    time,
    interpolation: (before.at(-1) ?? after.at(0))?.interpolation ?? 'linear',
    preTangent: flat(before.at(-1)),
    postTangent: flat(after.at(0)),
  };
  return { ...spline, knots: [...before, { ...knot, value }, ...after] };
}
