import { mat4, type Matrix4, type NumberArray, type Quaternion, vec3 } from 'footlight/plugin-api';

/** Which joints move each point, and how much. Each point has `size` of them. */
interface Influences {
  readonly indices: NumberArray;
  readonly weights: NumberArray;
  readonly size: number;
}

/** For each point, the weighted sum of its joints' rows in a table. `signOf` may turn a joint's weight round. */
function weightedSums(
  table: Float64Array,
  width: number,
  { indices, weights, size }: Influences,
  signOf?: (joint: number, first: number) => number,
): Float64Array {
  const count = Math.floor(indices.length / size);
  const sums = new Float64Array(count * width);
  for (let point = 0; point < count; point++) {
    for (let at = point * size; at < (point + 1) * size; at++) {
      if (weights.at(at) === 0) continue;
      const joint = indices.at(at);
      const weight = weights.at(at) * (signOf ? signOf(joint, point * size) : 1);
      for (let k = 0; k < width; k++) sums[point * width + k] += weight * table[joint * width + k];
    }
  }
  return sums;
}

/** Each point's matrix, by linear blend skinning. */
export function blendLinearly(joints: NumberArray, influences: Influences): Float64Array {
  return weightedSums(joints.to(Float64Array), 16, influences);
}

/** Each point's matrix, by blending scales linearly and the rigid motions that remain as dual quaternions. */
export function blendDualQuaternions(joints: NumberArray, influences: Influences): Float64Array {
  const parts = Array.from({ length: joints.length / 16 }, (_, i) =>
    split(joints.toArray(i * 16, i * 16 + 16)),
  );
  const { indices, weights, size } = influences;
  // A quaternion and its negative are one rotation. Each is taken on the side of the point's strongest joint.
  const signOf = (joint: number, first: number): number => {
    let strongest = first;
    for (let at = first; at < first + size; at++) if (weights.at(at) > weights.at(strongest)) strongest = at;
    const [a, b] = [parts[joint].motion, parts[indices.at(strongest)].motion];
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] < 0 ? -1 : 1;
  };
  const motions = weightedSums(
    Float64Array.from(parts.flatMap((part) => part.motion)),
    8,
    influences,
    signOf,
  );
  const matrices = weightedSums(Float64Array.from(parts.flatMap((part) => part.stretch)), 16, influences);
  for (let point = 0; point < motions.length / 8; point++) {
    const [w, x, y, z, dw, dx, dy, dz] = motions.subarray(point * 8, point * 8 + 8);
    const stretch = [...matrices.subarray(point * 16, point * 16 + 16)];
    matrices.set(mat4.multiply(stretch, mat4.fromQuaternion([w, x, y, z])), point * 16);
    const scale = 2 / (w * w + x * x + y * y + z * z || 1);
    matrices[point * 16 + 12] = scale * (w * dx - dw * x + y * dz - z * dy);
    matrices[point * 16 + 13] = scale * (w * dy - dw * y + z * dx - x * dz);
    matrices[point * 16 + 14] = scale * (w * dz - dw * z + x * dy - y * dx);
  }
  return matrices;
}

/** A matrix as a stretch, followed by a rigid motion whose eight numbers are a dual quaternion. */
function split(matrix: Matrix4): { stretch: Matrix4; motion: number[] } {
  const linear = mat4.fromAxes(mat4.axis(matrix, 0), mat4.axis(matrix, 1), mat4.axis(matrix, 2));
  const rotation = nearestRotation(linear);
  const [w, ...axis] = quaternionOf(rotation);
  const half = vec3.scale(mat4.origin(matrix), 0.5);
  return {
    stretch: mat4.multiply(linear, mat4.transpose(rotation)),
    motion: [w, ...axis, -vec3.dot(half, axis), ...vec3.addScaled(vec3.cross(half, axis), half, w)],
  };
}

/** The polar decomposition, by averaging a matrix with its inverse transpose until the two agree. */
function nearestRotation(linear: Matrix4): Matrix4 {
  let rotation = mat4.determinant(linear) < 0 ? mat4.multiply(linear, mat4.scaling([-1, -1, -1])) : linear;
  for (let step = 0; step < 50; step++) {
    const inverse = mat4.invert(rotation);
    if (!inverse) return mat4.identity;
    const other = mat4.transpose(inverse);
    if (rotation.every((each, at) => Math.abs(each - other[at]) < 1e-7)) break;
    rotation = rotation.map((each, at) => (each + other[at]) / 2);
  }
  return rotation;
}

function quaternionOf(m: Matrix4): Quaternion {
  // Each row is the quaternion times one of its own parts. The largest part gives the most exact row.
  const rows = [
    [1 + m[0] + m[5] + m[10], m[6] - m[9], m[8] - m[2], m[1] - m[4]],
    [m[6] - m[9], 1 + m[0] - m[5] - m[10], m[1] + m[4], m[8] + m[2]],
    [m[8] - m[2], m[1] + m[4], 1 - m[0] + m[5] - m[10], m[6] + m[9]],
    [m[1] - m[4], m[8] + m[2], m[6] + m[9], 1 - m[0] - m[5] + m[10]],
  ];
  const diagonal = rows.map((row, i) => row[i]);
  const [w, x, y, z] = rows[diagonal.indexOf(Math.max(...diagonal))];
  const length = Math.hypot(w, x, y, z);
  return [w / length, x / length, y / length, z / length];
}
