/** A sharpness from here up never wears off. */
export const INFINITELY_SHARP = 10;

/** The sharpness that is left after one division. */
export const worn = (sharpness: number): number =>
  sharpness >= INFINITELY_SHARP ? sharpness : Math.max(sharpness - 1, 0);

/** A polygon mesh at one level of refinement, with its edges found. Each corner starts the edge to the next. */
export class Cage {
  /** Each corner's edge. */
  readonly edges: Int32Array;
  /** Two vertices for each edge. */
  readonly ends: Int32Array;
  /** For each edge, how many faces have it. */
  readonly sides: Int32Array;
  /** Edges that do not lie between two faces that wind alike are infinitely sharp from the start. */
  readonly edgeSharpness: Float32Array;
  readonly vertexSharpness: Float32Array;
  /** The edges at each lower vertex, as linked lists. */
  readonly #firstEdge: Int32Array;
  readonly #nextEdge: Int32Array;

  /**
   * @param starts Each face's first corner, and then the number of corners.
   * @param vertices Each corner's vertex.
   */
  constructor(
    readonly starts: Int32Array,
    readonly vertices: Int32Array,
    readonly vertexCount: number,
  ) {
    this.edges = new Int32Array(vertices.length);
    this.ends = new Int32Array(vertices.length * 2);
    this.#firstEdge = new Int32Array(vertexCount).fill(-1);
    this.#nextEdge = new Int32Array(vertices.length);
    const sides = new Int32Array(vertices.length);
    const sharpness = new Float32Array(vertices.length);
    let count = 0;
    this.eachCorner((corner, next) => {
      const [from, to] = [vertices[corner], vertices[next]];
      let edge = this.edgeBetween(from, to);
      if (edge < 0) {
        edge = count++;
        this.ends[edge * 2] = from;
        this.ends[edge * 2 + 1] = to;
        this.#nextEdge[edge] = this.#firstEdge[Math.min(from, to)];
        this.#firstEdge[Math.min(from, to)] = edge;
      }
      this.edges[corner] = edge;
      sharpness[edge] =
        ++sides[edge] === 2 && this.ends[edge * 2] === to && from !== to ? 0 : INFINITELY_SHARP;
    });
    this.ends = this.ends.slice(0, count * 2);
    this.sides = sides.slice(0, count);
    this.edgeSharpness = sharpness.slice(0, count);
    this.vertexSharpness = new Float32Array(vertexCount);
  }

  get faceCount(): number {
    return this.starts.length - 1;
  }

  get edgeCount(): number {
    return this.sides.length;
  }

  /** -1 where there is none. */
  edgeBetween(a: number, b: number): number {
    const higher = Math.max(a, b);
    let edge = this.#firstEdge[Math.min(a, b)] ?? -1;
    while (edge >= 0 && Math.max(this.ends[edge * 2], this.ends[edge * 2 + 1]) !== higher)
      edge = this.#nextEdge[edge];
    return edge;
  }

  eachCorner(visit: (corner: number, next: number, previous: number, face: number) => void): void {
    const { starts } = this;
    for (let face = 0; face + 1 < starts.length; face++) {
      const first = starts[face];
      const last = starts[face + 1] - 1;
      for (let corner = first; corner <= last; corner++) {
        visit(corner, corner < last ? corner + 1 : first, corner > first ? corner - 1 : last, face);
      }
    }
  }

  /** Makes an edge at least this sharp. */
  sharpenEdge(edge: number, sharpness: number): void {
    if (sharpness > this.edgeSharpness[edge]) this.edgeSharpness[edge] = sharpness;
  }

  /** For each vertex, how many faces have it. */
  countFaces(): Int32Array {
    const counts = new Int32Array(this.vertexCount);
    for (const vertex of this.vertices) counts[vertex]++;
    return counts;
  }

  /** For each vertex, how many of its edges pass a test. */
  countEdges(passes: (edge: number) => boolean): Int32Array {
    const counts = new Int32Array(this.vertexCount);
    for (let end = 0; end < this.ends.length; end++) if (passes(end >> 1)) counts[this.ends[end]]++;
    return counts;
  }
}
