import { Cage, worn } from './cage.ts';

/** Faces that are all of one size. Their vertices are a cage's own, then one for each edge, then one for each face. */
export interface Split {
  readonly size: 3 | 4;
  readonly vertices: Int32Array;
  readonly vertexCount: number;
  /** For each face, the one that it is a part of. */
  readonly parents: Int32Array;
}

/** A quad at each corner. Those of a quad are turned as OpenSubdiv turns them, and so are cut into the same triangles. */
export function splitIntoQuads(cage: Cage): Split {
  const { starts, edges, vertexCount } = cage;
  const firstCenter = vertexCount + cage.edgeCount;
  const vertices = new Int32Array(edges.length * 4);
  const parents = new Int32Array(edges.length);
  cage.eachCorner((corner, _, previous, face) => {
    const turn = starts[face + 1] - starts[face] === 4 ? corner - starts[face] : 0;
    vertices[corner * 4 + turn] = cage.vertices[corner];
    vertices[corner * 4 + ((turn + 1) % 4)] = vertexCount + edges[corner];
    vertices[corner * 4 + ((turn + 2) % 4)] = firstCenter + face;
    vertices[corner * 4 + ((turn + 3) % 4)] = vertexCount + edges[previous];
    parents[corner] = face;
  });
  return { size: 4, vertices, vertexCount: firstCenter + cage.faceCount, parents };
}

/** A triangle at each corner of a triangle, and one in the middle. */
export function splitIntoTriangles(cage: Cage): Split {
  const { edges, vertexCount } = cage;
  const vertices = new Int32Array(edges.length * 4);
  cage.eachCorner((corner, _, previous, face) => {
    const at = (corner + face) * 3;
    vertices[at] = cage.vertices[corner];
    vertices[at + 1] = vertices[face * 12 + 9 + (corner % 3)] = vertexCount + edges[corner];
    vertices[at + 2] = vertexCount + edges[previous];
  });
  const parents = new Int32Array(cage.faceCount * 4).map((_, child) => child >> 2);
  return { size: 3, vertices, vertexCount: vertexCount + cage.edgeCount, parents };
}

/** The next level, with what is left of a cage's sharpness. */
export function childCage(parent: Cage, { size, vertices, vertexCount, parents }: Split): Cage {
  const starts = new Int32Array(parents.length + 1).map((_, face) => face * size);
  const child = new Cage(starts, vertices, vertexCount);
  child.vertexSharpness.set(parent.vertexSharpness.map(worn));
  parent.ends.forEach((vertex, end) => {
    const sharpness = worn(parent.edgeSharpness[end >> 1]);
    if (sharpness > 0)
      child.sharpenEdge(child.edgeBetween(vertex, parent.vertexCount + (end >> 1)), sharpness);
  });
  return child;
}
