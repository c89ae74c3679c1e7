import type { Light } from 'footlight/plugin-api';
import type { Sampler } from '../sampler.ts';
import type { Bitmap } from '../shading/bitmap.ts';
import { cosTurn, sinTurn } from '../turns.ts';
import { Basis, Vector } from '../vector.ts';

/** A line from a point towards a light, and what comes back along it. */
export class Beam {
  readonly from = new Vector();
  readonly direction = new Vector();
  distance = NaN;
  readonly radiance = new Vector();
  /** With which `aim` gives this direction, for each steradian. */
  density = NaN;

  /** Says that it has met a light. */
  arrive(distance: number, radiance: number, density: number): true {
    this.distance = distance;
    this.radiance.fill(radiance);
    this.density = density;
    return true;
  }
}

/** A light's shape, in its own space and for an intensity of 1. Both methods fill in the beam, or return false. */
export interface Emitter {
  /** Picks a direction. */
  aim(beam: Beam, sampler: Sampler): boolean;
  /** Follows the beam's direction. */
  meet(beam: Beam): boolean;
}

/** Stands for the infinite density, and radiance, of a light that has no size. */
export const SHARP = 1e15;

const frame = new Basis();
const scratch = new Vector();

/** Of the cone whose half angle has this squared sine: 1 less the cosine, without losing it when it is small. */
const capHeight = (sine2: number): number => sine2 / (1 + Math.sqrt(1 - sine2));

/** Picks evenly among the directions in a cone around z. */
function aimInCone(height: number, { u, v }: Sampler, out: Vector): Vector {
  const drop = u * height;
  const sine = Math.sqrt(drop * (2 - drop));
  return out.set(sine * cosTurn(v), sine * sinTurn(v), 1 - drop);
}

export class Distant implements Emitter {
  readonly #height: number;

  constructor(private readonly sine: number) {
    this.#height = capHeight(sine * sine);
  }

  aim(beam: Beam, sampler: Sampler): boolean {
    aimInCone(this.#height, sampler, beam.direction);
    return this.#height > 0 ? this.#arrive(beam) : beam.arrive(Infinity, SHARP, SHARP);
  }

  meet(beam: Beam): boolean {
    return beam.direction.z > 1 - this.#height && this.#arrive(beam);
  }

  #arrive(beam: Beam): boolean {
    return beam.arrive(Infinity, 1 / (Math.PI * this.sine * this.sine), 1 / (2 * Math.PI * this.#height));
  }
}

/** A light of any kind that has no size. It still favours the directions that its kind does. */
export class Point implements Emitter {
  constructor(private readonly kind: Light['kind']) {}

  aim(beam: Beam): boolean {
    const distance = beam.from.length();
    const { x, z } = beam.direction.copy(beam.from).scale(-1 / distance);
    const facing = this.kind === 'sphere' ? 1 : this.kind === 'cylinder' ? Math.sqrt(1 - x * x) : z;
    return facing > 0 && beam.arrive(distance, (SHARP * facing) / (distance * distance), SHARP);
  }

  meet(): boolean {
    return false;
  }
}

export class Sphere implements Emitter {
  constructor(private readonly radius: number) {}

  aim(beam: Beam, sampler: Sampler): boolean {
    const sine2 = (this.radius * this.radius) / beam.from.dot(beam.from);
    if (sine2 >= 1) return false;
    frame.around(scratch.copy(beam.from).scale(-1).normalize());
    frame.combine(aimInCone(capHeight(sine2), sampler, beam.direction));
    return this.meet(beam);
  }

  meet(beam: Beam): boolean {
    const { from, direction } = beam;
    const radius2 = this.radius * this.radius;
    const along = -from.dot(direction);
    const inside2 = radius2 - scratch.copy(from).addScaled(direction, along).dot(scratch);
    const sine2 = radius2 / from.dot(from);
    if (along <= 0 || inside2 < 0 || sine2 >= 1) return false;
    return beam.arrive(
      along - Math.sqrt(inside2),
      1 / (Math.PI * radius2),
      1 / (2 * Math.PI * capHeight(sine2)),
    );
  }
}

/** A rectangle or an ellipse that shines down -z. */
export class Panel implements Emitter {
  readonly #area: number;

  constructor(
    private readonly halfWidth: number,
    private readonly halfHeight: number,
    private readonly isRound: boolean,
    private readonly image: Bitmap | undefined,
  ) {
    this.#area = halfWidth * halfHeight * (isRound ? Math.PI : 4);
  }

  aim(beam: Beam, { u, v }: Sampler): boolean {
    const x = this.isRound ? Math.sqrt(u) * cosTurn(v) : 2 * u - 1;
    const y = this.isRound ? Math.sqrt(u) * sinTurn(v) : 2 * v - 1;
    beam.direction
      .set(x * this.halfWidth, y * this.halfHeight, 0)
      .addScaled(beam.from, -1)
      .normalize();
    return this.meet(beam);
  }

  meet(beam: Beam): boolean {
    const { from, direction } = beam;
    if (from.z >= 0 || direction.z <= 0) return false;
    const distance = -from.z / direction.z;
    const x = (from.x + distance * direction.x) / this.halfWidth;
    const y = (from.y + distance * direction.y) / this.halfHeight;
    if ((this.isRound ? x * x + y * y : Math.max(x * x, y * y)) > 1) return false;
    beam.arrive(distance, 1 / this.#area, (distance * distance) / (this.#area * direction.z));
    if (this.image) beam.radiance.multiply(this.image.lookUp(scratch.set((1 - x) / 2, (1 - y) / 2, 0)));
    return true;
  }
}

/** Lies along x. Its ends are dark. Places along it are picked by equal angles, so the near part gets the most. */
export class Cylinder implements Emitter {
  /** As `#face` found them: a point's distance from the axis, and half the angle around it that the point can see. */
  #away = NaN;
  #arc = NaN;
  /** The angle at which it sees one end, and from there to the other. */
  #start = NaN;
  #sweep = NaN;

  constructor(
    private readonly halfLength: number,
    private readonly radius: number,
  ) {}

  aim(beam: Beam, { u, v }: Sampler): boolean {
    const { from, direction } = beam;
    this.#face(from);
    const x = from.x + this.#away * Math.tan(this.#start + u * this.#sweep);
    const angle = Math.atan2(from.z, from.y) + (2 * v - 1) * this.#arc;
    direction
      .set(x, this.radius * Math.cos(angle), this.radius * Math.sin(angle))
      .addScaled(from, -1)
      .normalize();
    return this.#arrive(beam, this.#distance(beam));
  }

  meet(beam: Beam): boolean {
    const distance = this.#distance(beam);
    if (distance > 0) this.#face(beam.from);
    return this.#arrive(beam, distance);
  }

  #face({ x, y, z }: Vector): void {
    this.#away = Math.sqrt(y * y + z * z);
    this.#arc = Math.acos(this.radius / this.#away);
    this.#start = Math.atan((-this.halfLength - x) / this.#away);
    this.#sweep = Math.atan((this.halfLength - x) / this.#away) - this.#start;
  }

  /** Not above 0 where the beam misses it, or starts inside. */
  #distance({ from, direction }: Beam): number {
    const across2 = direction.y * direction.y + direction.z * direction.z;
    const miss = from.y * direction.z - from.z * direction.y;
    const root = Math.sqrt(this.radius * this.radius * across2 - miss * miss);
    const distance = (-from.y * direction.y - from.z * direction.z - root) / across2;
    return Math.abs(from.x + distance * direction.x) <= this.halfLength ? distance : 0;
  }

  #arrive(beam: Beam, distance: number): boolean {
    if (!(distance > 0)) return false;
    const { from, direction } = beam;
    const { y, z } = scratch.copy(from).addScaled(direction, distance);
    const cosine = -(y * direction.y + z * direction.z) / this.radius;
    const along = distance * direction.x;
    const perLength = this.#away / (this.#sweep * (this.#away * this.#away + along * along));
    const perArea = perLength / (2 * this.#arc * this.radius);
    return (
      cosine > 0 &&
      beam.arrive(distance, 1 / (4 * this.halfLength * this.radius), (perArea * distance * distance) / cosine)
    );
  }
}
