import type { Cage } from './cage.ts';
import { childCage, type Split, splitIntoQuads, splitIntoTriangles } from './split.ts';
import { applyWeights, linearWeights, type Scheme, smoothWeights, type Weights } from './weights.ts';

/** A cage divided one or more times. It depends on no values, so it serves all primvars at all times. */
export class Levels {
  /** The finest faces. Their `parents` are the first cage's. */
  readonly finest: Split;
  readonly #cages: Cage[];
  #smooth: readonly Weights[] | undefined;

  constructor(
    readonly cage: Cage,
    readonly scheme: Scheme,
    readonly depth: number,
  ) {
    const divide = scheme === 'loop' ? splitIntoTriangles : splitIntoQuads;
    this.#cages = [cage];
    let split = divide(cage);
    for (let level = 1; level < depth; level++) {
      const { parents } = split;
      this.#cages.push(childCage(this.#cages[level - 1], split));
      split = divide(this.#cages[level]);
      split.parents.forEach((parent, face, all) => (all[face] = parents[parent]));
    }
    this.finest = split;
  }

  /** Finds the finest faces' edges, which refining does not need. */
  finestCage(): Cage {
    return childCage(this.#cages[this.depth - 1], this.finest);
  }

  /** Takes `width` numbers for each vertex of the first cage to the finest vertices. */
  refine(values: Float64Array, width: number, isLinear: boolean): Float32Array {
    const weights = isLinear
      ? this.#cages.map(linearWeights)
      : (this.#smooth ??= this.#cages.map((cage) => smoothWeights(cage, this.scheme)));
    const hasCenters = this.scheme !== 'loop';
    return new Float32Array(
      this.#cages.reduce(
        (coarse, cage, level) => applyWeights(cage, weights[level], hasCenters, coarse, width),
        values,
      ),
    );
  }
}
