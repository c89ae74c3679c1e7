/** A growing list of 32-bit integers. Tables have millions of rows, which plain arrays would make the collector's work. */
export class Column {
  length = 0;
  /** Longer than `length`, and replaced as it grows. */
  items = new Int32Array(256);

  /** Returns the new row's index. */
  push(item: number): number {
    if (this.length === this.items.length) {
      const items = new Int32Array(this.length * 2);
      items.set(this.items);
      this.items = items;
    }
    this.items[this.length] = item;
    return this.length++;
  }

  get filled(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
