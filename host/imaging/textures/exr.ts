import parseExr from 'parse-exr';
import { checkSize, type Decoded, textOf, viewOf } from './pixels.ts';

const AS_FLOATS = 1015;
const DATA_WINDOW = 'dataWindow\0box2i\0';
const MOST_HEADER_BYTES = 65_536;

/** The RGB, RGBA or Y channels of a single-part OpenEXR file. */
export function decodeExr(bytes: Uint8Array): Decoded {
  const found = textOf(bytes, 0, MOST_HEADER_BYTES).indexOf(DATA_WINDOW);
  if (found < 0) throw new Error('its header has no dataWindow');
  const corner = (i: number): number => viewOf(bytes).getInt32(found + DATA_WINDOW.length + 4 + i * 4, true);
  checkSize(corner(2) - corner(0) + 1, corner(3) - corner(1) + 1);

  // The library looks for the ends of names without looking for the end of the file.
  const terminated = new Uint8Array(bytes.length + 1);
  terminated.set(bytes);
  const { width, height, data, header } = parseExr(terminated.buffer, AS_FLOATS);
  const isGrey = data.length === width * height;
  const pixels = new Float32Array(width * height * 4).fill(1);
  for (let y = 0; y < height; y++) {
    const [from, to] = [(height - 1 - y) * width, y * width];
    if (!isGrey) pixels.set(data.subarray(from * 4, (from + width) * 4), to * 4);
    else for (let x = 0; x < width; x++) pixels.fill(data[from + x], (to + x) * 4, (to + x) * 4 + 3);
  }
  const hasAlpha = (header as { channels: { name: string }[] }).channels.some(({ name }) => name === 'A');
  return { width, height, pixels, channels: isGrey ? 1 : 3 + Number(hasAlpha) };
}
