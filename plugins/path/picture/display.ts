import type { Frame, Vec3 } from 'footlight/plugin-api';
import type { Vector } from '../vector.ts';
import type { Sample } from './film.ts';

const srgbByte = (linear: number): number =>
  255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);

/** The pixels that are shown. They stay until they are painted over, so a restart does not flash. */
export class Display {
  readonly #color: Uint8ClampedArray;
  /** `#color`, with a number for each pixel. */
  readonly #packed: Int32Array;
  readonly #depth: Float32Array;
  readonly #bodies: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.#color = new Uint8ClampedArray(width * height * 4);
    this.#packed = new Int32Array(this.#color.buffer);
    this.#depth = new Float32Array(width * height).fill(1);
    this.#bodies = new Int32Array(width * height).fill(-1);
  }

  /** `color` is linear, and multiplied by `alpha`. */
  paint(pixel: number, color: Vector, alpha: number): void {
    const scale = alpha > 0 ? 1 / alpha : 0;
    this.#color[pixel * 4] = srgbByte(color.x * scale);
    this.#color[pixel * 4 + 1] = srgbByte(color.y * scale);
    this.#color[pixel * 4 + 2] = srgbByte(color.z * scale);
    this.#color[pixel * 4 + 3] = 255 * alpha;
  }

  /** Takes what is at a pixel, and how far away, from its first sample. */
  locate(pixel: number, { depth, body }: Sample): void {
    this.#depth[pixel] = depth;
    this.#bodies[pixel] = body;
  }

  /** Shows a pixel's first sample over the square that has it at its top left. */
  paintBlock(x: number, y: number, size: number, sample: Sample): void {
    const { width, height } = this;
    this.paint(y * width + x, sample.color, sample.alpha);
    const packed = this.#packed[y * width + x];
    for (let row = y; row < Math.min(y + size, height); row++) {
      for (let pixel = row * width + x; pixel < row * width + Math.min(x + size, width); pixel++) {
        this.#packed[pixel] = packed;
        this.locate(pixel, sample);
      }
    }
  }

  /** The picture, with a line around each body that `outlineOf` gives a colour. */
  frame(converged: boolean, outlineOf?: (body: number) => Vec3 | undefined): Frame {
    return { color: outlineOf ? this.#outlined(outlineOf) : this.#color, depth: this.#depth, converged };
  }

  #outlined(outlineOf: (body: number) => Vec3 | undefined): Uint8ClampedArray {
    const { width } = this;
    const bodies = this.#bodies;
    const color = this.#color.slice();
    const mark = (pixel: number, neighbor: number): void => {
      const rgb = outlineOf(bodies[pixel]) ?? outlineOf(bodies[neighbor]);
      if (!rgb) return;
      const bytes = [...rgb.map(srgbByte), 255];
      color.set(bytes, pixel * 4);
      color.set(bytes, neighbor * 4);
    };
    for (let row = 0; row < bodies.length; row += width) {
      for (let pixel = row; pixel < row + width; pixel++) {
        if (pixel > row && bodies[pixel] !== bodies[pixel - 1]) mark(pixel, pixel - 1);
        if (row > 0 && bodies[pixel] !== bodies[pixel - width]) mark(pixel, pixel - width);
      }
    }
    return color;
  }
}
