import {
  type BlendShapeData,
  isNumberArray,
  mapPrims,
  type NumberArray,
  type Prim,
  type Primvar,
  numbers,
  type SceneContext,
  type SceneIndex,
  type SkinningData,
} from 'footlight/plugin-api';
import { memoize } from '../memoize.ts';
import { flatValues } from '../primvars.ts';
import { blendDualQuaternions, blendLinearly } from './influences.ts';

/** Moves the points and normals of skinned prims by their blend shapes, and then by their joints. */
export function skinPrims(input: SceneIndex, warn: SceneContext['warn']): SceneIndex {
  return mapPrims(input, (prim, path) => {
    const skinning = prim.get('skinning');
    if (!skinning) return prim;
    const deformed = (name: 'points' | 'normals') => (): Primvar | undefined => {
      const result = deformationOf(prim, skinning);
      if (typeof result !== 'string') return result?.[name];
      warn(`${path} is not skinned: ${result}`, path);
      return prim.get(`primvars/${name}`);
    };
    return prim.with('primvars/points', deformed('points')).with('primvars/normals', deformed('normals'));
  });
}

interface Deformation {
  readonly points: Primvar;
  readonly normals: Primvar | undefined;
}

function deformationOf(prim: Prim, skinning: SkinningData): Deformation | string | undefined {
  const points = prim.get('primvars/points/value');
  if (!isNumberArray(points)) return undefined;
  const method = prim.get('primvars/skel:skinningMethod/value');
  return deform(
    skinning,
    points,
    prim.get('primvars/normals'),
    prim.get('mesh/faceVertexIndices'),
    prim.get('primvars/skel:jointIndices'),
    prim.get('primvars/skel:jointWeights'),
    prim.get('primvars/skel:geomBindTransform'),
    Array.isArray(method) && method[0] === 'dualQuaternion',
  );
}

/** The new points and normals, or what is wrong with the influences. */
const deform = memoize(
  (
    { joints, toLocal, blendShapes }: SkinningData,
    restPoints: NumberArray,
    restNormals: Primvar | undefined,
    faceVertexIndices: NumberArray | undefined,
    jointIndices: Primvar | undefined,
    jointWeights: Primvar | undefined,
    geomBind: Primvar | undefined,
    isDual: boolean,
  ): Deformation | string => {
    const points = restPoints.to(Float64Array);
    const interpolation = restNormals?.interpolation ?? 'constant';
    const corners = interpolation === 'faceVarying' ? faceVertexIndices : undefined;
    // Normals of whole faces cannot follow the points, so such a mesh is shaded flat.
    const canFollow = corners ?? (interpolation === 'vertex' || interpolation === 'varying');
    const normals = canFollow ? flatValues(restNormals)?.to(Float64Array) : undefined;
    const pointOf = (normal: number): number => (corners ? corners.at(normal) : normal);

    addOffsets(points, blendShapes, 'offsets');
    if (normals && blendShapes.some((shape) => shape.normalOffsets)) {
      const offsets = addOffsets(new Float64Array(points.length), blendShapes, 'normalOffsets');
      for (let at = 0; at < normals.length; at++)
        normals[at] += offsets[pointOf(Math.floor(at / 3)) * 3 + (at % 3)];
    }

    const [indices, weights] = [flatValues(jointIndices), flatValues(jointWeights)];
    if (indices && weights) {
      const size = jointIndices?.elementSize ?? 1;
      const count = jointIndices?.interpolation === 'constant' ? 1 : points.length / 3;
      const fault = influenceFault(indices, weights, count * size, joints.length / 16);
      if (fault) return fault;
      const blended = (isDual ? blendDualQuaternions : blendLinearly)(joints, { indices, weights, size });
      const bind = flatValues(geomBind)?.to(Float64Array);
      for (const matrices of [bind, blended, Float64Array.from(toLocal)]) {
        if (!matrices || matrices.length < 16) continue;
        const stride = matrices.length === 16 ? 0 : 16;
        for (let i = 0; i < points.length / 3; i++) movePoint(points, i * 3, matrices, i * stride);
        for (let i = 0; normals && i < normals.length / 3; i++)
          turnNormal(normals, i * 3, matrices, pointOf(i) * stride);
      }
    }
    return {
      points: { value: numbers(new Float32Array(points)), components: 3, interpolation: 'vertex' },
      normals: normals && { value: numbers(new Float32Array(normals)), components: 3, interpolation },
    };
  },
);

function influenceFault(
  indices: NumberArray,
  weights: NumberArray,
  wanted: number,
  joints: number,
): string | undefined {
  if (indices.length !== wanted || weights.length !== wanted) {
    return `it needs ${wanted} skel:jointIndices and skel:jointWeights, but has ${indices.length} and ${weights.length}`;
  }
  for (let at = 0; at < wanted; at++) {
    const index = indices.at(at);
    if (weights.at(at) !== 0 && !(Number.isInteger(index) && index >= 0 && index < joints)) {
      return `skel:jointIndices has ${index}, but there are ${joints} joints`;
    }
  }
  return undefined;
}

function addOffsets(
  values: Float64Array,
  shapes: readonly BlendShapeData[],
  name: 'offsets' | 'normalOffsets',
): Float64Array {
  for (const { weight, pointIndices, [name]: offsets } of shapes) {
    for (let i = 0; offsets && i < offsets.length / 3; i++) {
      const point = pointIndices ? pointIndices.at(i) : i;
      for (let axis = 0; axis < 3; axis++) values[point * 3 + axis] += weight * offsets.at(i * 3 + axis);
    }
  }
  return values;
}

function movePoint(points: Float64Array, at: number, m: Float64Array, from: number): void {
  const x = points[at];
  const y = points[at + 1];
  const z = points[at + 2];
  for (let axis = 0, k = from; axis < 3; axis++, k++) {
    points[at + axis] = x * m[k] + y * m[k + 4] + z * m[k + 8] + m[k + 12];
  }
}

/** By the matrix's cofactors, which keep a normal at right angles to a surface that is stretched. */
function turnNormal(normals: Float64Array, at: number, m: Float64Array, from: number): void {
  let x = 0;
  let y = 0;
  let z = 0;
  let determinant = 0;
  for (let row = 0; row < 3; row++) {
    const a = from + ((row + 1) % 3) * 4;
    const b = from + ((row + 2) % 3) * 4;
    const cofactor = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
    determinant += m[from + row * 4] * cofactor;
    x += normals[at + row] * cofactor;
    y += normals[at + row] * (m[a + 2] * m[b] - m[a] * m[b + 2]);
    z += normals[at + row] * (m[a] * m[b + 1] - m[a + 1] * m[b]);
  }
  const scale = (determinant < 0 ? -1 : 1) / (Math.sqrt(x * x + y * y + z * z) || 1);
  normals[at] = x * scale;
  normals[at + 1] = y * scale;
  normals[at + 2] = z * scale;
}
