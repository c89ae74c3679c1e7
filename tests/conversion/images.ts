import { encode } from 'fast-png';

/** A PNG of one pixel. */
const pngOf = (...rgb) => encode({ width: 1, height: 1, channels: 3, data: Uint8Array.from(rgb) });

export const RED = pngOf(255, 0, 0);
export const GREEN = pngOf(0, 255, 0);
