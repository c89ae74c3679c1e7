/** The colour spaces that USD names, and the conversions between them. */

import { mat4, type Matrix4, type Vec3 } from 'footlight/plugin-api';
import { type Curve, decoderOf, encoderOf, isLinear, LINEAR, SRGB } from './curves.ts';

/** The x and y of red, green, blue and white, in the order of OpenEXR's `chromaticities`. */
export type Chromaticities = readonly number[];

/** Plain data. */
export interface ColorSpace {
  readonly name: string;
  /** Absent for data, which is never converted. */
  readonly chromaticities?: Chromaticities;
  readonly curve: Curve;
}

const D65 = [0.3127, 0.329];
const ACES_WHITE = [0.32168, 0.33767];
const REC709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65];
const REC2020 = [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65];
const P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, ...D65];
const ADOBE = [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, ...D65];
const AP0 = [0.7347, 0.2653, 0, 1, 0.0001, -0.077, ...ACES_WHITE];
const AP1 = [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, ...ACES_WHITE];
const XYZ = [1, 0, 0, 1, 0, 0, ...D65];

const power = (gamma: number): Curve => ({ gamma, linearBias: 0 });

/** After USD's name come those of MaterialX and of the ACES configurations for OpenColorIO. */
const TABLE: readonly (readonly [Chromaticities | undefined, Curve, name: string, ...aliases: string[]])[] = [
  [
    REC709,
    LINEAR,
    'lin_rec709_scene',
    'lin_srgb',
    'Linear Rec.709 (sRGB)',
    'Utility - Linear - sRGB',
    'Utility - Linear - Rec.709',
    'scene-linear Rec.709-sRGB',
  ],
  [AP1, LINEAR, 'lin_ap1_scene', 'ACEScg', 'ACES - ACEScg'],
  [AP0, LINEAR, 'lin_ap0_scene', 'ACES2065-1', 'ACES - ACES2065-1'],
  [P3, LINEAR, 'lin_p3d65_scene', 'lin_displayp3', 'Linear P3-D65'],
  [REC2020, LINEAR, 'lin_rec2020_scene', 'Linear Rec.2020'],
  [ADOBE, LINEAR, 'lin_adobergb_scene', 'Linear AdobeRGB'],
  [XYZ, LINEAR, 'lin_ciexyzd65_scene', 'CIE XYZ-D65 - Scene-referred'],
  [
    REC709,
    SRGB,
    'srgb_rec709_scene',
    'sRGB',
    'srgb_texture',
    'srgb_tx',
    'Utility - sRGB - Texture',
    'sRGB Encoded Rec.709 (sRGB)',
  ],
  [REC709, power(2.4), 'g24_rec709_scene', 'rec709_display', 'gamma24', 'Gamma 2.4 Encoded Rec.709'],
  [REC709, power(2.2), 'g22_rec709_scene', 'gamma22', 'Gamma 2.2 Encoded Rec.709'],
  [REC709, power(1.8), 'g18_rec709_scene', 'gamma18', 'Gamma 1.8 Encoded Rec.709'],
  [AP1, SRGB, 'srgb_ap1_scene'],
  [AP1, power(2.2), 'g22_ap1_scene'],
  [P3, SRGB, 'srgb_p3d65_scene', 'srgb_displayp3', 'sRGB Encoded P3-D65'],
  [ADOBE, power(563 / 256), 'g22_adobergb_scene', 'adobergb', 'Gamma 2.2 Encoded AdobeRGB'],
  [AP1, 'ACEScct', 'ACEScct', 'ACES - ACEScct', 'acescct_ap1'],
  [
    undefined,
    LINEAR,
    'raw',
    'data',
    'identity',
    'linear',
    'scene_linear',
    'none',
    'Non-Color',
    'Utility - Raw',
  ],
];

/** What is left of a name without its case, its punctuation and USD's `_scene`. */
export const keyOfName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/_scene$/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

export const COLOR_SPACES: readonly ColorSpace[] = TABLE.map(([chromaticities, curve, name]) => ({
  name,
  chromaticities,
  curve,
}));

const BY_KEY = new Map(
  TABLE.flatMap(([, , ...names], i) => names.map((name) => [keyOfName(name), COLOR_SPACES[i]] as const)),
);

export const findColorSpace = (name: string): ColorSpace | undefined =>
  COLOR_SPACES.find((space) => space.name === name) ?? BY_KEY.get(keyOfName(name));

export const [LINEAR_REC709] = COLOR_SPACES;

/** For a name that is ours, or has been checked. */
export function colorSpaceNamed(name: string): ColorSpace {
  const space = findColorSpace(name);
  if (!space) throw new TypeError(unknownColorSpace(name));
  return space;
}

export function unknownColorSpace(name: string): string {
  return `there is no colour space "${name}". There are ${COLOR_SPACES.map((each) => each.name).join(', ')}.`;
}

const BRADFORD = mat4.fromAxes(
  [0.8951, -0.7502, 0.0389],
  [0.2664, 1.7135, -0.0685],
  [-0.1614, 0.0367, 1.0296],
);

const inverse = (matrix: Matrix4): Matrix4 => mat4.invert(matrix) ?? mat4.identity;

/** To the cone responses of Bradford's adaptation, scaled so that white is 1 in each. */
function toCones([rx, ry, gx, gy, bx, by, wx, wy]: Chromaticities): Matrix4 {
  const primaries = mat4.fromAxes([rx, ry, 1 - rx - ry], [gx, gy, 1 - gx - gy], [bx, by, 1 - bx - by]);
  const white: Vec3 = [wx / wy, 1, (1 - wx - wy) / wy];
  const balance = mat4.scaling(mat4.transformDirection(inverse(primaries), white));
  const whiteCones = mat4.scaling(mat4.transformDirection(BRADFORD, white));
  return mat4.multiply(balance, primaries, BRADFORD, inverse(whiteCones));
}

/** From one space's linear colour to another's. Undefined where there is nothing to do. */
export function gamutMatrix(
  { chromaticities: from }: ColorSpace,
  { chromaticities: to }: ColorSpace,
): Matrix4 | undefined {
  if (!from || !to || from.every((value, i) => Math.abs(value - to[i]) < 1e-5)) return undefined;
  return mat4.multiply(toCones(from), inverse(toCones(to)));
}

/** Changes the red, green and blue that start at an index of an array. */
export type ColorStep = (colors: Float32Array | Float64Array, at: number) => void;

export function curveStep(curve: (value: number) => number): ColorStep {
  return (colors, at) => {
    for (let i = at; i < at + 3; i++) colors[i] = curve(colors[i]);
  };
}

function matrixStep(m: Matrix4): ColorStep {
  return (colors, at) => {
    const r = colors[at];
    const g = colors[at + 1];
    const b = colors[at + 2];
    for (let i = 0; i < 3; i++) colors[at + i] = r * m[i] + g * m[4 + i] + b * m[8 + i];
  };
}

/** None where the spaces are alike, or one is data. */
export function conversionSteps(from: ColorSpace, to: ColorSpace): ColorStep[] {
  if (!from.chromaticities || !to.chromaticities) return [];
  const matrix = gamutMatrix(from, to);
  return [
    isLinear(from.curve) ? [] : curveStep(decoderOf(from.curve)),
    matrix ? matrixStep(matrix) : [],
    isLinear(to.curve) ? [] : curveStep(encoderOf(to.curve)),
  ].flat();
}

/** Takes colours that start `stride` numbers apart through steps, in place. */
export function applySteps(
  steps: readonly ColorStep[],
  colors: Float32Array | Float64Array,
  stride = 3,
): void {
  for (const step of steps) for (let at = 0; at < colors.length; at += stride) step(colors, at);
}
