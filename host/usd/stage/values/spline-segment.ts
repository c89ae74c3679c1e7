import type { Knot, Spline } from '../../layer/spline.ts';

/** The value of a spline between two knots. */
export function segmentValue(
  from: Knot,
  to: Knot,
  time: number,
  curveType: Spline['curveType'],
): number | undefined {
  const span = to.time - from.time;
  const share = (time - from.time) / span;
  const end = to.preValue ?? to.value;
  switch (from.interpolation) {
    case 'none':
      return undefined;
    case 'held':
      return from.value;
    case 'linear':
      return from.value + share * (end - from.value);
    case 'curve': {
      const [lead, trail] =
        curveType === 'hermite'
          ? [1 / 3, 1 / 3]
          : forwardWidths(from.postTangent.width / span, to.preTangent.width / span);
      const [second, third] = [
        from.value + from.postTangent.slope * lead * span,
        end - to.preTangent.slope * trail * span,
      ];
      return bezier(from.value, second, third, end, parameterAt(lead, 1 - trail, share));
    }
  }
}

function bezier(a: number, b: number, c: number, d: number, t: number): number {
  const s = 1 - t;
  return s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d;
}

/** Where a curve from 0 to 1 that never turns back reaches `share`. */
function parameterAt(second: number, third: number, share: number): number {
  if (share <= 0 || share >= 1) return share;
  let [low, high] = [0, 1];
  while (high - low > Number.EPSILON) {
    const middle = (low + high) / 2;
    if (bezier(0, second, third, 1, middle) < share) low = middle;
    else high = middle;
  }
  return low;
}

/** How far short of standing still a shortened curve stops, as in OpenUSD. */
const MARGIN = 1e-5;

/**
 * Tangent widths, as shares of a segment, with which time runs forwards all along it. Widths that are too long
 * lie outside an ellipse, and are brought onto it in the same ratio.
 */
function forwardWidths(lead: number, trail: number): [number, number] {
  if ((lead <= 1 && trail <= 1) || lead * lead + trail * trail - 2 * (lead + trail) + lead * trail + 1 <= 0) {
    return [lead, trail];
  }
  const scale = (lead + trail + Math.sqrt(lead * trail)) / (lead * lead + trail * trail + lead * trail);
  return [Math.max(lead * scale - MARGIN, 0), Math.max(trail * scale - MARGIN, 0)];
}
