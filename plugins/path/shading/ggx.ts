import type { Sampler } from '../sampler.ts';
import { cosTurn, sinTurn } from '../turns.ts';
import { Vector } from '../vector.ts';

/** A smoother surface would be a mirror, which no light sample can meet. */
const LEAST_ALPHA = 1e-3;
/** The table of albedos has this many roughnesses, and as many angles. */
const STEPS = 24;

const half = new Vector();

function schlick(cosine: number): number {
  const x = 1 - cosine;
  return x * x * x * x * x;
}

/** Reflection by GGX microfacets with Smith's shadowing. Directions are in a space where the normal is z. */
export class Ggx {
  /** 0 where the surface has no such layer. */
  weight = NaN;
  roughness = NaN;
  /** Its colours, seen head on and edge on. */
  readonly facing = new Vector();
  readonly grazing = new Vector();
  /** The share of an even environment that it reflects to the eye. */
  readonly albedo = new Vector();
  #alpha = NaN;

  constructor(private readonly toEye: Vector) {}

  /** To be called when the fields and the eye are set. */
  prepare(): void {
    if (this.weight === 0) return void this.albedo.fill(0);
    this.#setAlpha();
    const table = (albedos ??= Ggx.#tabulate());
    const row = this.roughness * (STEPS - 1) * 0.9999;
    const column = Math.sqrt(this.toEye.z) * (STEPS - 1) * 0.9999;
    let facing = 0;
    let grazing = 0;
    for (let corner = 0; corner < 4; corner++) {
      const r = (row | 0) + (corner >> 1);
      const c = (column | 0) + (corner & 1);
      const share = (1 - Math.abs(r - row)) * (1 - Math.abs(c - column)) * this.weight;
      facing += share * table[(r * STEPS + c) * 2];
      grazing += share * table[(r * STEPS + c) * 2 + 1];
    }
    this.albedo.copy(this.facing).scale(facing).addScaled(this.grazing, grazing);
  }

  #setAlpha(): void {
    this.#alpha = Math.max(this.roughness * this.roughness, LEAST_ALPHA);
  }

  /** Adds its reflectance times the cosine to `sum`, and returns the density with which `sample` gives `toLight`. */
  evaluate(toLight: Vector, sum: Vector): number {
    const { toEye } = this;
    half.copy(toLight).addScaled(toEye, 1).normalize();
    const alpha2 = this.#alpha * this.#alpha;
    const slope = half.z * half.z * (alpha2 - 1) + 1;
    const distribution = alpha2 / (Math.PI * slope * slope);
    const eye = Math.sqrt(alpha2 + (1 - alpha2) * toEye.z * toEye.z);
    const light = Math.sqrt(alpha2 + (1 - alpha2) * toLight.z * toLight.z);
    const value = (this.weight * distribution * toLight.z) / (2 * (toLight.z * eye + toEye.z * light));
    const edge = schlick(half.dot(toEye));
    sum.addScaled(this.facing, value * (1 - edge)).addScaled(this.grazing, value * edge);
    return distribution / (2 * (toEye.z + eye));
  }

  /** Mirrors the eye in a facet that it sees, chosen by Dupuy and Benyoub's spherical cap. */
  sample({ u, v }: Pick<Sampler, 'u' | 'v'>, toLight: Vector): void {
    const { toEye } = this;
    const alpha = this.#alpha;
    half.set(toEye.x * alpha, toEye.y * alpha, toEye.z).normalize();
    const z = (1 - u) * (1 + half.z) - half.z;
    const radius = Math.sqrt(Math.max(1 - z * z, 0));
    half
      .set((half.x + radius * cosTurn(v)) * alpha, (half.y + radius * sinTurn(v)) * alpha, half.z + z)
      .normalize();
    toLight
      .copy(half)
      .scale(2 * half.dot(toEye))
      .addScaled(toEye, -1);
  }

  /** By roughness and the root of the eye's cosine: what `facing` and `grazing` each add to the albedo. */
  static #tabulate(): Float32Array {
    const count = 128;
    const table = new Float32Array(STEPS * STEPS * 2);
    const [toEye, toLight, value] = [new Vector(), new Vector(), new Vector()];
    const probe = new Ggx(toEye);
    probe.weight = probe.facing.x = probe.grazing.y = 1;
    for (let at = 0; at < STEPS * STEPS; at++) {
      const cosine = Math.max(((at % STEPS) / (STEPS - 1)) ** 2, 1e-3);
      toEye.set(Math.sqrt(1 - cosine * cosine), 0, cosine);
      probe.roughness = Math.floor(at / STEPS) / (STEPS - 1);
      probe.#setAlpha();
      for (let i = 0; i < count; i++) {
        probe.sample({ u: (i + 0.5) / count, v: (i * GOLDEN_RATIO) % 1 }, toLight);
        if (toLight.z <= 0) continue;
        const density = probe.evaluate(toLight, value.fill(0));
        table[at * 2] += value.x / density / count;
        table[at * 2 + 1] += value.y / density / count;
      }
    }
    return table;
  }
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
let albedos: Float32Array | undefined;
