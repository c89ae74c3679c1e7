import type { Image, Texture } from 'footlight/plugin-api';

/** A texture's tiles as one image, laid out as they are in UV space. */
export interface Atlas {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Float32Array;
  /** The s and t of its bottom left, and how many tiles it has across and up. */
  readonly window: readonly [number, number, number, number];
}

/** Several tiles together are scaled down to this many pixels: 256 MB of bytes. */
const MOST_ATLAS_PIXELS = 2 ** 26;

/** Halves the tiles until the result is at most `mostSize` wide and high. Missing tiles are transparent black. */
export function atlasOf({ tiles }: Texture, mostSize: number): Atlas {
  const columns = tiles.map(({ udim }) => (udim - 1001) % 10);
  const rows = tiles.map(({ udim }) => Math.floor((udim - 1001) / 10));
  const [left, bottom] = [Math.min(...columns), Math.min(...rows)];
  const [across, up] = [Math.max(...columns) - left + 1, Math.max(...rows) - bottom + 1];
  const window = [left, bottom, across, up] as const;

  let width = Math.max(...tiles.map(({ image }) => image.width)) * across;
  let height = Math.max(...tiles.map(({ image }) => image.height)) * up;
  while (Math.max(width, height) > mostSize || (tiles.length > 1 && width * height > MOST_ATLAS_PIXELS)) {
    [width, height] = [Math.ceil(width / across / 2) * across, Math.ceil(height / up / 2) * up];
  }
  const [{ image: first }] = tiles;
  const data = new (first.format === 'float' ? Float32Array : Uint8Array)(width * height * 4);
  const atlas = { width, height, data, window };
  if (tiles.length === 1 && first.width === width && first.height === height) first.pixels.copyInto(data);
  else tiles.forEach(({ image }, i) => paste(image, atlas, columns[i] - left, up - 1 - (rows[i] - bottom)));
  return atlas;
}

function paste(
  image: Image,
  { width, height, data, window: [, , across, up] }: Atlas,
  column: number,
  row: number,
): void {
  const [tileWidth, tileHeight] = [width / across, height / up];
  for (let y = 0; y < tileHeight; y++) {
    const fromRow = Math.floor(((y + 0.5) * image.height) / tileHeight) * image.width;
    let at = ((row * tileHeight + y) * width + column * tileWidth) * 4;
    for (let x = 0; x < tileWidth; x++) {
      const from = (fromRow + Math.floor(((x + 0.5) * image.width) / tileWidth)) * 4;
      for (let channel = 0; channel < 4; channel++) data[at++] = image.pixels.at(from + channel);
    }
  }
}
