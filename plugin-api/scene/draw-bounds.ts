import { type Bounds, bounds } from '../math/bounds.ts';
import { isNumberArray, type NumberArray } from '../prims/number-array.ts';
import type { Prim } from '../prims/prim.ts';
import { type Draw, instanceXform } from './draw-list.ts';

/** The box around a prim's geometry in its own space: that of its points, or else its `extent`. */
export function localBounds(prim: Prim): Bounds | undefined {
  const points = prim.get('primvars/points/value');
  if (!isNumberArray(points)) return prim.get('extent');
  if (!pointBounds.has(points)) pointBounds.set(points, boundsOfPoints(points));
  return pointBounds.get(points);
}

const pointBounds = new WeakMap<NumberArray, Bounds | undefined>();

function boundsOfPoints(points: NumberArray): Bounds | undefined {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    const value = points.at(i);
    if (value < min[i % 3]) min[i % 3] = value;
    if (value > max[i % 3]) max[i % 3] = value;
  }
  return min[0] <= max[0] ? Object.freeze({ min: Object.freeze(min), max: Object.freeze(max) }) : undefined;
}

/** The box around a draw in the world, with all its instances. */
export function drawBounds(draw: Draw): Bounds | undefined {
  const local = localBounds(draw.prim);
  let all: Bounds | undefined;
  for (let i = 0; local && i < (draw.instances?.count ?? 1); i++) {
    all = bounds.union(all, bounds.transform(local, instanceXform(draw, i)));
  }
  return all;
}
