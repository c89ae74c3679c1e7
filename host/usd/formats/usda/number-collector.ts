type NumberArray = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

const CHUNK_LENGTH = 1 << 16;
const SHORT_ARRAY = 64;

/** Collects the numbers of one value at a time, whose length is not known until its end. */
export class NumberCollector {
  /** The latest numbers. Earlier ones are in chunks, already of the array's own type. */
  readonly values = new Float64Array(CHUNK_LENGTH);
  count = 0;
  #ArrayType: new (length: number) => NumberArray = Float64Array;
  #chunks: NumberArray[] = [];

  start(ArrayType: new (length: number) => NumberArray): void {
    this.#ArrayType = ArrayType;
    if (this.#chunks.length > 0) this.#chunks = [];
    this.count = 0;
  }

  push(value: number): void {
    if (this.count === CHUNK_LENGTH) this.#chunks.push(this.#takeChunk());
    this.values[this.count++] = value;
  }

  finish(): NumberArray {
    const last = this.#takeChunk();
    if (this.#chunks.length === 0) return last;
    const array = new this.#ArrayType(this.#chunks.length * CHUNK_LENGTH + last.length);
    [...this.#chunks.splice(0), last].forEach((chunk, i) => array.set(chunk, i * CHUNK_LENGTH));
    return array;
  }

  #takeChunk(): NumberArray {
    const { values, count } = this;
    const chunk = new this.#ArrayType(count);
    if (count > SHORT_ARRAY) chunk.set(values.subarray(0, count));
    else for (let i = 0; i < count; i++) chunk[i] = values[i];
    this.count = 0;
    return chunk;
  }
}
