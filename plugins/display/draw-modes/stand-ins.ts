import {
  type Bounds,
  bounds,
  createPrim,
  isDrawable,
  isNumberArray,
  localBounds,
  mat4,
  type Matrix4,
  type Path,
  type Prim,
  type SceneIndex,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import { cards } from './cards.ts';

const UNIT: Bounds = { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
/** As a share of the model's diagonal. */
const LINE_WIDTH = 0.004;

/** The box around what is visible beneath a prim that is not flattened, with `xform` applied. */
function contentBounds(scene: SceneIndex, path: Path, xform: Matrix4): Bounds | undefined {
  let box: Bounds | undefined;
  for (const child of scene.getChildPrimPaths(path)) {
    const prim = scene.getPrim(child);
    if (!prim || prim.get('visibility') === false || prim.get('abstract') || prim.get('purpose') === 'guide')
      continue;
    const toModel = mat4.multiply(prim.get('xform') ?? mat4.identity, xform);
    const own = isDrawable(prim) ? localBounds(prim) : undefined;
    box = bounds.union(
      bounds.union(box, own && bounds.transform(own, toModel)),
      contentBounds(scene, child, toModel),
    );
  }
  return box;
}

/** `extentsHint` has a box for each purpose, with guides fourth; an empty one has its corners the wrong way round. */
function hintedBounds(model: Prim): Bounds | undefined {
  const hint = model.get('attributes/extentsHint');
  const corners: Vec3[] = [];
  for (let at = 0; isNumberArray(hint) && at + 6 <= Math.min(hint.length, 18); at += 6) {
    const [x, y, z, maxX, maxY, maxZ] = hint.toArray(at, at + 6);
    if (x <= maxX) corners.push([x, y, z], [maxX, maxY, maxZ]);
  }
  return bounds.ofPoints(corners);
}

function lines(ends: readonly Vec3[], width: number, color: readonly number[]): Prim {
  return createPrim('BasisCurves', {
    curves: { curveVertexCounts: Array.from({ length: ends.length / 2 }, () => 2), type: 'linear' },
    primvars: {
      points: { value: ends.flat(), components: 3, interpolation: 'vertex' },
      widths: { value: [width], components: 1, interpolation: 'constant' },
      displayColor: { value: color, components: 3, interpolation: 'constant' },
    },
  });
}

function edgesOf(box: Bounds): Vec3[] {
  const corners = bounds.corners(box);
  return corners.flatMap((corner, i) =>
    [1, 2, 4].flatMap((bit) => (i & bit ? [] : [corner, corners[i | bit]])),
  );
}

/** The prims, by name, that take the place of a model's children. */
export function standInPrims(scene: SceneIndex, path: Path, model: Prim, mode: string): [string, Prim][] {
  const box = hintedBounds(model) ?? contentBounds(scene, path, mat4.identity) ?? UNIT;
  const authoredColor = model.get('attributes/model:drawModeColor');
  const color = Array.isArray(authoredColor) ? authoredColor.map(Number) : [0.18, 0.18, 0.18];
  if (mode === 'cards') return cards(path, model, box, color);
  const axes = [0, 1, 2].flatMap((axis): Vec3[] => [[0, 0, 0], mat4.axis(mat4.identity, axis)]);
  const width = vec3.length(bounds.size(box)) * LINE_WIDTH;
  return [[mode, lines(mode === 'origin' ? axes : edgesOf(box), width, color)]];
}
