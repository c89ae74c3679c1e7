import { InputError } from '../diagnostic.ts';

/** A cursor over little-endian data, which fails with the file's name and the offset rather than read past the end. */
export class ByteReader {
  at = 0;
  readonly #view: DataView;

  constructor(
    readonly file: string,
    readonly data: Uint8Array,
  ) {
    this.#view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  }

  fail(cause: string, at = this.at): never {
    throw new InputError({ file: this.file, message: `at byte ${at}: ${cause}` });
  }

  seek(at: number): this {
    if (!(at >= 0 && at <= this.data.length)) {
      this.fail(
        `the offset ${at} is outside the file's ${this.data.length} bytes: it is cut short or damaged`,
      );
    }
    this.at = at;
    return this;
  }

  /** Fails unless `count` more bytes are there. */
  require(count: number): void {
    if (!(count >= 0 && count <= this.data.length - this.at)) {
      this.fail(
        `${count} bytes are due, but ${this.data.length - this.at} are left: the file is cut short or damaged`,
      );
    }
  }

  /** Passes `count` bytes, and returns where they start. */
  skip(count: number): number {
    this.require(count);
    this.at += count;
    return this.at - count;
  }

  /** A view, not a copy. */
  bytes(count: number): Uint8Array {
    return this.data.subarray(this.skip(count), this.at);
  }

  uint8(): number {
    return this.data[this.skip(1)];
  }

  uint16(): number {
    return this.#view.getUint16(this.skip(2), true);
  }

  int32(): number {
    return this.#view.getInt32(this.skip(4), true);
  }

  uint32(): number {
    return this.#view.getUint32(this.skip(4), true);
  }

  /** A size or an offset. Where it is not exact, it is too large for any file. */
  int64(): number {
    return this.uint32() + this.int32() * 2 ** 32;
  }

  bigInt64(): bigint {
    return this.#view.getBigInt64(this.skip(8), true);
  }

  float32(): number {
    return this.#view.getFloat32(this.skip(4), true);
  }

  float64(): number {
    return this.#view.getFloat64(this.skip(8), true);
  }

  /** Reads a count of 64 bits, and then that many items. */
  list<T>(readItem: () => T): T[] {
    return this.items(this.int64(), readItem);
  }

  items<T>(count: number, readItem: () => T): T[] {
    this.require(count);
    const items: T[] = [];
    while (items.length < count) items.push(readItem());
    return items;
  }
}
