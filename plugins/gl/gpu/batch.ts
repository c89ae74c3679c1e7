import type { Regl } from 'regl';
import type { LinkMasks } from '../lighting/links.ts';
import type { Geometry } from '../scene/geometry.ts';
import type { Material } from '../scene/materials.ts';
import { Chunk, type Member, runsOf } from './chunk.ts';

/** What must be equal for two things to be drawn by one call. */
export interface Style extends LinkMasks {
  readonly material: Material;
  readonly primitive: Geometry['primitive'];
  /** As `Part` has it. */
  readonly layout: string;
  readonly isTranslucent: boolean;
  readonly isDoubleSided: boolean;
  /** What a render pass makes of it: a hole in the picture, or something that only casts shadows. */
  readonly role: 'seen' | 'matte' | 'unseen';
}

export function styleKey({
  material,
  primitive,
  layout,
  isTranslucent,
  isDoubleSided,
  role,
  litBy,
  shadowing,
}: Style): string {
  return `${material.id} ${primitive} ${layout} ${isTranslucent} ${isDoubleSided} ${role} ${litBy} ${shadowing}`;
}

/** Where merging stops: for one chunk, and for the copies of one geometry, which are then instanced. */
const MOST_MERGED_VERTICES = 2 ** 16 - 1;
/** Instances of something this small are slow to draw, so it is merged far more often. */
const TINY = 64;
const MOST_TINY_VERTICES = 2 ** 22;
/** Many instances of something small are drawn a run at a time, from about so many vertices, if few of those are idle. */
const RUN_VERTICES = 2048;
const MOST_IDLE_SHARE = 0.25;
/** Translucent things are kept apart, so that they can be sorted, until there are this many. */
const MOST_SORTED_CHUNKS = 256;

/** How many copies of its geometry would draw a member in runs. Undefined where that does not pay. */
function runLengthFor({ geometry, slots }: Member): number | undefined {
  const length = 2 ** Math.floor(Math.log2(RUN_VERTICES / geometry.vertexCount));
  if (length < 2 || slots.length < length) return undefined;
  const drawn = (runsOf(slots, length).length / 2) * length;
  return slots.length >= drawn * (1 - MOST_IDLE_SHARE) ? length : undefined;
}

/** The draw calls of one style. */
export class Batch {
  readonly chunks = new Set<Chunk>();
  /** Of all the copies in all the chunks. */
  indexCount = 0;
  readonly #instanced = new Map<Geometry, Chunk>();
  readonly #inRuns = new Map<Geometry, Chunk>();
  readonly #mergedCopies = new WeakMap<Geometry, number>();
  #open: Chunk | undefined;

  constructor(
    private readonly regl: Regl,
    readonly style: Style,
  ) {}

  /** Whether so many more things would each be sorted by itself. */
  sorts(count: number): boolean {
    return this.style.isTranslucent && this.chunks.size + count <= MOST_SORTED_CHUNKS;
  }

  add(member: Member): Chunk {
    const { geometry, slots } = member;
    const copies = (this.#mergedCopies.get(geometry) ?? 0) + slots.length;
    const most = geometry.vertexCount <= TINY ? MOST_TINY_VERTICES : MOST_MERGED_VERTICES;
    const runLength = runLengthFor(member);
    let chunk: Chunk;
    if (this.sorts(1)) {
      chunk = new Chunk(this.regl, geometry);
    } else if (runLength) {
      chunk = this.#inRuns.get(geometry) ?? new Chunk(this.regl, geometry, runLength);
      this.#inRuns.set(geometry, chunk);
    } else if (copies * geometry.vertexCount > most) {
      chunk = this.#instanced.get(geometry) ?? new Chunk(this.regl, geometry);
      this.#instanced.set(geometry, chunk);
    } else {
      const room = MOST_MERGED_VERTICES - slots.length * geometry.vertexCount;
      chunk = this.#open = this.#open && this.#open.vertexCount <= room ? this.#open : new Chunk(this.regl);
      this.#mergedCopies.set(geometry, copies);
    }
    this.chunks.add(chunk);
    chunk.add(member);
    this.indexCount += geometry.indices.length * slots.length;
    return chunk;
  }

  remove(member: Member, chunk: Chunk): void {
    const { geometry, slots } = member;
    chunk.remove(member);
    this.indexCount -= geometry.indices.length * slots.length;
    if (!chunk.shared)
      this.#mergedCopies.set(geometry, (this.#mergedCopies.get(geometry) ?? 0) - slots.length);
    if (chunk.members.size > 0) return;
    chunk.dispose();
    this.chunks.delete(chunk);
    for (const shared of [this.#instanced, this.#inRuns])
      if (shared.get(geometry) === chunk) shared.delete(geometry);
  }
}
