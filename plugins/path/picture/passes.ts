import type { Integrator } from '../integrator.ts';
import type { Options } from '../settings.ts';
import { Vector } from '../vector.ts';
import type { Work } from '../work.ts';
import { denoise } from './denoise.ts';
import type { Display } from './display.ts';
import { type Film, PIXEL } from './film.ts';

/** The first sketch has about this many paths at most, so that it keeps up with the mouse. */
const SKETCH_PATHS = 20_000;
const PATHS_PER_STEP = 64;
/** Squares of this many pixels across are judged for noise together, and not before they have this many samples. */
const TILE = 8;
const LEAST_SAMPLES = 16;
/** Passes double the samples until they add this many. */
const MOST_SAMPLES_PER_PASS = 8;
/** With fewer samples, there is no telling noise from detail. */
const LEAST_TO_DENOISE = 4;

const color = new Vector();

/** One picture, from a coarse sketch to the end. */
export class Passes {
  readonly #coarsest: number;

  constructor(
    private readonly integrator: Integrator,
    private readonly film: Film,
    private readonly display: Display,
    private readonly options: Options,
  ) {
    this.#coarsest = 2 ** Math.max(0, Math.ceil(Math.log2((film.width * film.height) / SKETCH_PATHS) / 2));
  }

  /** Covers the picture in blocks. */
  sketch(): Work {
    return this.#firstSamples(this.#coarsest);
  }

  /** Follows the sketch. With `isWatched`, the picture is worth looking at on the way; the end is the same without. */
  *refine(isWatched: boolean): Work {
    const { film, display, options } = this;
    for (let size = this.#coarsest / 2; size >= 1; size /= 2) yield* this.#firstSamples(size);

    let tiles: number[][] = [];
    for (let y = 0; y < film.height; y += TILE) for (let x = 0; x < film.width; x += TILE) tiles.push([x, y]);
    for (let done = 1; done < options.samples && tiles.length > 0;) {
      const target = Math.min(done + Math.min(done, MOST_SAMPLES_PER_PASS), options.samples);
      const isDenoised = options.denoise && target >= LEAST_TO_DENOISE;
      const noisy: number[][] = [];
      for (const tile of tiles) {
        const error = yield* this.#sampleTile(tile, done, target, !isDenoised);
        if (target < LEAST_SAMPLES || error >= options.noise) noisy.push(tile);
      }
      [tiles, done] = [noisy, target];
      const isLast = done === options.samples || tiles.length === 0;
      if (isDenoised && (isWatched || isLast)) yield* denoise(film, display);
    }
  }

  /** Samples one pixel in each block of a size, but for those that larger blocks have had. */
  *#firstSamples(size: number): Work {
    const { integrator, film, display } = this;
    let paths = 0;
    for (let y = 0; y < film.height; y += size) {
      for (let x = 0; x < film.width; x += size) {
        if (size < this.#coarsest && ((x | y) & size) === 0) continue;
        const sample = integrator.sample(x, y, 0);
        film.add(y * film.width + x, 0, sample);
        display.paintBlock(x, y, size, sample);
        if (++paths % PATHS_PER_STEP === 0) yield;
      }
    }
  }

  /** Adds the samples from `start` up to `end`, and returns the tile's typical error. */
  *#sampleTile([left, top]: readonly number[], start: number, end: number, isShown: boolean): Work<number> {
    const { integrator, film, display } = this;
    const [right, bottom] = [Math.min(left + TILE, film.width), Math.min(top + TILE, film.height)];
    let squaredError = 0;
    for (let y = top; y < bottom; y++) {
      for (let x = left, pixel = y * film.width + left; x < right; x++, pixel++) {
        for (let index = start; index < end; index++) film.add(pixel, index, integrator.sample(x, y, index));
        squaredError += film.squaredError(pixel);
        const at = pixel * PIXEL.size;
        if (isShown)
          display.paint(pixel, color.load(film.means, at + PIXEL.color), film.means[at + PIXEL.alpha]);
      }
      yield;
    }
    return Math.sqrt(squaredError / ((right - left) * (bottom - top)));
  }
}
