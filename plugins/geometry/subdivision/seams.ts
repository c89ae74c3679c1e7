import { Cage, INFINITELY_SHARP } from './cage.ts';
import { pinCorners } from './tags.ts';

/** A cage that is cut open along a face-varying primvar's seams, so that the primvar has one value at each vertex. */
interface Unfolded {
  readonly cage: Cage;
  /** Each vertex's element among the primvar's values. */
  readonly elements: Int32Array;
}

/** `elementAt` gives each corner's element. `rule` is the mesh's `faceVaryingLinearInterpolation`. */
export function unfold(whole: Cage, elementAt: (corner: number) => number, rule: string): Unfolded {
  // For each new vertex: its element, the vertex that it is a piece of, and the piece of that before it.
  const [elements, origins, earlier]: number[][] = [[], [], []];
  const lastPiece = new Int32Array(whole.vertexCount).fill(-1);
  const pieces = new Int32Array(whole.vertexCount);
  const vertices = whole.vertices.map((origin, corner) => {
    const element = elementAt(corner);
    let piece = lastPiece[origin];
    while (piece >= 0 && elements[piece] !== element) piece = earlier[piece];
    if (piece >= 0) return piece;
    earlier.push(lastPiece[origin]);
    origins.push(origin);
    pieces[origin]++;
    return (lastPiece[origin] = elements.push(element) - 1);
  });

  const cage = new Cage(whole.starts, vertices, elements.length);
  cage.edges.forEach((edge, corner) => cage.sharpenEdge(edge, whole.edgeSharpness[whole.edges[corner]]));
  cage.vertexSharpness.set(origins.map((origin) => whole.vertexSharpness[origin]));
  if (rule !== 'none') pinCorners(cage);

  const faces = cage.countFaces();
  const openEdges = cage.countEdges((edge) => cage.sides[edge] === 1);
  const wasOpen = whole.countEdges((edge) => whole.sides[edge] === 1);
  const creases = new Float32Array(cage.vertexCount);
  cage.ends.forEach((piece, end) => {
    if (cage.sides[end >> 1] > 1) creases[piece] = Math.max(creases[piece], cage.edgeSharpness[end >> 1]);
  });
  const seamSharpness = (piece: number, origin: number): number => {
    const isPlus = rule === 'cornersPlus1' || rule === 'cornersPlus2';
    if (rule === 'boundaries' || (isPlus && pieces[origin] > 2)) return INFINITELY_SHARP;
    if (!isPlus) return 0;
    if (pieces[origin] === 1) return rule === 'cornersPlus2' && wasOpen[origin] === 0 ? INFINITELY_SHARP : 0;
    // Where two pieces meet, each follows the other, so that a seam is alike on both its sides.
    const other = lastPiece[origin] === piece ? earlier[piece] : lastPiece[origin];
    const isCorner = openEdges[other] > 2 || (rule === 'cornersPlus2' && faces[other] === 1);
    return isCorner ? INFINITELY_SHARP : creases[other];
  };
  origins.forEach((origin, piece) => {
    if (openEdges[piece] > 0)
      cage.vertexSharpness[piece] = Math.max(cage.vertexSharpness[piece], seamSharpness(piece, origin));
  });
  return { cage, elements: new Int32Array(elements) };
}
