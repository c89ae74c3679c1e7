import type { Bounds } from '../../contract/math/geometry.ts';
import type { Prim } from '../../contract/prims/prim.ts';
import { boundsOfInstances } from '../../kernel/boxes.ts';
import { isTranslation } from '../../kernel/matrices.ts';
import { isNumberArray } from '../../kernel/number-array.ts';
import { bounds } from '../math/bounds.ts';
import { type Draw, instanceXform } from './draw-list.ts';

/** The box around a prim's geometry in its own space: that of its points, or else its `extent`. */
export function localBounds(prim: Prim): Bounds | undefined {
  const points = prim.get('primvars/points/value');
  return isNumberArray(points) ? bounds.ofArray(points) : prim.get('extent');
}

/** The box around a draw in the world, with all its instances. */
export function drawBounds(draw: Pick<Draw, 'prim' | 'xform' | 'instances'>): Bounds | undefined {
  const local = localBounds(draw.prim);
  if (local && draw.instances && isTranslation(draw.xform)) {
    const box = boundsOfInstances(local, draw.instances.xforms);
    return box && bounds.transform(box, draw.xform);
  }
  let all: Bounds | undefined;
  for (let i = 0; local && i < (draw.instances?.count ?? 1); i++) {
    all = bounds.union(all, bounds.transform(local, instanceXform(draw, i)));
  }
  return all;
}
