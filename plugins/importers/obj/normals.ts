import { type Steps, type Vec3, vec3 } from 'footlight/plugin-api';
import { type Elements, NONE, type ObjData } from './parse.ts';

const FACES_PER_STEP = 5000;

/**
 * Gives a normal to each corner that has none, and adds it to the file's list. Within a smoothing group it is the mean
 * of the faces at that point, by their area, and outside one it is the face's own.
 */
export function* completeNormals({ points, normals: { values } }: ObjData, faces: Elements): Steps {
  const first = values.length / 3;
  const pointAt = (corner: number): Vec3 => {
    const at = faces.points[corner] * 3;
    return [points.values[at], points.values[at + 1], points.values[at + 2]];
  };
  const addNormal = (): number => values.push(0, 0, 0) / 3 - 1;
  /** By smoothing group and then by point. */
  const shared = new Map<number, Map<number, number>>();

  for (let face = 0, start = 0; face < faces.counts.length; start += faces.counts[face++]) {
    const end = start + faces.counts[face];
    const origin = pointAt(start);
    let area: Vec3 = [0, 0, 0];
    for (let corner = start + 2; corner < end; corner++) {
      area = vec3.add(
        area,
        vec3.cross(vec3.subtract(pointAt(corner - 1), origin), vec3.subtract(pointAt(corner), origin)),
      );
    }
    const group = faces.smoothingGroups[face];
    const byPoint = shared.get(group) ?? new Map<number, number>();
    if (group !== 0) shared.set(group, byPoint);
    for (let corner = start; corner < end; corner++) {
      if (faces.normals[corner] !== NONE) continue;
      const point = group === 0 ? NONE : faces.points[corner];
      const normal = byPoint.get(point) ?? addNormal();
      byPoint.set(point, normal);
      faces.normals[corner] = normal;
      for (let axis = 0; axis < 3; axis++) values[normal * 3 + axis] += area[axis];
    }
    if (face % FACES_PER_STEP === 0) yield;
  }

  for (let at = first * 3; at < values.length; at += 3) {
    const length = Math.hypot(values[at], values[at + 1], values[at + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) values[at + axis] /= length;
  }
}
