import { unzlibSync } from 'fflate';
import { checkSize, type Decoded, decodeNatively, textOf, viewOf } from './pixels.ts';

const GREY = 0;
const RGB = 2;
const PALETTE = 3;
const SAMPLES_BY_COLOR_TYPE = [1, undefined, 3, 1, 2, undefined, 4];

/** Each pass's first column and row, and the steps between its columns and rows. */
type Pass = readonly [x: number, y: number, stepX: number, stepY: number];
const WHOLE: Pass[] = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7: Pass[] = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

interface Png {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly colorType: number;
  /** For each pixel. */
  readonly samples: number;
  readonly passes: readonly Pass[];
  readonly chunks: ReadonlyMap<string, Uint8Array[]>;
}

/** Any colour type, depth and interlacing. Sixteen bits become eight. */
export async function decodePng(bytes: Uint8Array): Promise<Decoded> {
  const png = readChunks(bytes);
  const { width, height, colorType, samples, chunks } = png;
  const channels = (colorType === PALETTE ? 3 : samples) + (chunks.has('tRNS') && samples % 2 === 1 ? 1 : 0);
  const isPlain = channels % 2 === 1 && !chunks.has('eXIf');
  const pixels = (isPlain && (await decodeNatively([bytes]))) || decodePixels(png);
  return { width, height, channels, pixels, colorSpace: statedColorSpace(png) };
}

function readChunks(bytes: Uint8Array): Png {
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = 8; at + 8 <= bytes.length && !chunks.has('IEND');) {
    const length = viewOf(bytes).getUint32(at);
    const name = textOf(bytes, at + 4, 4);
    if (at + 8 + length > bytes.length) throw new Error('the file is cut short');
    if (!chunks.has(name)) chunks.set(name, []);
    chunks.get(name)?.push(bytes.subarray(at + 8, at + 8 + length));
    at += length + 12;
  }
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13 || !chunks.has('IDAT')) throw new Error('it has no header or no pixels');
  const [width, height] = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  checkSize(width, height);
  const [depth, colorType, , , interlace] = header.subarray(8);
  const samples = SAMPLES_BY_COLOR_TYPE[colorType];
  if (!samples || ![1, 2, 4, 8, 16].includes(depth)) {
    throw new Error(`PNG has no colour type ${colorType} of ${depth} bits`);
  }
  return { width, height, depth, colorType, samples, passes: interlace ? ADAM7 : WHOLE, chunks };
}

function statedColorSpace({ chunks }: Png): Decoded['colorSpace'] {
  const gamma = chunks.get('gAMA')?.[0];
  if (chunks.has('sRGB')) return 'sRGB';
  if (gamma?.length !== 4) return undefined;
  return viewOf(gamma).getUint32(0) > 75_000 ? 'raw' : 'sRGB';
}

function decodePixels(png: Png): Uint8Array {
  const { width, height, depth, samples, chunks } = png;
  const passes = png.passes.map(([x, y, stepX, stepY]) => {
    const columns = Math.ceil((width - x) / stepX);
    const rows = columns > 0 ? Math.ceil((height - y) / stepY) : 0;
    return { x, y, stepX, stepY, columns, rows, rowBytes: Math.ceil((columns * samples * depth) / 8) };
  });
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0);
  const data = unzlibSync(joined(chunks.get('IDAT') ?? []), { out: new Uint8Array(size) });
  if (data.length < size) throw new Error('some of its pixels are missing');

  const pixels = new Uint8Array(width * height * 4);
  const writePixel = pixelWriter(png, pixels);
  let at = 0;
  for (const { x, y, stepX, stepY, columns, rows, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let row = 0; row < rows; row++, at += rowBytes + 1) {
      const line = data.subarray(at + 1, at + 1 + rowBytes);
      unfilter(data[at], line, above, Math.ceil((samples * depth) / 8));
      const start = (y + row * stepY) * width + x;
      for (let column = 0; column < columns; column++) writePixel(line, column, (start + column * stepX) * 4);
      above = line;
    }
  }
  return pixels;
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function unfilter(filter: number, line: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw new Error('its pixels are damaged');
  for (let i = 0; filter > 0 && i < line.length; i++) {
    const left = i < step ? 0 : line[i - step];
    if (filter === 1) line[i] += left;
    else if (filter === 2) line[i] += above[i];
    else if (filter === 3) line[i] += (left + above[i]) >> 1;
    else line[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  if (toLeft <= toUp && toLeft <= toCorner) return left;
  return toUp <= toCorner ? up : corner;
}

function pixelWriter(
  { depth, colorType, samples, chunks }: Png,
  pixels: Uint8Array,
): (line: Uint8Array, column: number, at: number) => void {
  const most = 2 ** depth - 1;
  const sample = (line: Uint8Array, index: number): number => {
    if (depth === 8) return line[index];
    if (depth === 16) return (line[index * 2] << 8) | line[index * 2 + 1];
    return (line[(index * depth) >> 3] >> (8 - depth - ((index * depth) & 7))) & most;
  };
  const transparency = chunks.get('tRNS')?.[0];

  if (colorType === PALETTE) {
    const palette = chunks.get('PLTE')?.[0];
    if (!palette) throw new Error('its palette is missing');
    return (line, column, at) => {
      const entry = sample(line, column);
      for (let channel = 0; channel < 3; channel++) pixels[at + channel] = palette[entry * 3 + channel];
      pixels[at + 3] = transparency?.[entry] ?? 255;
    };
  }

  const hasAlpha = colorType !== GREY && colorType !== RGB;
  const channelStep = samples >= 3 ? 1 : 0;
  const scale = 255 / most;
  return (line, column, at) => {
    let isKeyColor = transparency !== undefined;
    for (let channel = 0; channel < 3; channel++) {
      const index = channel * channelStep;
      const value = sample(line, column * samples + index);
      if (transparency && value !== transparency[index * 2] * 256 + transparency[index * 2 + 1])
        isKeyColor = false;
      pixels[at + channel] = value * scale + 0.5;
    }
    if (hasAlpha) pixels[at + 3] = sample(line, (column + 1) * samples - 1) * scale + 0.5;
    else pixels[at + 3] = isKeyColor ? 0 : 255;
  };
}
