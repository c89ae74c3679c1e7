import type { MeshData } from 'footlight/plugin-api';
import { Cage, INFINITELY_SHARP } from './cage.ts';

/** A mesh as a cage. Faces of fewer than three corners are left out. */
interface TaggedCage {
  readonly cage: Cage;
  /** The mesh's number for each of the cage's faces, and for each of its corners. */
  readonly faces: Int32Array;
  readonly corners: Int32Array;
  /** The mesh's faces that shape the surface, but are not drawn. */
  readonly holes: ReadonlySet<number>;
}

export function cageOf(mesh: MeshData, pointCount: number): TaggedCage {
  const { faceVertexCounts: counts, faceVertexIndices: indices } = mesh;
  const [faces, corners, starts]: number[][] = [[], [], [0]];
  for (let face = 0, first = 0; face < counts.length; first += counts.at(face++)) {
    if (counts.at(face) < 3) continue;
    faces.push(face);
    for (let i = 0; i < counts.at(face); i++) corners.push(first + i);
    starts.push(corners.length);
  }
  const vertices = new Int32Array(corners).map((corner) => indices.at(corner));
  const cage = new Cage(new Int32Array(starts), vertices, pointCount);
  const hardEdges = addCreases(cage, mesh);
  mesh.cornerIndices?.toArray().forEach((vertex, i) => {
    cage.vertexSharpness[vertex] = Math.max(mesh.cornerSharpnesses?.at(i) || 0, 0);
  });

  const holes = new Set(mesh.holeIndices?.toArray());
  const boundary = mesh.interpolateBoundary ?? 'edgeAndCorner';
  if (boundary === 'edgeAndCorner') pinCorners(cage);
  if (boundary === 'none' && mesh.subdivisionScheme !== 'bilinear') {
    const openEdges = cage.countEdges((edge) => cage.sides[edge] === 1 && !hardEdges.has(edge));
    cage.eachCorner(
      (corner, _next, _previous, face) => openEdges[vertices[corner]] > 0 && holes.add(faces[face]),
    );
  }
  return { cage, faces: new Int32Array(faces), corners: new Int32Array(corners), holes };
}

/** Returns the edges that are infinitely sharp. There is a sharpness for each crease, or for each of their edges. */
function addCreases(cage: Cage, { creaseIndices, creaseLengths, creaseSharpnesses }: MeshData): Set<number> {
  const hardEdges = new Set<number>();
  if (!creaseIndices || !creaseLengths || !creaseSharpnesses) return hardEdges;
  const isPerCrease = creaseSharpnesses.length === creaseLengths.length;
  for (
    let crease = 0, first = 0;
    crease < creaseLengths.length;
    first += Math.max(creaseLengths.at(crease++), 0)
  ) {
    const end = Math.min(first + creaseLengths.at(crease), creaseIndices.length);
    for (let at = first; at + 1 < end; at++) {
      const edge = cage.edgeBetween(creaseIndices.at(at), creaseIndices.at(at + 1));
      const sharpness = creaseSharpnesses.at(isPerCrease ? crease : at - crease);
      if (edge >= 0) cage.sharpenEdge(edge, sharpness);
      if (sharpness >= INFINITELY_SHARP) hardEdges.add(edge);
    }
  }
  return hardEdges;
}

/** Holds the vertices that only one face has. */
export function pinCorners(cage: Cage): void {
  cage.countFaces().forEach((count, vertex) => {
    if (count === 1) cage.vertexSharpness[vertex] = INFINITELY_SHARP;
  });
}
