import type { Ray } from './ray.ts';

/** The most items in a leaf. */
export const LEAF_SIZE = 4;

/** Names the leaf of `count` items from `first` on. Inner nodes have numbers from 0 up, and leaves negative ones. */
export const leafOf = (first: number, count: number): number => ~(first * LEAF_SIZE + count - 1);

export interface Items {
  /** Tests a ray against the item at a place in the tree's `order`, and says whether the search is over. */
  meet(place: number, ray: Ray): boolean;
}

/** Makes up for rounding, which could lose a ray that just touches a box, or meets one that is flat. */
const SLACK = 1 + 1e-9;

/** A binary tree of boxes. A box is six numbers: its least x, y and z, and its greatest. */
export class Bvh {
  /** For each inner node, the boxes of its two children. */
  readonly #boxes: Float32Array;
  /** The box around everything. */
  readonly bounds = new Float32Array(6);

  /**
   * @param order The items, as the leaves have them.
   * @param children Two for each inner node, which come after it. The root is node 0, unless there are none.
   */
  constructor(
    readonly order: Uint32Array,
    private readonly children: Int32Array,
  ) {
    this.#boxes = new Float32Array(children.length * 6);
  }

  get #root(): number {
    return this.children.length > 0 ? 0 : leafOf(0, this.order.length);
  }

  /** Fits the nodes around the items' boxes. It serves for items that have moved, too. */
  fit(items: Float32Array): this {
    for (let child = this.children.length - 1; child >= 0; child--) {
      this.#enclose(this.children[child], items, this.#boxes, child * 6);
    }
    if (this.order.length > 0) this.#enclose(this.#root, items, this.bounds, 0);
    return this;
  }

  #enclose(node: number, items: Float32Array, boxes: Float32Array, at: number): void {
    clearBox(boxes, at);
    if (node >= 0) {
      growBox(boxes, at, this.#boxes, node * 12);
      growBox(boxes, at, this.#boxes, node * 12 + 6);
      return;
    }
    const first = ~node >> 2;
    for (let i = first; i <= first + (~node & 3); i++) growBox(boxes, at, items, this.order[i] * 6);
  }

  /** Offers a ray the items whose leaves it passes, the nearer first, and says whether one ended the search. */
  traverse(ray: Ray, items: Items): boolean {
    if (this.order.length === 0) return false;
    const boxes = this.#boxes;
    const { children } = this;
    const { origin, direction, near, stack } = ray;
    const { x, y, z } = origin;
    const perX = 1 / (direction.x || 1e-30);
    const perY = 1 / (direction.y || 1e-30);
    const perZ = 1 / (direction.z || 1e-30);
    // Where in a box are the sides through which the ray goes in, and out.
    const inX = perX < 0 ? 3 : 0;
    const inY = perY < 0 ? 4 : 1;
    const inZ = perZ < 0 ? 5 : 2;
    const outX = 3 - inX;
    const outY = 5 - inY;
    const outZ = 7 - inZ;

    let depth = 0;
    let node = this.#root;
    for (;;) {
      if (node >= 0) {
        const a = node * 12;
        const b = a + 6;
        const { far } = ray;
        const entersA = latest(
          (boxes[a + inX] - x) * perX,
          (boxes[a + inY] - y) * perY,
          (boxes[a + inZ] - z) * perZ,
          near,
        );
        const leavesA = earliest(
          (boxes[a + outX] - x) * perX,
          (boxes[a + outY] - y) * perY,
          (boxes[a + outZ] - z) * perZ,
          far,
        );
        const entersB = latest(
          (boxes[b + inX] - x) * perX,
          (boxes[b + inY] - y) * perY,
          (boxes[b + inZ] - z) * perZ,
          near,
        );
        const leavesB = earliest(
          (boxes[b + outX] - x) * perX,
          (boxes[b + outY] - y) * perY,
          (boxes[b + outZ] - z) * perZ,
          far,
        );
        const meetsB = entersB <= leavesB * SLACK;
        if (entersA <= leavesA * SLACK) {
          const nearer = meetsB && entersB < entersA ? 1 : 0;
          if (meetsB) stack[depth++] = children[node * 2 + 1 - nearer];
          node = children[node * 2 + nearer];
          continue;
        }
        if (meetsB) {
          node = children[node * 2 + 1];
          continue;
        }
      } else {
        const first = ~node >> 2;
        for (let i = first; i <= first + (~node & 3); i++) if (items.meet(i, ray)) return true;
      }
      if (depth === 0) return false;
      node = stack[--depth];
    }
  }
}

// `Math.max` and `Math.min` are slower, for the sake of NaN and -0.
function latest(a: number, b: number, c: number, d: number): number {
  const first = a > b ? a : b;
  const second = c > d ? c : d;
  return first > second ? first : second;
}

function earliest(a: number, b: number, c: number, d: number): number {
  const first = a < b ? a : b;
  const second = c < d ? c : d;
  return first < second ? first : second;
}

export function clearBox(boxes: Float32Array, at: number): void {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

export function growBox(boxes: Float32Array, at: number, others: Float32Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (others[from + axis] < boxes[at + axis]) boxes[at + axis] = others[from + axis];
    if (others[from + axis + 3] > boxes[at + axis + 3]) boxes[at + axis + 3] = others[from + axis + 3];
  }
}
