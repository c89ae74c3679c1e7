import { field, type LayerOffset } from '../layer/fields.ts';
import type { Layer } from '../layer/layer.ts';

export const NO_OFFSET: LayerOffset = { offset: 0, scale: 1 };

export function isIdentityOffset({ offset, scale }: LayerOffset): boolean {
  return offset === 0 && scale === 1;
}

export function sameOffset(a: LayerOffset, b: LayerOffset): boolean {
  return a.offset === b.offset && a.scale === b.scale;
}

/** An offset must be finite and run forwards. */
export function isValidOffset({ offset, scale }: LayerOffset): boolean {
  return Number.isFinite(offset) && Number.isFinite(scale) && scale > 0;
}

/** The offset that applies `inner`, then `outer`. */
export function composeOffsets(outer: LayerOffset, inner: LayerOffset): LayerOffset {
  if (isIdentityOffset(inner)) return outer;
  return { offset: outerTime(outer, inner.offset), scale: outer.scale * inner.scale };
}

export function invertOffset(forward: LayerOffset): LayerOffset {
  if (isIdentityOffset(forward)) return NO_OFFSET;
  const scale = 1 / forward.scale;
  return { offset: -forward.offset * scale, scale };
}

export function outerTime({ offset, scale }: LayerOffset, time: number): number {
  return time * scale + offset;
}

export function innerTime(offset: LayerOffset, time: number): number {
  return outerTime(invertOffset(offset), time);
}

/** How many of the layer's time codes make a second. */
export function timeCodeRate({ root }: Layer): number {
  return field(root, 'timeCodesPerSecond') ?? field(root, 'framesPerSecond') ?? 24;
}

/** Adds to an authored offset the scale between two rates. */
export function withRates({ offset, scale }: LayerOffset, outerRate: number, innerRate: number): LayerOffset {
  const comparable = outerRate > 0 && innerRate > 0 && outerRate !== innerRate;
  return { offset, scale: comparable ? (scale * outerRate) / innerRate : scale };
}
