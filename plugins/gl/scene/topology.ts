import {
  type CurvesData,
  type Interpolation,
  type NumberArray,
  numbers,
  type TrianglesData,
} from 'footlight/plugin-api';

/** How a prim's data is laid out as vertices on the GPU. */
export interface Topology {
  readonly primitive: 'triangles' | 'lines' | 'points';
  readonly vertexCount: number;
  readonly indices: NumberArray;
  /** For each vertex, its element in primvars of an interpolation. Where absent, that is its own index. */
  readonly elements: Partial<Record<Interpolation, Uint32Array>>;
  /** The lines around a mesh's faces. */
  edges?(): NumberArray;
}

/** Some of a mesh's triangles, or all. Faces share vertices unless each needs values of its own. */
export function meshTopology(
  triangles: TrianglesData,
  chosen: readonly number[] | undefined,
  pointCount: number,
  isPerCorner: boolean,
): Topology {
  const { vertices, corners, faces } = triangles;
  const withEdges = (indices: NumberArray): Pick<Topology, 'primitive' | 'indices' | 'edges'> => {
    let edges: NumberArray | undefined;
    return {
      primitive: 'triangles',
      indices,
      edges: () => (edges ??= faceEdges(triangles, chosen, indices)),
    };
  };
  if (!chosen && !isPerCorner) return { ...withEdges(vertices), vertexCount: pointCount, elements: {} };

  const keys = isPerCorner ? corners : vertices;
  const indices = new Uint32Array((chosen?.length ?? faces.length) * 3);
  const [vertex, faceVarying, uniform] = [0, 1, 2].map(() => new Uint32Array(indices.length));
  /** One more than the index of each key's vertex. */
  const made = new Uint32Array(greatest(keys) + 1);
  let vertexCount = 0;
  for (let at = 0; at < indices.length; at++) {
    const triangle = chosen ? chosen[Math.floor(at / 3)] : Math.floor(at / 3);
    const corner = triangle * 3 + (at % 3);
    const key = keys.at(corner);
    if (made[key] === 0) {
      vertex[vertexCount] = vertices.at(corner);
      faceVarying[vertexCount] = corners.at(corner);
      uniform[vertexCount] = faces.at(triangle);
      made[key] = ++vertexCount;
    }
    indices[at] = made[key] - 1;
  }
  return {
    ...withEdges(numbers(indices)),
    vertexCount,
    elements: { vertex, varying: vertex, faceVarying, uniform },
  };
}

function greatest(values: NumberArray): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (values.at(i) > most) most = values.at(i);
  return most;
}

/** The sides of triangles that join neighbouring corners of a face, which leaves out its diagonals. */
function faceEdges(
  { corners, faces }: TrianglesData,
  chosen: readonly number[] | undefined,
  indices: NumberArray,
): NumberArray {
  const triangleCounts = new Uint32Array(greatest(faces) + 1);
  for (let i = 0; i < faces.length; i++) triangleCounts[faces.at(i)]++;
  const edges = new Uint32Array(indices.length * 2);
  let length = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const triangle = chosen ? chosen[at / 3] : at / 3;
    for (let side = 0; side < 3; side++) {
      const next = (side + 1) % 3;
      const apart = Math.abs(corners.at(triangle * 3 + side) - corners.at(triangle * 3 + next));
      if (apart !== 1 && apart !== triangleCounts[faces.at(triangle)] + 1) continue;
      edges[length++] = indices.at(at + side);
      edges[length++] = indices.at(at + next);
    }
  }
  return numbers(edges.subarray(0, length));
}

/** Lines through the control points, which is how usdview draws curves at its lowest complexity. */
export function curvesTopology(
  { curveVertexCounts, type, basis, wrap }: CurvesData,
  pointCount: number,
): Topology {
  const indices: number[] = [];
  const [uniform, varying] = [new Uint32Array(pointCount), new Uint32Array(pointCount)];
  const isPeriodic = wrap === 'periodic';
  const segmentsOf = (count: number): number => {
    if (type === 'cubic' && (basis ?? 'bezier') === 'bezier')
      return Math.floor((isPeriodic ? count : count - 1) / 3);
    if (isPeriodic) return count;
    return type === 'cubic' && wrap !== 'pinned' ? count - 3 : count - 1;
  };
  for (let curve = 0, first = 0, firstVarying = 0; curve < curveVertexCounts.length; curve++) {
    const count = curveVertexCounts.at(curve);
    if (count < 0 || first + count > pointCount) break;
    const varyingCount = Math.max(segmentsOf(count) + (isPeriodic ? 0 : 1), 1);
    for (let i = 0; i < count; i++) {
      uniform[first + i] = curve;
      varying[first + i] = firstVarying + Math.round((i * (varyingCount - 1)) / (count - 1));
      if (i + 1 < count || isPeriodic) indices.push(first + i, first + ((i + 1) % count));
    }
    first += count;
    firstVarying += varyingCount;
  }
  const elements = { uniform, varying, faceVarying: varying };
  return {
    primitive: 'lines',
    vertexCount: pointCount,
    indices: numbers(new Uint32Array(indices)),
    elements,
  };
}

export function pointsTopology(pointCount: number): Topology {
  const indices = numbers(new Uint32Array(pointCount).map((_, i) => i));
  return {
    primitive: 'points',
    vertexCount: pointCount,
    indices,
    elements: { uniform: new Uint32Array(pointCount) },
  };
}
