import type { Image, TextureInput, TextureWrap, Vec3 } from 'footlight/plugin-api';
import type { Vector } from '../vector.ts';

const linearOf = (srgb: number): number => (srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

const RAW_BYTES = Float32Array.from({ length: 256 }, (_, byte) => byte / 255);
const SRGB_BYTES = RAW_BYTES.map(linearOf);
const ALPHA = 3;

const copies = new WeakMap<Image, Uint8Array | Float32Array>();

/** Where a column or a row falls in an image of `size` of them. */
function wrapped(index: number, size: number, wrap: TextureWrap): number {
  if (index >= 0 && index < size) return index;
  if (wrap === 'clamp' || wrap === 'black') return index < 0 ? 0 : size - 1;
  const period = wrap === 'mirror' ? size * 2 : size;
  const within = ((index % period) + period) % period;
  return within < size ? within : period - 1 - within;
}

/** Three channels of an image, made linear and interpolated. */
export class Bitmap {
  readonly width: number;
  readonly height: number;
  readonly #bytes: Uint8Array | undefined;
  readonly #floats: Float32Array | undefined;
  readonly #isSrgb: boolean;

  constructor(
    image: Image,
    colorSpace: TextureInput['colorSpace'],
    private readonly wrap: TextureInput['wrap'],
    private readonly channels: Vec3 = [0, 1, 2],
  ) {
    const pixels =
      copies.get(image) ??
      (image.format === 'byte' ? image.pixels.to(Uint8Array) : image.pixels.to(Float32Array));
    copies.set(image, pixels);
    this.width = image.width;
    this.height = image.height;
    this.#bytes = pixels instanceof Uint8Array ? pixels : undefined;
    this.#floats = pixels instanceof Float32Array ? pixels : undefined;
    this.#isSrgb = (colorSpace === 'auto' ? image.colorSpace : colorSpace) === 'sRGB';
  }

  /** Replaces a place, whose x and y run from 0 to 1 from the top left, by the value there. */
  lookUp(place: Vector): Vector {
    const { width, height, wrap } = this;
    const isBeyond =
      (wrap[0] === 'black' && Math.abs(place.x - 0.5) > 0.501) ||
      (wrap[1] === 'black' && Math.abs(place.y - 0.5) > 0.501);
    if (isBeyond) return place.fill(0);
    const x = place.x * width - 0.5;
    const y = place.y * height - 0.5;
    const column = Math.floor(x) | 0;
    const row = Math.floor(y) | 0;
    const left = wrapped(column, width, wrap[0]);
    const right = wrapped(column + 1, width, wrap[0]);
    const top = wrapped(row, height, wrap[1]) * width;
    const bottom = wrapped(row + 1, height, wrap[1]) * width;
    const across = x - Math.floor(x) || 0;
    const down = y - Math.floor(y) || 0;
    place.fill(0);
    this.addTexel(top + left, (1 - across) * (1 - down), place);
    this.addTexel(top + right, across * (1 - down), place);
    this.addTexel(bottom + left, (1 - across) * down, place);
    this.addTexel(bottom + right, across * down, place);
    return place;
  }

  addTexel(texel: number, weight: number, sum: Vector): void {
    const { channels } = this;
    sum.x += weight * this.#value(texel, channels[0]);
    sum.y += weight * this.#value(texel, channels[1]);
    sum.z += weight * this.#value(texel, channels[2]);
  }

  #value(texel: number, channel: number): number {
    const isEncoded = this.#isSrgb && channel !== ALPHA;
    if (this.#bytes) return (isEncoded ? SRGB_BYTES : RAW_BYTES)[this.#bytes[texel * 4 + channel]];
    const value = this.#floats?.[texel * 4 + channel] ?? 0;
    if (!Number.isFinite(value)) return 0;
    return isEncoded ? linearOf(value) : value;
  }
}
