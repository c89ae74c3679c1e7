import type { Sampler } from '../sampler.ts';
import { cosTurn, sinTurn } from '../turns.ts';
import { Basis, Vector } from '../vector.ts';
import { Ggx } from './ggx.ts';

const local = new Vector();

/**
 * How one point of a `UsdPreviewSurface` reflects: a clear coat, over highlights, over a matt body. Each layer gets
 * the light that those above it do not reflect, so none is made and a white surface loses none.
 */
export class Bsdf {
  readonly #frame = new Basis();
  readonly #toEye = new Vector();
  readonly diffuse = new Vector();
  readonly base = new Ggx(this.#toEye);
  readonly coat = new Ggx(this.#toEye);
  /** The share of an even environment that all layers reflect to the eye. */
  readonly albedo = new Vector();

  /** What `evaluate` found: each kind of reflectance times the cosine, and the density of `sample`. */
  readonly matt = new Vector();
  readonly glossy = new Vector();
  density = NaN;

  #baseChance = NaN;
  #coatChance = NaN;

  /** To be called when the layers are set. They are made at least as rough as `leastRoughness`. */
  prepare(normal: Vector, toEye: Vector, leastRoughness: number): void {
    const { diffuse, base, coat } = this;
    this.#frame.around(normal).project(this.#toEye.copy(toEye));
    coat.roughness = Math.max(coat.roughness, leastRoughness);
    base.roughness = Math.max(base.roughness, leastRoughness);
    coat.prepare();
    base.weight *= 1 - coat.albedo.x;
    base.prepare();
    diffuse.multiply(local.fill(1 - coat.albedo.x).addScaled(base.albedo, -1));
    const total = this.albedo.copy(diffuse).addScaled(base.albedo, 1).addScaled(coat.albedo, 1).mean();
    // A faint highlight can mirror something bright, so it is sampled more than its albedo alone deserves.
    const matt = Math.sqrt(Math.max(diffuse.mean(), 0));
    const glossy = Math.sqrt(base.albedo.mean());
    const clear = Math.sqrt(coat.albedo.x);
    this.#baseChance = total > 0 ? glossy / (matt + glossy + clear) : 0;
    this.#coatChance = total > 0 ? clear / (matt + glossy + clear) : 0;
  }

  /** Says whether any light from a direction is reflected. */
  evaluate(toLight: Vector): boolean {
    this.#frame.project(local.copy(toLight));
    if (!(local.z > 0)) return false;
    const lambert = local.z / Math.PI;
    this.matt.copy(this.diffuse).scale(lambert);
    this.glossy.fill(0);
    let density = lambert * (1 - this.#baseChance - this.#coatChance);
    if (this.#baseChance > 0) density += this.#baseChance * this.base.evaluate(local, this.glossy);
    if (this.#coatChance > 0) density += this.#coatChance * this.coat.evaluate(local, this.glossy);
    this.density = density;
    return density > 0;
  }

  /** Picks a direction to go on in, and evaluates it. */
  sample(sampler: Sampler, toLight: Vector): boolean {
    const { u, v } = sampler.next();
    const glossyChance = this.#baseChance + this.#coatChance;
    if (u < this.#baseChance) {
      sampler.u = u / this.#baseChance;
      this.base.sample(sampler, toLight);
    } else if (u < glossyChance) {
      sampler.u = (u - this.#baseChance) / this.#coatChance;
      this.coat.sample(sampler, toLight);
    } else {
      const area = (u - glossyChance) / (1 - glossyChance);
      const radius = Math.sqrt(area);
      toLight.set(radius * cosTurn(v), radius * sinTurn(v), Math.sqrt(1 - area));
    }
    return this.evaluate(this.#frame.combine(toLight));
  }
}
