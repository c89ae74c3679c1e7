import {
  isNumberArray,
  mapPrims,
  type MeshData,
  type NumberArray,
  type Prim,
  type Primvar,
  type SceneContext,
  type SceneIndex,
} from 'footlight/plugin-api';
import { memoize } from '../memoize.ts';
import { topologyFault } from '../triangulation.ts';
import { Refinement } from './refinement.ts';

const SCHEMES = ['catmullClark', 'loop', 'bilinear'];
/** A mesh is divided fewer times rather than into more faces than this. */
const MOST_FACES = 4_000_000;

/** All of a mesh that its refinement depends on. */
const TAGS = [
  'faceVertexCounts',
  'holeIndices',
  'orientation',
  'subdivisionScheme',
  'interpolateBoundary',
  'faceVaryingLinearInterpolation',
  'triangleSubdivisionRule',
  'creaseIndices',
  'creaseLengths',
  'creaseSharpnesses',
  'cornerIndices',
  'cornerSharpnesses',
] as const;

interface Outcome {
  readonly refinement?: Refinement;
  /** Why it is divided less than was asked for. */
  readonly warning?: string;
}

function refine(mesh: MeshData, pointCount: number, wanted: number): Outcome {
  const { faceVertexCounts: counts, faceVertexIndices: indices } = mesh;
  // Triangulation tells of a faulty topology.
  if (topologyFault(pointCount, counts, indices)) return {};
  const isLoop = mesh.subdivisionScheme === 'loop';
  if (isLoop && counts.toArray().some((count) => count > 3)) {
    return { warning: 'is not subdivided: the scheme "loop" needs all faces to be triangles' };
  }
  const firstFaces = isLoop ? counts.length * 4 : indices.length;
  let depth = wanted;
  while (depth > 0 && firstFaces * 4 ** (depth - 1) > MOST_FACES) depth--;
  return {
    refinement: depth > 0 ? new Refinement(mesh, pointCount, depth) : undefined,
    warning:
      depth < wanted
        ? `is subdivided ${depth} times and not ${wanted}, to stay within ${MOST_FACES} faces`
        : undefined,
  };
}

/** Divides the faces of subdivision surfaces `depth` times. */
export function subdivideMeshes(input: SceneIndex, depth: number, warn: SceneContext['warn']): SceneIndex {
  // Instances, and the frames of an animation, have the same arrays in another record.
  const outcomeOf = memoize(
    (faceVertexIndices: NumberArray, pointCount: number, ...tags: unknown[]): Outcome => {
      const mesh = { ...Object.fromEntries(TAGS.map((name, i) => [name, tags[i]])), faceVertexIndices };
      return refine(mesh as MeshData, pointCount, depth);
    },
  );

  return mapPrims(input, (prim, path) => {
    const mesh = prim.type === 'Mesh' ? prim.get('mesh') : undefined;
    if (!mesh || !SCHEMES.includes(mesh.subdivisionScheme ?? 'none')) return prim;
    return refined(prim, mesh, () => {
      const points = prim.get('primvars/points/value');
      if (!isNumberArray(points)) return undefined;
      const { refinement, warning } = outcomeOf(
        mesh.faceVertexIndices,
        Math.floor(points.length / 3),
        ...TAGS.map((name) => mesh[name]),
      );
      if (warning) warn(`${path} ${warning}`, path);
      return refinement;
    });
  });
}

function refined(prim: Prim, mesh: MeshData, refinementOf: () => Refinement | undefined): Prim {
  let result = prim.with('mesh', () => {
    const refinement = refinementOf();
    if (!refinement) return mesh;
    const subsets = Object.entries(mesh.subsets ?? {}).map(
      ([name, subset]) => [name, { ...subset, indices: refinement.subset(subset.indices) }] as const,
    );
    return { ...refinement.mesh, subsets: mesh.subsets && Object.fromEntries(subsets) };
  });
  const carried = (name: string): Primvar | undefined => {
    const primvar = prim.get(`primvars/${name}`);
    const refinement = primvar && refinementOf();
    return refinement ? refinement.primvar(primvar) : primvar;
  };
  for (const name of prim.names('primvars')) result = result.with(`primvars/${name}`, () => carried(name));
  // A subdivision surface's authored normals do not count.
  return result.with('primvars/normals', () => {
    const normalsOf = refinementOf()?.normals;
    const points = normalsOf && carried('points')?.value;
    return isNumberArray(points) ? normalsOf?.(points) : undefined;
  });
}
