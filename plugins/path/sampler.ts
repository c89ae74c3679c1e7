/** The sequence has this many points, and each coordinate as many values. */
const PERIOD = 2 ** 16;

/** Each number of 16 bits, backwards. */
const REVERSED = new Uint16Array(PERIOD);
/** Sobol's second coordinate, backwards. His first, backwards, is the index itself. */
const SOBOL = new Uint16Array(PERIOD);
for (let bit = 1, column = 1; bit < PERIOD; bit *= 2, column ^= column << 1) {
  for (let i = 0; i < bit; i++) {
    REVERSED[bit + i] = REVERSED[i] | (PERIOD / 2 / bit);
    SOBOL[bit + i] = SOBOL[i] ^ column;
  }
}

/** Gives 30 bits, which every JavaScript engine keeps as an integer. */
function hash(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 2;
}

/** Owen's scrambling of a number that is given backwards: each bit flips according to those before it. */
function scramble(reversed: number, seed: number): number {
  let x = reversed ^ Math.imul(reversed, 0x3d20adea);
  x = Math.imul(x + seed, (seed >>> 14) | 1);
  x ^= Math.imul(x, 0x05526c56);
  x ^= Math.imul(x, 0x53a22864);
  return REVERSED[x & (PERIOD - 1)];
}

/**
 * Pairs of numbers between 0 and 1 that are spread evenly over a pixel's samples, by Burley's shuffled and scrambled
 * Sobol sequence. They depend only on the seed, the pixel and the sample, and so not on the order of the work.
 */
export class Sampler {
  u = NaN;
  v = NaN;
  #index = 0;
  #state = 0;
  #dice = 0;

  /** Half the spacing of a pixel's samples, which keeps them off its edges. */
  readonly #inset: number;

  constructor(
    private readonly seed: number,
    samples: number,
  ) {
    this.#inset = samples > 1 ? 0.5 / 2 ** Math.ceil(Math.log2(samples)) : 0;
  }

  /** Sets `u` and `v` to the sample's place in its pixel. The first is next to the centre. */
  start(pixel: number, sample: number): void {
    this.#index = REVERSED[sample];
    this.#state = hash(pixel + hash(this.seed + 1));
    this.#dice = hash(this.#state + sample);
    this.u = (REVERSED[sample] ^ (PERIOD / 2)) / PERIOD + this.#inset;
    this.v = (REVERSED[SOBOL[sample]] ^ (PERIOD / 2)) / PERIOD + this.#inset;
  }

  /** Moves `u` and `v` on to the next pair. */
  next(): this {
    const state = (this.#state = hash(this.#state + 1));
    const index = scramble(this.#index, state);
    this.u = (scramble(index, Math.imul(state, 0x2c1b3c6d) >>> 2) + 0.5) / PERIOD;
    this.v = (scramble(SOBOL[index], Math.imul(state, 0x297a2d39) >>> 2) + 0.5) / PERIOD;
    return this;
  }

  /** A plain random number, for choices whose count varies from path to path. */
  roll(): number {
    this.#dice = hash(this.#dice + 1);
    return this.#dice / 2 ** 30;
  }
}
