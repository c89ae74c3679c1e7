/** A spline's bytes: two of flags, slopes and loops, the knots; then, apart, the knots' custom data by time. */

import type { Extrapolation, Knot, Spline, Tangent } from '../../layer/spline.ts';
import type { Scalar } from '../../layer/value-types.ts';
import type { Dictionary } from '../../layer/values.ts';
import type { ByteReader } from '../byte-reader.ts';
import { ByteWriter } from '../byte-writer.ts';
import { readComponent } from './read-values.ts';
import { writeComponent } from './write-values.ts';

const PRECISIONS = ['double', 'double', 'float', 'half'] as const;
const EXTRAPOLATIONS = ['none', 'held', 'linear', 'sloped', 'repeat', 'reset', 'oscillate'] as const;
const INTERPOLATIONS = ['none', 'held', 'linear', 'curve'] as const;
const ALGORITHMS = [undefined, 'custom', 'autoEase'] as const;

const IS_TIME_VALUED = 0x40;
const IS_HERMITE = 0x80;
const HAS_LOOP = 0x40;
const IS_DUAL_VALUED = 1;

export function hasTangentAlgorithms({ knots }: Spline): boolean {
  return knots.some((knot) => knot.preTangent.algorithm ?? knot.postTangent.algorithm);
}

export function readSpline(reader: ByteReader, readDictionary: () => Dictionary): Spline {
  const size = reader.int64();
  const start = reader.skip(size);
  const customData = new Map(reader.list(() => [reader.float64(), readDictionary()]));
  if (size === 0) return { curveType: 'bezier', pre: { mode: 'held' }, post: { mode: 'held' }, knots: [] };

  const [header, modes] = reader.seek(start).bytes(2);
  const version = header & 0xf;
  if (version !== 1 && version !== 2) reader.fail(`a spline of version ${version} cannot be read`, start);
  const isHermite = (header & IS_HERMITE) !== 0;
  const readValue = (): number => readComponent(reader, PRECISIONS[(header >> 4) & 3]);

  function readExtrapolation(code: number): Extrapolation {
    const mode = EXTRAPOLATIONS[code] ?? reader.fail("this spline's extrapolation is damaged", start);
    return mode === 'sloped' ? { mode, slope: reader.float64() } : { mode };
  }

  function readKnot(): Knot {
    const [flags, time, value] = [reader.uint8(), reader.float64(), readValue()];
    const preValue = flags & IS_DUAL_VALUED ? { preValue: readValue() } : {};
    const widths = isHermite ? [0, 0] : [reader.float64(), reader.float64()];
    const slopes = [readValue(), readValue()];
    const algorithms = version > 1 ? reader.uint8() : 0;
    const [preTangent, postTangent] = [0, 1].map((side): Tangent => {
      const algorithm = ALGORITHMS[(algorithms >> (side * 4)) & 0xf];
      return { width: widths[side], slope: slopes[side], ...(algorithm && { algorithm }) };
    });
    const knot = {
      time,
      value,
      ...preValue,
      interpolation: INTERPOLATIONS[(flags >> 1) & 3],
      preTangent,
      postTangent,
    };
    return customData.has(time) ? { ...knot, customData: customData.get(time) } : knot;
  }

  return {
    curveType: isHermite ? 'hermite' : 'bezier',
    pre: readExtrapolation(modes & 7),
    post: readExtrapolation((modes >> 3) & 7),
    ...((modes & HAS_LOOP) !== 0 && {
      loop: {
        protoStart: reader.float64(),
        protoEnd: reader.float64(),
        preLoops: reader.int32(),
        postLoops: reader.int32(),
        valueOffset: reader.float64(),
      },
    }),
    knots: reader.at < start + size ? reader.items(reader.uint32(), readKnot) : [],
  };
}

export function writeSpline(
  out: ByteWriter,
  spline: Spline,
  scalar: Scalar,
  writeDictionary: (dictionary: Dictionary) => void,
): void {
  const bytes = splineBytes(spline, scalar);
  out.uint64(bytes.length);
  out.bytes(bytes);
  out.list(
    spline.knots.filter((knot) => knot.customData?.size),
    (knot) => {
      out.float64(knot.time);
      writeDictionary(knot.customData as Dictionary);
    },
  );
}

function splineBytes(spline: Spline, scalar: Scalar): Uint8Array {
  const { curveType, pre, post, loop, knots } = spline;
  const out = new ByteWriter();
  const version = hasTangentAlgorithms(spline) ? 2 : 1;
  const precision = scalar === 'float' || scalar === 'half' ? scalar : 'double';
  const flags = (scalar === 'timecode' ? IS_TIME_VALUED : 0) | (curveType === 'hermite' ? IS_HERMITE : 0);
  out.uint8(version | (PRECISIONS.lastIndexOf(precision) << 4) | flags);
  out.uint8(
    EXTRAPOLATIONS.indexOf(pre.mode) | (EXTRAPOLATIONS.indexOf(post.mode) << 3) | (loop ? HAS_LOOP : 0),
  );
  for (const { mode, slope = 0 } of [pre, post]) if (mode === 'sloped') out.float64(slope);
  if (loop) {
    out.float64(loop.protoStart);
    out.float64(loop.protoEnd);
    out.uint32(loop.preLoops);
    out.uint32(loop.postLoops);
    out.float64(loop.valueOffset);
  }
  out.uint32(knots.length);
  for (const { time, value, preValue, interpolation, preTangent, postTangent } of knots) {
    const tangents = [preTangent, postTangent];
    out.uint8((preValue === undefined ? 0 : IS_DUAL_VALUED) | (INTERPOLATIONS.indexOf(interpolation) << 1));
    out.float64(time);
    writeComponent(out, value, precision);
    if (preValue !== undefined) writeComponent(out, preValue, precision);
    if (curveType === 'bezier') for (const { width } of tangents) out.float64(width);
    for (const { slope } of tangents) writeComponent(out, slope, precision);
    if (version > 1)
      out.uint8(ALGORITHMS.indexOf(preTangent.algorithm) | (ALGORITHMS.indexOf(postTangent.algorithm) << 4));
  }
  return out.written;
}
