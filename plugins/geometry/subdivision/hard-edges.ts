import { type MeshData, type NumberArray, numbers, type Primvar } from 'footlight/plugin-api';
import { memoize } from '../memoize.ts';
import { smoothNormals } from '../normals.ts';
import { flatValues } from '../primvars.ts';
import { type Cage, INFINITELY_SHARP } from './cage.ts';

/** For each corner, a number that it shares with the corners at its vertex that no hard edge parts it from. */
function fansOf(cage: Cage): { fans: Int32Array; vertices: number[] } {
  const leaders = cage.vertices.map((_, corner) => corner);
  const leaderOf = (corner: number): number => {
    while (leaders[corner] !== corner) corner = leaders[corner] = leaders[leaders[corner]];
    return corner;
  };
  // For each end of each edge, a corner there.
  const met = new Int32Array(cage.ends.length).fill(-1);
  cage.eachCorner((corner, next) => {
    const edge = cage.edges[corner];
    if (cage.edgeSharpness[edge] >= INFINITELY_SHARP) return;
    for (const each of [corner, next]) {
      const end = edge * 2 + Number(cage.ends[edge * 2] !== cage.vertices[each]);
      if (met[end] < 0) met[end] = each;
      else leaders[leaderOf(each)] = leaderOf(met[end]);
    }
  });
  const vertices: number[] = [];
  const fans = leaders.map((leader, corner) =>
    leader === corner ? vertices.push(cage.vertices[corner]) - 1 : -1,
  );
  return { fans: fans.map((_, corner) => fans[leaderOf(corner)]), vertices };
}

/** Gives, for a mesh's points, normals that are smooth but for a break at each infinitely sharp edge. */
export function creasedNormals(
  cage: Cage,
  { faceVertexCounts, orientation }: MeshData,
): (points: NumberArray) => Primvar {
  const { fans, vertices } = fansOf(cage);
  const [indices, owners] = [numbers(fans), numbers(new Int32Array(vertices))];
  return memoize((points: NumberArray): Primvar => {
    const apart =
      flatValues({ value: points, indices: owners, components: 3, interpolation: 'vertex' }) ?? points;
    const normals = smoothNormals(apart, faceVertexCounts, indices, orientation === 'leftHanded');
    return { ...normals, interpolation: 'faceVarying', indices };
  });
}
