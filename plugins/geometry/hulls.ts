import {
  isNumberArray,
  mapPrims,
  type MeshData,
  numbers,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';

/** Turns NURBS and Hermite curves into polylines, and NURBS patches into the mesh of their control points. */
export function controlHulls(input: SceneIndex): SceneIndex {
  return mapPrims(input, (prim) => {
    if (prim.type === 'NurbsPatch') return prim.withType('Mesh').with('mesh', () => gridOf(prim));
    if (prim.type !== 'NurbsCurves' && prim.type !== 'HermiteCurves') return prim;
    const curveVertexCounts = prim.get('attributes/curveVertexCounts');
    return prim
      .withType('BasisCurves')
      .with('curves', isNumberArray(curveVertexCounts) ? { curveVertexCounts } : undefined);
  });
}

function gridOf(patch: Prim): MeshData | undefined {
  const [across, up] = ['u', 'v'].map((axis) => Number(patch.get(`attributes/${axis}VertexCount`)));
  if (across * up * 3 !== patch.get('primvars/points/value')?.length) return undefined;
  const corners: number[] = [];
  for (let row = 0; row + 1 < up; row++) {
    for (let at = row * across; at + 1 < (row + 1) * across; at++)
      corners.push(at, at + 1, at + 1 + across, at + across);
  }
  return {
    faceVertexCounts: numbers(new Int32Array(corners.length / 4).fill(4)),
    faceVertexIndices: numbers(Int32Array.from(corners)),
    orientation: patch.get('attributes/orientation') === 'leftHanded' ? 'leftHanded' : 'rightHanded',
    subdivisionScheme: 'catmullClark',
  };
}
