import type { Dictionary } from './values.ts';

/** An animation curve, as OpenUSD's Ts library defines it. */
export interface Spline {
  readonly curveType: 'bezier' | 'hermite';
  readonly pre: Extrapolation;
  readonly post: Extrapolation;
  readonly loop?: InnerLoop;
  /** In ascending order of time. */
  readonly knots: readonly Knot[];
}

export interface Extrapolation {
  readonly mode: 'none' | 'held' | 'linear' | 'sloped' | 'repeat' | 'reset' | 'oscillate';
  readonly slope?: number;
}

export interface InnerLoop {
  readonly protoStart: number;
  readonly protoEnd: number;
  readonly preLoops: number;
  readonly postLoops: number;
  readonly valueOffset: number;
}

export interface Tangent {
  readonly width: number;
  readonly slope: number;
  readonly algorithm?: 'custom' | 'autoEase';
}

export interface Knot {
  readonly time: number;
  readonly value: number;
  /** The value just before `time`, where the curve jumps. */
  readonly preValue?: number;
  /** How the segment that starts here is interpolated. */
  readonly interpolation: 'none' | 'held' | 'linear' | 'curve';
  readonly preTangent: Tangent;
  readonly postTangent: Tangent;
  readonly customData?: Dictionary;
}
