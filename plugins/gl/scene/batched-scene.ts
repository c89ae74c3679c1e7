import {
  bounds,
  type DrawItem,
  type DrawTableChanges,
  instanceOwner,
  instanceXform,
  localBounds,
  mat4,
  type Notice,
  type Path,
  type RenderContext,
  type Vec3,
} from 'footlight/plugin-api';
import type { Regl } from 'regl';
import { Batch, type Style, styleKey } from '../gpu/batch.ts';
import type { Chunk, Member } from '../gpu/chunk.ts';
import { Slots } from '../gpu/slots.ts';
import type { LinkMasks, Links } from '../lighting/links.ts';
import type { Geometry } from './geometry.ts';
import type { Materials } from './materials.ts';
import { type Part, partsOf } from './parts.ts';
import { valueAt } from './primvars.ts';

/** What Cryptomatte calls what a slot draws. */
export interface SlotNames {
  readonly object: string;
  readonly material: string;
}

/** The instances of a part that go into one batch together. */
interface Share {
  readonly part: Part;
  readonly batch: Batch;
  readonly chosen?: readonly number[];
}

/** A part of a draw, in its batch. */
class Placed implements Member {
  readonly chunk: Chunk;
  isHighlighted = false;
  binding: Path | undefined;
  /** The instance in each slot, where it has only some of the draw's. */
  chosen: readonly number[] | undefined;

  constructor(
    public draw: DrawItem,
    readonly geometry: Geometry,
    readonly slots: readonly number[],
    readonly batch: Batch,
  ) {
    this.chunk = batch.add(this);
  }

  center(): Vec3 {
    const box = localBounds(this.draw.prim);
    return mat4.transformPoint(
      instanceXform(this.draw, this.chosen?.[0]),
      box ? bounds.center(box) : [0, 0, 0],
    );
  }
}

/** A scene's draws, kept sorted into as few draw calls as will do. */
export class BatchedScene {
  readonly slots: Slots;
  /** Goes up whenever anything but highlights may have changed. */
  revision = 0;
  readonly #batches = new Map<string, Batch>();
  readonly #placed = new Map<number, Placed[]>();

  constructor(
    private readonly regl: Regl,
    private readonly context: RenderContext,
    private readonly materials: Materials,
    private readonly lights: { readonly links: Links },
  ) {
    this.slots = new Slots(regl);
  }

  get batches(): Batch[] {
    return [...this.#batches.values()];
  }

  /**
   * Returns whether other materials may be in use now, or the same ones with other values. `afterFirst` is called
   * once the first of the changed draws is in place.
   */
  sync(notices: readonly Notice[], { removed, changed }: DrawTableChanges, afterFirst?: () => void): boolean {
    const rebatched = this.materials.sync(notices);
    for (const id of removed) this.#replace(id, []);
    for (const { draw, locators } of changed) {
      const only = locators.length === 1 ? locators[0] : undefined;
      if (only === 'xform') this.#move(draw);
      else this.#place(draw);
      if (only !== 'highlight') this.revision++;
      if (!afterFirst || draw !== changed[0].draw) continue;
      afterFirst();
      this.slots.reserve(changed.reduce((sum, each) => sum + (each.draw.instances?.count ?? 1), 0));
    }
    if (rebatched.size > 0) this.#placeAgain(({ batch }) => rebatched.has(batch.style.material));
    if (removed.length === 0 && !this.materials.hasChanged) return false;
    // Opacity and displacement shape shadows too.
    this.revision++;
    this.materials.settle(new Set(this.batches.map(({ style }) => style.material)));
    return true;
  }

  /** Sends what has changed to the GPU, and gives the uniforms that every stroke needs. */
  uniforms(): Record<string, unknown> {
    return this.slots.upload();
  }

  /** Good until the next `sync`. */
  namesOfSlots(): (slot: number) => SlotNames {
    const owners = new Map<number, Placed>();
    const instances = new Map<number, number>();
    for (const placed of [...this.#placed.values()].flat()) {
      placed.slots.forEach((slot, i) => {
        owners.set(slot, placed);
        if (placed.draw.instances) instances.set(slot, placed.chosen?.[i] ?? i);
      });
    }
    return (slot) => {
      const { draw, binding } = owners.get(slot) as Placed;
      const instance = instances.get(slot) ?? 0;
      const own = (path: Path): Path => draw.proxies?.pathIn(instance, path) ?? path;
      const indices = draw.instances?.instancers.map((each) => `[${each.indices.at(instance)}]`) ?? [];
      return { object: own(draw.path) + indices.join(''), material: binding ? own(binding) : 'default' };
    };
  }

  /** Call this when the lights' links may give other answers. */
  relink(): void {
    this.revision++;
    this.#placeAgain(({ draw, slots, chosen, batch: { style } }) =>
      (draw.proxies ? slots : [0]).some((_, i) => {
        const { litBy, shadowing } = this.lights.links.masksOf(instanceOwner(draw, chosen?.[i] ?? i));
        return litBy !== style.litBy || shadowing !== style.shadowing;
      }),
    );
  }

  #placeAgain(isStale: (placed: Placed) => boolean): void {
    const stale = [...this.#placed.values()].filter((parts) => parts.some(isStale));
    for (const [{ draw }] of stale) this.#place(draw);
  }

  #move(draw: DrawItem): void {
    for (const placed of this.#placed.get(draw.id) ?? []) {
      placed.draw = draw;
      this.slots.setXforms(placed.slots, draw.xform, draw.instances?.xforms, placed.chosen);
    }
  }

  #place(draw: DrawItem): void {
    const unused = [...(this.#placed.get(draw.id) ?? [])];
    const highlight = this.#highlightOf(draw);
    const now: Placed[] = [];
    for (const { part, batch, chosen } of this.#sharesOf(draw, unused.length)) {
      const { geometry } = part;
      const count = chosen?.length ?? draw.instances?.count ?? 1;
      const index = unused.findIndex(
        (each) => each.batch === batch && each.geometry === geometry && each.slots.length === count,
      );
      const kept = index < 0 ? undefined : unused.splice(index, 1)[0];
      const slots = kept?.slots ?? this.slots.allocate(count);
      if (!slots) {
        this.context.warn(
          `GL leaves out ${draw.path}: this GPU has room for ${this.slots.capacity} instances in all`,
          draw.path,
        );
        break;
      }
      const placed = kept ?? new Placed(draw, geometry, slots, batch);
      placed.chunk.highlightCount += Number(highlight !== undefined) - Number(placed.isHighlighted);
      placed.isHighlighted = highlight !== undefined;
      placed.binding = part.binding;
      placed.chosen = chosen;
      this.#fill(placed, part, highlight);
      now.push(placed);
    }
    this.#replace(draw.id, now);
    this.#move(draw);
  }

  /** Instances go together, unless lights, sorting or their primvars tell them apart. `held` is how many parts it has now. */
  #sharesOf(draw: DrawItem, held: number): Share[] {
    const { proxies, path, id, xform } = draw;
    const parts = partsOf(draw, this.materials, this.context);
    const share = (part: Part, chosen?: readonly number[]): Share => {
      const links = this.lights.links.masksOf(instanceOwner(draw, chosen?.[0]));
      return { part, chosen, batch: this.#batchFor(draw, part, links) };
    };
    if (!proxies) return parts.map((part) => share(part));
    const all = (): number[] => Array.from({ length: proxies.indices.length }, (_, i) => i);
    if (parts.some(({ isOverfull }) => isOverfull)) {
      return all().flatMap((i) => {
        const prim = this.context.scene.getPrim(proxies.pathIn(i, path)) ?? draw.prim;
        const own = partsOf({ id, path, prim, xform }, this.materials, this.context);
        return own.map((part) => share(part, [i]));
      });
    }
    const alike = this.lights.links.isLinked ? this.#linkedAlike(draw, all()) : [undefined];
    return parts.flatMap((part) =>
      alike.flatMap((chosen) => {
        const whole = share(part, chosen);
        if (!whole.batch.sorts((chosen ?? proxies.indices).length - held)) return whole;
        return (chosen ?? all()).map((i) => ({ ...whole, chosen: [i] }));
      }),
    );
  }

  #linkedAlike(draw: DrawItem, instances: readonly number[]): number[][] {
    const byLinks = new Map<string, number[]>();
    for (const instance of instances) {
      const { litBy, shadowing } = this.lights.links.masksOf(instanceOwner(draw, instance));
      const key = `${litBy} ${shadowing}`;
      if (!byLinks.get(key)?.push(instance)) byLinks.set(key, [instance]);
    }
    return [...byLinks.values()];
  }

  #fill({ slots, chosen }: Placed, { slotPrimvars }: Part, highlight: Vec3 | undefined): void {
    this.slots.setHighlight(slots, highlight);
    slotPrimvars.forEach(({ primvar, elements }, i) => {
      if (!elements) return this.slots.setPrimvar(slots, i, valueAt(primvar, 0));
      slots.forEach((slot, place) =>
        this.slots.setPrimvar([slot], i, valueAt(primvar, elements.at(chosen?.[place] ?? place))),
      );
    });
  }

  #replace(id: number, now: Placed[]): void {
    for (const placed of this.#placed.get(id) ?? []) {
      if (now.includes(placed)) continue;
      const { batch, chunk, slots } = placed;
      batch.remove(placed, chunk);
      this.slots.release(slots);
      if (batch.chunks.size === 0) this.#batches.delete(styleKey(batch.style));
    }
    if (now.length > 0) this.#placed.set(id, now);
    else this.#placed.delete(id);
  }

  #batchFor(
    draw: DrawItem,
    { geometry, material, layout, isTranslucent }: Part,
    { litBy, shadowing }: LinkMasks,
  ): Batch {
    const isDoubleSided = draw.prim.get('doubleSided') === true;
    const style = {
      material,
      primitive: geometry.primitive,
      layout,
      isTranslucent,
      isDoubleSided,
      role: this.#roleOf(draw),
      litBy,
      shadowing,
    };
    const key = styleKey(style);
    let batch = this.#batches.get(key);
    if (!batch) this.#batches.set(key, (batch = new Batch(this.regl, style)));
    return batch;
  }

  #roleOf({ prim, instances }: DrawItem): Style['role'] {
    const prims = [
      prim,
      ...(instances?.instancers.map(({ path }) => this.context.scene.getPrim(path)) ?? []),
    ];
    if (prims.some((each) => each?.get('cameraVisibility') === false)) return 'unseen';
    return prims.some((each) => each?.get('matte')) ? 'matte' : 'seen';
  }

  #highlightOf({ prim, instances }: DrawItem): Vec3 | undefined {
    const instancer = instances?.instancers.at(0);
    return (
      prim.get('highlight') ?? (instancer && this.context.scene.getPrim(instancer.path)?.get('highlight'))
    );
  }
}
