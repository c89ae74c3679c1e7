import type { Extrapolation, Knot, Spline, Tangent } from '../../layer/spline.ts';
import type { Scalar } from '../../layer/value-types.ts';
import type { TextWriter } from './text-writer.ts';
import { formatDouble, formatNumber } from './write-literals.ts';
import { writeDictionary } from './write-value.ts';

export function writeSpline(out: TextWriter, spline: Spline, scalar: Scalar): void {
  const { curveType, knots, loop } = spline;

  function formatTangent({ width, slope, algorithm }: Tangent): string {
    const parts = [curveType === 'bezier' && formatDouble(width), formatNumber(slope, scalar), algorithm];
    return `(${parts.filter(Boolean).join(', ')})`;
  }

  function writeKnot(knot: Knot, previous?: Knot): void {
    const { time, preValue, value, interpolation, preTangent, postTangent, customData } = knot;
    const values = (preValue === undefined ? [value] : [preValue, value]).map((each) =>
      formatNumber(each, scalar),
    );
    out.line(`${formatDouble(time)}: ${values.join(' & ')}`);
    if (previous?.interpolation === 'curve' || !isFlat(preTangent))
      out.write(`; pre ${formatTangent(preTangent)}`);
    out.write(`; post ${interpolation}`);
    if (interpolation === 'curve' || !isFlat(postTangent)) out.write(` ${formatTangent(postTangent)}`);
    if (customData?.size) {
      out.write('; ');
      writeDictionary(out, customData);
    }
    out.write(',');
  }

  out.block('{}', () => {
    if (curveType === 'hermite' || knots.some((knot) => knot.interpolation === 'curve'))
      out.line(`${curveType},`);
    for (const side of ['pre', 'post'] as const) {
      if (spline[side].mode !== 'held') out.line(`${side}: ${formatExtrapolation(spline[side])},`);
    }
    if (loop) {
      const numbers = [loop.protoStart, loop.protoEnd, loop.preLoops, loop.postLoops, loop.valueOffset];
      out.line(`loop: (${numbers.map(formatDouble).join(', ')}),`);
    }
    knots.forEach((knot, i) => writeKnot(knot, knots[i - 1]));
  });
}

function isFlat({ width, slope, algorithm }: Tangent): boolean {
  return width === 0 && slope === 0 && !algorithm;
}

function formatExtrapolation({ mode, slope = 0 }: Extrapolation): string {
  if (mode === 'sloped') return `sloped(${formatDouble(slope)})`;
  return ['repeat', 'reset', 'oscillate'].includes(mode) ? `loop ${mode}` : mode;
}
