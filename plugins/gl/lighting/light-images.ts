import type { Image, Vec3 } from 'footlight/plugin-api';

/** The harmonics of a dome that is white all round. */
export const EVEN: readonly Vec3[] = [[1, 1, 1]];

/** For each of the shader's nine polynomials: its harmonic's constant squared, times the cosine lobe's share. */
const WEIGHTS = [1 / 4, 1 / 2, 1 / 2, 1 / 2, 15 / 16, 15 / 16, 15 / 16, 5 / 64, 15 / 64].map(
  (each) => each / Math.PI,
);
/** Enough not to miss the sun. */
const MOST_ROWS = 512;

const known = new WeakMap<Image, Vec3[]>();

/** The spherical harmonics of a latitude-longitude image, blurred as a matt surface blurs it. */
export function harmonicsOf(image: Image): readonly Vec3[] {
  const harmonics = known.get(image) ?? project(image);
  known.set(image, harmonics);
  return harmonics;
}

/** How many pixels stand for an image's mean. */
const MEAN_SAMPLES = 4099;

/** An image's mean colour, which is all that a rect light takes from it. */
export function meanOf(image: Image): Vec3 {
  const sum: [number, number, number] = [0, 0, 0];
  for (let i = 0; i < MEAN_SAMPLES; i++) {
    const at = Math.floor(((i + 0.5) * image.width * image.height) / MEAN_SAMPLES) * 4;
    for (let channel = 0; channel < 3; channel++)
      sum[channel] += linearAt(image, at + channel) / MEAN_SAMPLES;
  }
  return sum;
}

function linearAt({ pixels, format, colorSpace }: Image, at: number): number {
  return format === 'float' ? pixels.at(at) : (pixels.at(at) / 255) ** (colorSpace === 'sRGB' ? 2.2 : 1);
}

function project(image: Image): Vec3[] {
  const { width, height } = image;
  const rows = Math.min(Math.max(height, 32), MOST_ROWS);
  const columns = rows * 2;
  const sums = WEIGHTS.map((): [number, number, number] => [0, 0, 0]);
  for (let row = 0; row < rows; row++) {
    const v = (row + 0.5) / rows;
    const [y, radius] = [Math.cos(v * Math.PI), Math.sin(v * Math.PI)];
    const solidAngle = radius * (Math.PI / rows) ** 2;
    for (let column = 0; column < columns; column++) {
      const u = (column + 0.5) / columns;
      const [x, z] = [radius * Math.sin(u * 2 * Math.PI), -radius * Math.cos(u * 2 * Math.PI)];
      const basis = [1, x, y, z, x * y, y * z, z * x, 3 * z * z - 1, x * x - y * y];
      const at = (Math.floor(v * height) * width + Math.floor(u * width)) * 4;
      for (let channel = 0; channel < 3; channel++) {
        const flux = linearAt(image, at + channel) * solidAngle;
        for (let i = 0; i < basis.length && Number.isFinite(flux); i++)
          sums[i][channel] += flux * basis[i] * WEIGHTS[i];
      }
    }
  }
  return sums;
}
