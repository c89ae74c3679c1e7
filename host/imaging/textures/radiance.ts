import { checkSize, type Decoded, textOf } from './pixels.ts';

const MOST_HEADER_BYTES = 16_384;

/** Radiance RGBE, flat or run-length encoded. */
export function decodeRadiance(bytes: Uint8Array): Decoded {
  const size = /\n\r?\n([-+])Y (\d+) \+X (\d+)\r?\n/.exec(textOf(bytes, 0, MOST_HEADER_BYTES));
  if (!size) throw new Error('its header has no size of the form "-Y HEIGHT +X WIDTH"');
  const [height, width] = [Number(size[2]), Number(size[3])];
  checkSize(width, height);
  let at = size.index + size[0].length;
  const next = (): number => {
    if (at >= bytes.length) throw new Error('the file is cut short');
    return bytes[at++];
  };

  const line = new Uint8Array(width * 4);
  function readLine(): void {
    const isEncoded = bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] * 256 + bytes[at + 3] === width;
    if (!isEncoded) return line.forEach((_, i) => (line[i] = next()));
    at += 4;
    for (let channel = 0; channel < 4; channel++) {
      for (let x = 0; x < width;) {
        const code = next();
        const repeated = code > 128 ? next() : undefined;
        for (let left = code > 128 ? code - 128 : code; left > 0; left--)
          line[x++ * 4 + channel] = repeated ?? next();
      }
    }
  }

  const pixels = new Float32Array(width * height * 4).fill(1);
  for (let y = 0; y < height; y++) {
    readLine();
    const row = (size[1] === '-' ? y : height - 1 - y) * line.length;
    for (let i = 0; i < line.length; i += 4) {
      const scale = line[i + 3] && 2 ** (line[i + 3] - 136);
      for (let channel = i; channel < i + 3; channel++) pixels[row + channel] = line[channel] * scale;
    }
  }
  return { width, height, pixels, channels: 3 };
}
