import type { NumberArray, Vec3 } from 'footlight/plugin-api';
import type { Buffer as VertexBuffer, Elements, Regl } from 'regl';
import type { Geometry } from '../scene/geometry.ts';

/** Geometry, drawn once for each of its slots. */
export interface Member {
  readonly geometry: Geometry;
  readonly slots: readonly number[];
  readonly isHighlighted: boolean;
  /** In the world. */
  center(): Vec3;
}

/** What a draw call takes. */
export interface Buffers {
  /** By the names that the vertex shader gives them. */
  readonly attributes: Readonly<
    Record<string, { buffer?: VertexBuffer; divisor?: number; constant?: number[] }>
  >;
  readonly elements: Elements;
  readonly instances: number;
}

/** What merged chunks are put together in. Uploading copies it, so one serves them all, and leaves no garbage. */
let scratch = new ArrayBuffer(0);

function borrow<T>(
  Kind: { new (buffer: ArrayBuffer, offset: number, length: number): T },
  length: number,
): T {
  if (scratch.byteLength < length * 4) scratch = new ArrayBuffer(length * 8);
  return new Kind(scratch, 0, length);
}

/** Slots as runs of up to `most` that follow one another: the first of each, and their number. */
export function runsOf(slots: readonly number[], most: number, runs: number[] = []): number[] {
  for (let i = 0, count; i < slots.length; i += count) {
    for (count = 1; count < most && slots[i + count] === slots[i] + count;) count++;
    runs.push(slots[i], count);
  }
  return runs;
}

const ALL_SLOTS = [0, 2 ** 24];

/**
 * One draw call: either copies of many geometries merged, or instances of one that all its members share. Each
 * instance draws a run of slots, from `copies` of that geometry. It is small enough to be uploaded anew when its
 * members change.
 */
export class Chunk {
  readonly members = new Set<Member>();
  /** Of all the copies. */
  vertexCount = 0;
  highlightCount = 0;
  #surface: Buffers | undefined;
  #edges: Elements | undefined;
  #isStale = false;

  constructor(
    private readonly regl: Regl,
    readonly shared?: Geometry,
    private readonly copies = 1,
  ) {}

  add(member: Member): void {
    this.members.add(member);
    this.#count(member, 1);
  }

  remove(member: Member): void {
    this.members.delete(member);
    this.#count(member, -1);
  }

  surface(): Buffers {
    if (this.#surface && this.#isStale && this.shared) {
      const runs = this.#runs();
      this.#surface.attributes.run.buffer?.(runs);
      this.#surface = { ...this.#surface, instances: runs.length / 2 };
    } else if (!this.#surface || this.#isStale) {
      this.dispose();
      this.#surface = this.#upload();
    }
    this.#isStale = false;
    return this.#surface;
  }

  /** The outlines of a mesh's faces, or curves and points as they are. */
  wire(): Buffers {
    const surface = this.surface();
    if (!this.#sample.edges) return surface;
    const data = (): Uint16Array | Uint32Array =>
      this.#indices((geometry) => geometry.edges?.() ?? geometry.indices);
    this.#edges ??= this.regl.elements({ primitive: 'lines', data: data() });
    return { ...surface, elements: this.#edges };
  }

  dispose(): void {
    for (const { buffer } of Object.values(this.#surface?.attributes ?? {})) buffer?.destroy();
    this.#surface?.elements.destroy();
    this.#edges?.destroy();
    this.#surface = this.#edges = undefined;
  }

  #count({ geometry, slots, isHighlighted }: Member, sign: number): void {
    this.vertexCount += sign * geometry.vertexCount * slots.length;
    this.highlightCount += sign * Number(isHighlighted);
    this.#isStale = true;
  }

  /** All members have the same kind of primitive and the same primvars. */
  get #sample(): Geometry {
    const [{ geometry }] = this.members;
    return geometry;
  }

  #upload(): Buffers {
    const { regl } = this;
    const runs = this.shared && this.#runs();
    const attributes: Record<string, Buffers['attributes'][string]> = {
      run: runs ? { buffer: regl.buffer(runs), divisor: 1 } : { constant: ALL_SLOTS },
      copy: this.#isSingle ? { constant: [0] } : { buffer: regl.buffer(this.#copyNumbers()), divisor: 0 },
      position: { buffer: regl.buffer(this.#values((geometry) => geometry.positions)), divisor: 0 },
    };
    this.#sample.primvars.forEach((values, i) => {
      if (!values) return;
      const buffer = regl.buffer(this.#values((geometry) => geometry.primvars[i] ?? values));
      attributes[`vertexPrimvar${i}`] = { buffer, divisor: 0 };
    });
    const data = this.#indices((geometry) => geometry.indices);
    const elements = regl.elements({ primitive: this.#sample.primitive, data });
    return { attributes, elements, instances: runs ? runs.length / 2 : 1 };
  }

  get #isSingle(): boolean {
    return this.shared !== undefined && this.copies === 1;
  }

  /** What the buffers hold. The copies of a shared geometry are numbered from 0, and merged ones by their slots. */
  get #contents(): Pick<Member, 'geometry' | 'slots'>[] {
    const { shared: geometry, copies: length } = this;
    return geometry ? [{ geometry, slots: Array.from({ length }, (_, i) => i) }] : [...this.members];
  }

  get #bufferedVertices(): number {
    return this.shared ? this.shared.vertexCount * this.copies : this.vertexCount;
  }

  #runs(): Float32Array {
    const runs: number[] = [];
    for (const { slots } of this.members) runsOf(slots, this.copies, runs);
    return new Float32Array(runs);
  }

  /** One for each vertex. */
  #copyNumbers(): Float32Array {
    const values = borrow(Float32Array, this.#bufferedVertices);
    let at = 0;
    for (const { geometry, slots } of this.#contents)
      for (const slot of slots) for (let i = 0; i < geometry.vertexCount; i++) values[at++] = slot;
    return values;
  }

  #values(of: (geometry: Geometry) => NumberArray): Float32Array {
    if (this.#isSingle) return of(this.#sample).to(Float32Array);
    const merged = borrow(
      Float32Array,
      (this.#bufferedVertices * of(this.#sample).length) / this.#sample.vertexCount,
    );
    let at = 0;
    for (const { geometry, slots } of this.#contents) {
      const values = of(geometry);
      const [start, end] = [at, at + values.length * slots.length];
      values.copyInto(merged, at);
      // Each round doubles the copies.
      for (at += values.length; at < end; at += at - start)
        merged.copyWithin(at, start, Math.min(at, start + end - at));
      at = end;
    }
    return merged;
  }

  #indices(of: (geometry: Geometry) => NumberArray): Uint16Array | Uint32Array {
    if (this.#isSingle) return of(this.#sample).to(Uint32Array);
    const contents = this.#contents;
    let length = 0;
    for (const { geometry, slots } of contents) length += of(geometry).length * slots.length;
    // The greatest index of a type means a restart.
    const merged =
      this.#bufferedVertices < 2 ** 16 ? borrow(Uint16Array, length) : borrow(Uint32Array, length);
    let [at, firstVertex] = [0, 0];
    for (const { geometry, slots } of contents) {
      const indices = of(geometry);
      for (let copy = 0; copy < slots.length; copy++, firstVertex += geometry.vertexCount)
        for (let i = 0; i < indices.length; i++) merged[at++] = indices.at(i) + firstVertex;
    }
    return merged;
  }
}
