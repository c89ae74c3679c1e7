import type { Work } from '../work.ts';
import { Bvh, clearBox, growBox, leafOf } from './bvh.ts';

const BINS = 16;
/** Deeper nodes are halved, which bounds the depth whatever the boxes are. */
const MOST_UNEVEN_LEVELS = 64;
const ITEMS_PER_STEP = 10_000;

/** The items from `start` up to `end`, which are to become the child at `slot`. */
interface Run {
  readonly start: number;
  readonly end: number;
  readonly slot: number;
  readonly depth: number;
}

/** Builds a tree over boxes by the surface area heuristic, with up to `leafSize` of them in a leaf. */
export function* buildBvh(boxes: Float32Array, leafSize: number): Work<Bvh> {
  const order = new Uint32Array(boxes.length / 6);
  for (let i = 0; i < order.length; i++) order[i] = i;
  const children = new Int32Array(order.length * 2);
  const runs: Run[] = order.length > leafSize ? [{ start: 0, end: order.length, slot: -1, depth: 0 }] : [];
  let nodes = 0;
  let effort = 0;
  for (let run; (run = runs.pop());) {
    const { start, end, slot, depth } = run;
    if (end - start <= leafSize) {
      children[slot] = leafOf(start, end - start);
      continue;
    }
    const node = nodes++;
    if (slot >= 0) children[slot] = node;
    let middle = depth < MOST_UNEVEN_LEVELS && end - start > 2 ? partition(boxes, order, start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    runs.push(
      { start: middle, end, slot: node * 2 + 1, depth: depth + 1 },
      { start, end: middle, slot: node * 2, depth: depth + 1 },
    );
    effort += end - start + BINS;
    if (effort > ITEMS_PER_STEP) {
      effort = 0;
      yield;
    }
  }
  return new Bvh(order, children.slice(0, nodes * 2)).fit(boxes);
}

const binBoxes = new Float32Array(BINS * 6);
const binCounts = new Uint32Array(BINS);
const costsAbove = new Float64Array(BINS);
const box = new Float32Array(6);

/** Sorts items to the two sides of the cheapest cut across their longest axis, and returns where the second starts. */
function partition(boxes: Float32Array, order: Uint32Array, start: number, end: number): number {
  // Centres are doubled throughout.
  clearBox(box, 0);
  for (let i = start; i < end; i++) {
    for (let axis = 0, at = order[i] * 6; axis < 3; axis++, at++) {
      const center = boxes[at] + boxes[at + 3];
      if (center < box[axis]) box[axis] = center;
      if (center > box[axis + 3]) box[axis + 3] = center;
    }
  }
  let axis = box[4] - box[1] > box[3] - box[0] ? 1 : 0;
  if (box[5] - box[2] > box[axis + 3] - box[axis]) axis = 2;
  const least = box[axis];
  const bins = Math.min(BINS, end - start);
  const scale = bins / (box[axis + 3] - least);
  const binOf = (item: number): number =>
    Math.max(
      0,
      Math.min(bins - 1, ((boxes[item * 6 + axis] + boxes[item * 6 + axis + 3] - least) * scale) | 0),
    );

  for (let bin = 0; bin < bins; bin++) {
    clearBox(binBoxes, bin * 6);
    binCounts[bin] = 0;
  }
  for (let i = start; i < end; i++) {
    const bin = binOf(order[i]);
    binCounts[bin]++;
    growBox(binBoxes, bin * 6, boxes, order[i] * 6);
  }

  const cut = cheapestCut(bins);
  let middle = start;
  for (let i = start; i < end; i++) {
    const item = order[i];
    if (binOf(item) >= cut) continue;
    order[i] = order[middle];
    order[middle++] = item;
  }
  return middle;
}

/** The first bin of the second side. */
function cheapestCut(bins: number): number {
  clearBox(box, 0);
  for (let bin = bins - 1, count = 0; bin > 0; bin--) {
    growBox(box, 0, binBoxes, bin * 6);
    count += binCounts[bin];
    costsAbove[bin] = count * halfArea(box);
  }
  clearBox(box, 0);
  let cut = 0;
  for (let bin = 1, count = 0, cheapest = Infinity; bin < bins; bin++) {
    growBox(box, 0, binBoxes, (bin - 1) * 6);
    count += binCounts[bin - 1];
    const cost = count * halfArea(box) + costsAbove[bin];
    if (cost < cheapest) {
      cheapest = cost;
      cut = bin;
    }
  }
  return cut;
}

function halfArea(sides: Float32Array): number {
  const x = sides[3] - sides[0];
  const y = sides[4] - sides[1];
  const z = sides[5] - sides[2];
  return x * y + y * z + z * x;
}
