/** Scenes hold linear colours; people choose them as the screen shows them. */

export type Hsv = readonly [hue: number, saturation: number, value: number];

const toDisplay = (linear: number): number =>
  linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;

const toLinear = (display: number): number =>
  display <= 0.04045 ? display / 12.92 : ((display + 0.055) / 1.055) ** 2.4;

/** A colour brighter than white is scaled down, so that it keeps its hue. */
function displayed(linear: readonly number[]): number[] {
  const rgb = linear.slice(0, 3);
  const peak = Math.max(1, ...rgb);
  return rgb.map((channel) => toDisplay(Math.max(channel / peak, 0)));
}

export function cssColor(linear: readonly number[]): string {
  return `rgb(${displayed(linear)
    .map((channel) => Math.round(channel * 255))
    .join(' ')})`;
}

/** All three from 0 to 1. */
export function hsvOf(linear: readonly number[]): Hsv {
  const [r, g, b] = displayed(linear);
  const value = Math.max(r, g, b);
  const chroma = value - Math.min(r, g, b);
  if (chroma === 0) return [0, 0, value];
  const sixths = value === r ? (g - b) / chroma : value === g ? 2 + (b - r) / chroma : 4 + (r - g) / chroma;
  return [((sixths + 6) % 6) / 6, chroma / value, value];
}

export function linearOf([hue, saturation, value]: Hsv): number[] {
  return [5, 3, 1].map((offset) => {
    const k = (offset + hue * 6) % 6;
    const display = value - value * saturation * Math.max(0, Math.min(k, 4 - k, 1));
    return Number(toLinear(display).toFixed(4));
  });
}
