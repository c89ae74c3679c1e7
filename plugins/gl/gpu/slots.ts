import { mat4, type Matrix4, type NumberArray, type Vec3 } from 'footlight/plugin-api';
import type { Regl, Texture2D } from 'regl';

/** How many primvars a slot can hold a value for. */
export const SLOT_PRIMVARS = 3;
export const FIRST_PRIMVAR_TEXEL = 4;
export const PERSPECTIVE_TEXEL = FIRST_PRIMVAR_TEXEL + SLOT_PRIMVARS;
export const SLOTS_PER_ROW = 512;

/** With more changes than this, it is quicker to send whole rows. */
const MOST_SINGLE_UPLOADS = 64;

/** How many instances' matrices are copied at once. The room for them stays allocated. */
const MOST_COPIED = 2 ** 17;

const matrix = new Float64Array(16);

/** Multiplies the first rows of some matrices by another, in place. */
function multiplyRows(rows: Float64Array, count: number, by: Float64Array): void {
  for (let at = 0; at < count * 4; at += 4) {
    const x = rows[at];
    const y = rows[at + 1];
    const z = rows[at + 2];
    const w = rows[at + 3];
    for (let k = 0; k < 4; k++) rows[at + k] = x * by[k] + y * by[k + 4] + z * by[k + 8] + w * by[k + 12];
  }
}

/**
 * All that differs between the things that one draw call draws, in a float texture. A slot's texels are: three
 * columns of its matrix; what float32 loses of its translation, with its highlight; its primvars; and the fourth
 * column, less that of the identity. All slots end after the last texel that any needs.
 */
export class Slots {
  readonly capacity: number;
  /** Numbers in a slot. */
  #size = (FIRST_PRIMVAR_TEXEL + 1) * 4;
  readonly #texture: Texture2D;
  readonly #free: number[] = [];
  #data = new Float32Array(SLOTS_PER_ROW * this.#size);
  /** Where instances' matrices are copied to. */
  #matrices = new Float64Array(16);
  #used = 0;
  #uploadedLength = 0;
  /** It stops growing once it is too long to be of use. */
  #changed: number[] = [];
  readonly #isRowChanged: Uint8Array;

  constructor(regl: Regl) {
    this.#texture = regl.texture();
    this.capacity = regl.limits.maxTextureSize * SLOTS_PER_ROW;
    this.#isRowChanged = new Uint8Array(regl.limits.maxTextureSize);
  }

  /** Undefined when there are not that many left. */
  allocate(count: number): number[] | undefined {
    if (this.#used - this.#free.length + count > this.capacity) return undefined;
    const slots: number[] = [];
    while (slots.length < count) slots.push(this.#free.pop() ?? this.#used++);
    if (this.#used * this.#size > this.#data.length) this.#grow(this.#used * 1.5);
    return slots;
  }

  /** Makes room at once for so many more. */
  reserve(count: number): void {
    if ((this.#used + count) * this.#size > this.#data.length) this.#grow(this.#used + count);
  }

  #grow(slots: number): void {
    const rows = Math.ceil(Math.min(slots, this.capacity) / SLOTS_PER_ROW);
    const grown = new Float32Array(rows * SLOTS_PER_ROW * this.#size);
    grown.set(this.#data);
    this.#data = grown;
  }

  release(slots: readonly number[]): void {
    for (let i = slots.length - 1; i >= 0; i--) this.#free.push(slots[i]);
  }

  /**
   * Gives each slot its instance's matrix followed by `xform`, or without `instances`, just `xform`. `chosen` says
   * which instance each slot has, where that is not all in their order.
   */
  setXforms(
    slots: readonly number[],
    xform: Matrix4,
    instances?: NumberArray,
    chosen?: readonly number[],
  ): void {
    for (let i = 0; i < 16; i++) matrix[i] = xform[i];
    if (!instances) return this.#setXform(slots[0], matrix, 0);
    const most = Math.min(slots.length, MOST_COPIED);
    if (this.#matrices.length < most * 16) this.#matrices = new Float64Array(most * 16);
    const matrices = this.#matrices;
    const isPlaced = mat4.identity.every((each, i) => each === xform[i]);
    for (let first = 0; first < slots.length; first += most) {
      const count = Math.min(most, slots.length - first);
      if (!chosen && count === slots.length) instances.copyInto(matrices);
      else {
        for (let i = 0; i < count * 16; i++) {
          const place = first + (i >> 4);
          matrices[i] = instances.at((chosen?.[place] ?? place) * 16 + (i & 15));
        }
      }
      if (!isPlaced) multiplyRows(matrices, count * 4, matrix);
      for (let i = 0; i < count; i++) this.#setXform(slots[first + i], matrices, i * 16);
    }
  }

  #setXform(slot: number, m: Float64Array, from: number): void {
    if (m[from + 3] !== 0 || m[from + 7] !== 0 || m[from + 11] !== 0 || m[from + 15] !== 1)
      this.#widen(PERSPECTIVE_TEXEL);
    const at = this.#touch(slot);
    const data = this.#data;
    for (let axis = 0; axis < 3; axis++) {
      const translation = m[from + 12 + axis];
      data[at + axis * 4] = m[from + axis];
      data[at + axis * 4 + 1] = m[from + 4 + axis];
      data[at + axis * 4 + 2] = m[from + 8 + axis];
      data[at + axis * 4 + 3] = translation;
      data[at + 12 + axis] = translation - Math.fround(translation);
    }
    for (let row = 0; row < 4 && this.#isProjective; row++)
      data[at + PERSPECTIVE_TEXEL * 4 + row] = m[from + row * 4 + 3] - Number(row === 3);
  }

  get #isProjective(): boolean {
    return this.#size > PERSPECTIVE_TEXEL * 4;
  }

  /** Gives every slot that texel. */
  #widen(texel: number): void {
    const size = this.#size;
    if (texel * 4 < size) return;
    const before = this.#data;
    this.#size = (texel + 1) * 4;
    this.#data = new Float32Array((before.length / size) * this.#size);
    for (let slot = 0; slot < this.#used; slot++)
      for (let i = 0; i < size; i++) this.#data[slot * this.#size + i] = before[slot * size + i];
  }

  /** The colour is packed as three bytes, which a float holds exactly. -1 is none. */
  setHighlight(slots: readonly number[], color: Vec3 | undefined): void {
    const pack = (sum: number, value: number): number =>
      sum * 256 + Math.round(Math.min(Math.max(value, 0), 1) * 255);
    const packed = color ? color.reduce(pack, 0) : -1;
    for (const slot of slots) this.#data[this.#touch(slot) + 15] = packed;
  }

  setPrimvar(slots: readonly number[], index: number, value: readonly number[] = [0, 0, 0, 1]): void {
    this.#widen(FIRST_PRIMVAR_TEXEL + index);
    for (const slot of slots) {
      const at = this.#touch(slot) + (FIRST_PRIMVAR_TEXEL + index) * 4;
      for (let i = 0; i < 4; i++) this.#data[at + i] = value[i];
    }
  }

  /** Sends what has changed to the GPU, and gives the uniforms that read it. */
  upload(): Record<string, unknown> {
    const slotTexels = this.#size / 4;
    const width = SLOTS_PER_ROW * slotTexels;
    const rows = this.#data.length / (width * 4);
    const send = (firstSlot: number, texels: number, height: number): void => {
      const data = this.#data.subarray(firstSlot * this.#size, firstSlot * this.#size + texels * height * 4);
      const [x, y] = [(firstSlot % SLOTS_PER_ROW) * slotTexels, Math.floor(firstSlot / SLOTS_PER_ROW)];
      this.#texture.subimage({ width: texels, height, data }, x, y);
    };
    if (this.#data.length !== this.#uploadedLength) {
      this.#texture({ width, height: rows, type: 'float', data: this.#data });
    } else if (this.#changed.length <= MOST_SINGLE_UPLOADS) {
      for (const slot of new Set(this.#changed)) send(slot, slotTexels, 1);
    } else {
      for (let row = 0; row < rows; row++) if (this.#isRowChanged[row]) send(row * SLOTS_PER_ROW, width, 1);
    }
    this.#uploadedLength = this.#data.length;
    this.#changed = [];
    this.#isRowChanged.fill(0, 0, rows);
    return { slots: this.#texture, slotTexels, isProjective: this.#isProjective };
  }

  #touch(slot: number): number {
    if (this.#changed.length <= MOST_SINGLE_UPLOADS) this.#changed.push(slot);
    this.#isRowChanged[Math.floor(slot / SLOTS_PER_ROW)] = 1;
    return slot * this.#size;
  }
}
