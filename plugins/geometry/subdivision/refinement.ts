import { isNumberArray, type MeshData, type NumberArray, numbers, type Primvar } from 'footlight/plugin-api';
import { memoize } from '../memoize.ts';
import { flatValues } from '../primvars.ts';
import { INFINITELY_SHARP } from './cage.ts';
import { creasedNormals } from './hard-edges.ts';
import { Levels } from './levels.ts';
import { unfold } from './seams.ts';
import { cageOf } from './tags.ts';
import type { Scheme } from './weights.ts';

/** A primvar in parts that keep their identity from one read to the next. */
type Parts = [value: NumberArray, indices: NumberArray | undefined, components: number, elementSize: number];

function schemeOf({ subdivisionScheme, triangleSubdivisionRule }: MeshData): Scheme {
  if (subdivisionScheme === 'loop') return 'loop';
  return triangleSubdivisionRule === 'smooth' ? 'smoothTriangles' : 'catmullClark';
}

/** One topology, divided `depth` times, and the way to carry its primvars and subsets over. */
export class Refinement {
  /** Without subsets or creases. It keeps its scheme, for which it gets smooth normals, unless it has its own. */
  readonly mesh: MeshData;
  /** Where it has hard creases: its normals, from its fine points. */
  readonly normals: ((points: NumberArray) => Primvar) | undefined;
  readonly #levels: Levels;
  /** For each fine face, the coarse one that it is a part of. */
  readonly #faces: Int32Array;
  readonly #corners: Int32Array;
  readonly #isBilinear: boolean;
  readonly #seamRule: string;

  constructor(coarse: MeshData, pointCount: number, depth: number) {
    const { cage, faces, corners, holes } = cageOf(coarse, pointCount);
    this.#levels = new Levels(cage, schemeOf(coarse), depth);
    const { size, vertices, parents } = this.#levels.finest;
    this.#faces = parents.map((parent) => faces[parent]);
    this.#corners = corners;
    this.#isBilinear = coarse.subdivisionScheme === 'bilinear';
    this.#seamRule = this.#isBilinear ? 'all' : (coarse.faceVaryingLinearInterpolation ?? 'cornersPlus1');
    const isCreased =
      !this.#isBilinear && coarse.creaseSharpnesses?.toArray().some((each) => each >= INFINITELY_SHARP);
    this.mesh = {
      faceVertexCounts: numbers(new Uint8Array(parents.length).fill(size)),
      faceVertexIndices: numbers(vertices),
      holeIndices: holes.size > 0 ? this.#partsOf(holes) : undefined,
      orientation: coarse.orientation,
      subdivisionScheme: isCreased ? 'none' : coarse.subdivisionScheme,
    };
    this.normals = isCreased ? creasedNormals(this.#levels.finestCage(), this.mesh) : undefined;
  }

  /** The fine faces that coarse ones become. */
  readonly subset = memoize((faces: NumberArray): NumberArray => this.#partsOf(new Set(faces.toArray())));

  /** A primvar that has too few values is left as it is, for the renderer to tell of. */
  primvar(primvar: Primvar): Primvar | undefined {
    const { value, indices, components, elementSize = 1, interpolation } = primvar;
    if (interpolation === 'constant') return primvar;
    if (interpolation === 'uniform')
      return { ...primvar, indices: this.#perFace(indices ?? value, indices, elementSize) };
    if (!isNumberArray(value)) return undefined;
    const parts: Parts = [value, indices, components, elementSize];
    const fine =
      interpolation === 'faceVarying'
        ? this.#perCorner(...parts)
        : this.#perVertex(...parts, this.#isBilinear || interpolation === 'varying');
    return { ...primvar, ...fine };
  }

  #partsOf(coarse: ReadonlySet<number>): NumberArray {
    return numbers(this.#faces.map((_, face) => face).filter((face) => coarse.has(this.#faces[face])));
  }

  readonly #perFace = memoize((_key: object, indices: NumberArray | undefined, size: number): NumberArray => {
    const fine = new Int32Array(this.#faces.length * size).map((_, at) => {
      const element = this.#faces[Math.floor(at / size)] * size + (at % size);
      return indices ? (indices.at(element) ?? -1) : element;
    });
    return numbers(fine);
  });

  readonly #perVertex = memoize(
    (...[value, indices, components, size, isLinear]: [...Parts, boolean]): Partial<Primvar> => {
      const flat = flatValues({ value, indices, components, interpolation: 'vertex' });
      if (!flat || flat.length < this.#levels.cage.vertexCount * components * size) return {};
      return {
        value: numbers(this.#levels.refine(flat.to(Float64Array), components * size, isLinear)),
        indices: undefined,
      };
    },
  );

  readonly #perCorner = memoize((...[value, indices, components, size]: Parts): Partial<Primvar> => {
    const flat = flatValues({
      value,
      indices: size > 1 ? indices : undefined,
      components,
      interpolation: 'faceVarying',
    });
    // Only indices say where a primvar is continuous: without them, every edge is a seam.
    const seams = size > 1 ? undefined : indices;
    const elementAt = (corner: number): number =>
      seams ? (seams.at(this.#corners[corner]) ?? -1) : this.#corners[corner];
    const { cage, elements } = unfold(this.#levels.cage, elementAt, this.#seamRule);
    const width = components * size;
    if (!flat || elements.some((element) => element < 0 || (element + 1) * width > flat.length)) return {};

    const coarse = new Float64Array(elements.length * width).map((_, at) =>
      flat.at(elements[Math.floor(at / width)] * width + (at % width)),
    );
    const levels = new Levels(cage, this.#levels.scheme, this.#levels.depth);
    const { vertices } = levels.finest;
    return {
      value: numbers(levels.refine(coarse, width, this.#seamRule === 'all')),
      indices: numbers(
        new Int32Array(vertices.length * size).map(
          (_, at) => vertices[Math.floor(at / size)] * size + (at % size),
        ),
      ),
    };
  });
}
