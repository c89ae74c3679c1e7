/** A growing buffer of little-endian data. */
export class ByteWriter {
  #length = 0;
  #bytes = new Uint8Array(1 << 12);
  #view = new DataView(this.#bytes.buffer);

  get length(): number {
    return this.#length;
  }

  /** What has been written, without a copy. */
  get written(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  /** Adds `count` zero bytes, and returns where they start. */
  skip(count: number): number {
    const start = this.#length;
    this.#length += count;
    if (this.#length > this.#bytes.length) this.#grow();
    return start;
  }

  #grow(): void {
    const bytes = new Uint8Array(Math.max(this.#length, Math.min(this.#bytes.length * 2, 2 ** 32 - 1)));
    bytes.set(this.#bytes);
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
  }

  truncate(length: number): void {
    this.#bytes.fill(0, length, this.#length);
    this.#length = length;
  }

  int32At(at: number): number {
    return this.#view.getInt32(at, true);
  }

  align(multiple: number): void {
    this.skip((multiple - (this.#length % multiple)) % multiple);
  }

  bytes(data: ArrayBufferView): void {
    const at = this.skip(data.byteLength);
    this.#bytes.set(
      data instanceof Uint8Array ? data : new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
      at,
    );
  }

  uint8(value: number): void {
    const at = this.skip(1);
    this.#view.setUint8(at, value);
  }

  /** Takes negative numbers too, as do the wider ones. */
  uint16(value: number): void {
    const at = this.skip(2);
    this.#view.setUint16(at, value, true);
  }

  uint32(value: number): void {
    const at = this.skip(4);
    this.#view.setUint32(at, value, true);
  }

  uint64(value: number): void {
    this.setUint64(this.skip(8), value);
  }

  setUint64(at: number, value: number): void {
    this.#view.setUint32(at, value, true);
    this.#view.setUint32(at + 4, Math.floor(value / 2 ** 32), true);
  }

  bigInt64(value: bigint): void {
    const at = this.skip(8);
    this.#view.setBigInt64(at, value, true);
  }

  /** Writes a count of 64 bits, and then the items. */
  list<T>(items: ArrayLike<T>, writeItem: (item: T) => void): void {
    this.uint64(items.length);
    for (let i = 0; i < items.length; i++) writeItem(items[i]);
  }

  float32(value: number): void {
    const at = this.skip(4);
    this.#view.setFloat32(at, value, true);
  }

  float64(value: number): void {
    const at = this.skip(8);
    this.#view.setFloat64(at, value, true);
  }
}
