import { checkSize, type Decoded, decodeNatively, viewOf } from './pixels.ts';

const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];
const START_OF_SCAN = 0xda;
const EXIF = 0xe1;

/** The pixels as they are stored. Like OpenUSD, it does not turn them as EXIF asks. */
export async function decodeJpeg(bytes: Uint8Array): Promise<Decoded> {
  const view = viewOf(bytes);
  const withoutExif = [bytes.subarray(0, 2)];
  let frame: number | undefined;
  let at = 2;
  while (bytes[at] === 0xff && bytes[at + 1] !== START_OF_SCAN) {
    const marker = bytes[at + 1];
    const end = marker === 0xff ? at + 1 : at + 2 + view.getUint16(at + 2);
    if (FRAME_MARKERS.includes(marker)) frame = at;
    if (marker !== EXIF) withoutExif.push(bytes.subarray(at, end));
    at = end;
  }
  if (frame === undefined) throw new Error('it is neither a baseline nor a progressive JPEG');
  const [height, width] = [view.getUint16(frame + 5), view.getUint16(frame + 7)];
  checkSize(width, height);
  const pixels =
    (await decodeNatively([...withoutExif, bytes.subarray(at)])) ?? (await decodeInScript(bytes));
  return { width, height, pixels, channels: Math.min(bytes[frame + 9], 3) };
}

async function decodeInScript(bytes: Uint8Array): Promise<Uint8Array> {
  const { default: jpeg } = await import('jpeg-js');
  return jpeg.decode(bytes, { useTArray: true, maxResolutionInMP: Infinity, maxMemoryUsageInMB: 4096 }).data;
}
