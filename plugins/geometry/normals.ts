import { type NumberArray, numbers, type Primvar } from 'footlight/plugin-api';
import { memoize } from './memoize.ts';

/** At each point, the normalised sum of the cross products of the edges that meet there, as Storm has it. */
export const smoothNormals = memoize(
  (points: NumberArray, counts: NumberArray, indices: NumberArray, isLeftHanded: boolean): Primvar => {
    const sums = new Float64Array(points.length);
    for (let face = 0, first = 0; face < counts.length; first += counts.at(face++)) {
      const count = counts.at(face);
      for (let i = 0; i < count; i++) {
        const here = indices.at(first + i) * 3;
        const next = indices.at(first + ((i + 1) % count)) * 3;
        const last = indices.at(first + ((i + count - 1) % count)) * 3;
        const ax = points.at(next) - points.at(here);
        const ay = points.at(next + 1) - points.at(here + 1);
        const az = points.at(next + 2) - points.at(here + 2);
        const bx = points.at(last) - points.at(here);
        const by = points.at(last + 1) - points.at(here + 1);
        const bz = points.at(last + 2) - points.at(here + 2);
        sums[here] += ay * bz - az * by;
        sums[here + 1] += az * bx - ax * bz;
        sums[here + 2] += ax * by - ay * bx;
      }
    }
    const normals = new Float32Array(points.length);
    for (let at = 0; at < sums.length; at += 3) {
      const length = Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2) || 1;
      const scale = (isLeftHanded ? -1 : 1) / length;
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = sums[at + axis] * scale;
    }
    return { value: numbers(normals), components: 3, interpolation: 'vertex' };
  },
);
