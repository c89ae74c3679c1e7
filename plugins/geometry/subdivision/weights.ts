import { type Cage, worn } from './cage.ts';

/** `smoothTriangles` is Catmull-Clark with the `smooth` rule for triangles. */
export type Scheme = 'catmullClark' | 'smoothTriangles' | 'loop';

/** How the values at one level make those at the next. */
export interface Weights {
  /** In the child of each vertex: its own value, and the centre of each face around it. */
  readonly own: Float32Array;
  readonly centers: Float32Array;
  /** For each end of each edge: the other end's weight in this end's child. */
  readonly neighbors: Float32Array;
  /** In the child of each edge: the centre of each face beside it, or for Loop its far corner. The ends share the rest. */
  readonly wings: Float32Array;
}

/** Leaves vertices where they are, and halves edges. */
export function linearWeights({ vertexCount, edgeCount }: Cage): Weights {
  return {
    own: new Float32Array(vertexCount).fill(1),
    centers: new Float32Array(vertexCount),
    neighbors: new Float32Array(edgeCount * 2),
    wings: new Float32Array(edgeCount),
  };
}

/** What a triangle's centre weighs in an edge under the `smooth` rule. Any other centre weighs a quarter. */
const SMOOTH_TRIANGLE = 0.47;

type Rule = 'smooth' | 'crease' | 'corner';

function ruleOf(sharpness: number, sharpEdges: number): Rule {
  if (sharpness > 0 || sharpEdges > 2) return 'corner';
  return sharpEdges === 2 ? 'crease' : 'smooth';
}

/** Each neighbour's weight in a smooth vertex that has `valence` of them. */
function neighborWeight(scheme: Scheme, valence: number): number {
  if (scheme !== 'loop') return 1 / (valence * valence);
  return (5 / 8 - (3 / 8 + Math.cos((2 * Math.PI) / valence) / 4) ** 2) / valence;
}

/** For each vertex, the mean of the sharpnesses at it that wear off in this division, or 1 if none does. */
function fadingSharpness({ ends, edgeSharpness, vertexSharpness }: Cage): Float32Array {
  const fades = (sharpness: number): boolean => sharpness > 0 && sharpness <= 1;
  const sums = vertexSharpness.map((sharpness) => (fades(sharpness) ? sharpness : 0));
  const counts = sums.map(Math.sign);
  ends.forEach((vertex, end) => {
    if (!fades(edgeSharpness[end >> 1])) return;
    sums[vertex] += edgeSharpness[end >> 1];
    counts[vertex]++;
  });
  return sums.map((sum, vertex) => (counts[vertex] > 0 ? sum / counts[vertex] : 1));
}

/** A vertex whose sharpness wears off is a blend of its rules before and after, as in DeRose's semi-sharp creases. */
export function smoothWeights(cage: Cage, scheme: Scheme): Weights {
  const { ends, edgeSharpness, vertexSharpness } = cage;
  const { own, centers, neighbors, wings } = linearWeights(cage);
  const valences = cage.countEdges(() => true);
  const sharpBefore = cage.countEdges((edge) => edgeSharpness[edge] > 0);
  const sharpAfter = cage.countEdges((edge) => edgeSharpness[edge] > 1);
  const blend = fadingSharpness(cage);

  ends.forEach((vertex, end) => {
    const sharpness = edgeSharpness[end >> 1];
    const before = ruleOf(vertexSharpness[vertex], sharpBefore[vertex]);
    const after = ruleOf(worn(vertexSharpness[vertex]), sharpAfter[vertex]);
    const smoothShare = before === 'smooth' ? 1 : after === 'smooth' ? 1 - blend[vertex] : 0;
    const smooth = smoothShare * neighborWeight(scheme, valences[vertex]);
    neighbors[end] = smooth;
    if (before === 'crease' && sharpness > 0) neighbors[end] += blend[vertex] / 8;
    if (after === 'crease' && sharpness > 1) neighbors[end] += (1 - blend[vertex]) / 8;
    // A smooth vertex has as many faces as edges.
    if (scheme !== 'loop') centers[vertex] = smooth;
    own[vertex] -= neighbors[end] + centers[vertex];
  });

  cage.eachCorner((corner, _next, _previous, face) => {
    const edge = cage.edges[corner];
    const isSmoothTriangle = scheme === 'smoothTriangles' && cage.starts[face + 1] - cage.starts[face] === 3;
    const wing = scheme === 'loop' ? 1 / 8 : isSmoothTriangle ? SMOOTH_TRIANGLE : 1 / 4;
    wings[edge] += (Math.max(1 - edgeSharpness[edge], 0) * wing) / 2;
  });
  return { own, centers, neighbors, wings };
}

/** The values at the next level, of which each vertex has `width`. Only quads have vertices at the faces' centres. */
export function applyWeights(
  cage: Cage,
  weights: Weights,
  hasCenters: boolean,
  values: Float64Array,
  width: number,
): Float64Array {
  const { starts, vertices, edges, ends, vertexCount } = cage;
  const firstCenter = vertexCount + cage.edgeCount;
  const result = new Float64Array((firstCenter + (hasCenters ? cage.faceCount : 0)) * width);
  const add = (to: number, source: Float64Array, from: number, weight: number): void => {
    if (weight === 0) return;
    for (let k = 0; k < width; k++) result[to * width + k] += weight * source[from * width + k];
  };

  for (let vertex = 0; vertex < vertexCount; vertex++) add(vertex, values, vertex, weights.own[vertex]);
  for (let end = 0; end < ends.length; end++) {
    add(ends[end], values, ends[end ^ 1], weights.neighbors[end]);
    add(vertexCount + (end >> 1), values, ends[end], 0.5 - weights.wings[end >> 1]);
  }
  if (!hasCenters) {
    cage.eachCorner((corner, _, previous) =>
      add(vertexCount + edges[corner], values, vertices[previous], weights.wings[edges[corner]]),
    );
    return result;
  }
  cage.eachCorner((corner, _next, _previous, face) =>
    add(firstCenter + face, values, vertices[corner], 1 / (starts[face + 1] - starts[face])),
  );
  cage.eachCorner((corner, _next, _previous, face) => {
    add(vertices[corner], result, firstCenter + face, weights.centers[vertices[corner]]);
    add(vertexCount + edges[corner], result, firstCenter + face, weights.wings[edges[corner]]);
  });
  return result;
}
