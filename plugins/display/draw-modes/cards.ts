import {
  type Asset,
  type Bounds,
  bounds,
  childPath,
  createPrim,
  isAsset,
  type Path,
  type Prim,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';

interface Side {
  readonly name: string;
  readonly opposite: string;
  /** Where its picture's right and top point, seen from outside. */
  readonly right: Vec3;
  readonly up: Vec3;
}

const SIDES: readonly Side[] = [
  { name: 'XPos', opposite: 'XNeg', right: [0, 1, 0], up: [0, 0, 1] },
  { name: 'XNeg', opposite: 'XPos', right: [0, -1, 0], up: [0, 0, 1] },
  { name: 'YPos', opposite: 'YNeg', right: [-1, 0, 0], up: [0, 0, 1] },
  { name: 'YNeg', opposite: 'YPos', right: [1, 0, 0], up: [0, 0, 1] },
  { name: 'ZPos', opposite: 'ZNeg', right: [1, 0, 0], up: [0, 1, 0] },
  { name: 'ZNeg', opposite: 'ZPos', right: [1, 0, 0], up: [0, -1, 0] },
];

/** How far from the middle the two faces of a crossed card lie, as a share of the way to the box's side. */
const CROSS_GAP = 0.002;

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

function quad({ right, up }: Side, box: Bounds, depth: number): Vec3[] {
  const half = vec3.scale(bounds.size(box), 0.5);
  const middle = vec3.scale(vec3.cross(right, up), depth);
  return CORNERS.map(([s, t]) => {
    const corner = vec3.addScaled(vec3.addScaled(middle, right, s * 2 - 1), up, t * 2 - 1);
    return vec3.add(bounds.center(box), vec3.multiply(corner, half));
  });
}

function pictureMaterial(file: Asset, color: readonly number[]): Prim {
  return createPrim('Material', {
    material: {
      surface: 'Surface',
      nodes: {
        Surface: {
          id: 'UsdPreviewSurface',
          inputs: { opacityThreshold: 0.1 },
          connections: {
            diffuseColor: { node: 'Picture', output: 'rgb' },
            opacity: { node: 'Picture', output: 'a' },
          },
        },
        Picture: {
          id: 'UsdUVTexture',
          inputs: { file, fallback: [...color, 1], wrapS: 'clamp', wrapT: 'clamp' },
          connections: { st: { node: 'Coordinates', output: 'result' } },
        },
        Coordinates: { id: 'UsdPrimvarReader_float2', inputs: { varname: 'st' } },
      },
    },
  });
}

/**
 * A quad for each side, on the box or crossed through its middle. A side with no picture shows the opposite one's
 * from behind, and an axis with none has no cards, unless no axis has any.
 */
export function cards(path: Path, model: Prim, box: Bounds, color: readonly number[]): [string, Prim][] {
  const pictureOf = (side: string): Asset | undefined => {
    const file = model.get(`attributes/model:cardTexture${side}`);
    return isAsset(file) && file.path !== '' ? file : undefined;
  };
  const hasPictures = SIDES.some((side) => pictureOf(side.name));
  const depth = (model.get('attributes/model:cardGeometry') ?? 'cross') === 'cross' ? CROSS_GAP : 1;

  return SIDES.flatMap((side): [string, Prim][] => {
    const own = pictureOf(side.name);
    const picture = own ?? pictureOf(side.opposite);
    if (hasPictures && !picture) return [];
    const flipsT = side.name.startsWith('Z');
    const st = CORNERS.flatMap(([s, t]) => (own ? [s, t] : flipsT ? [s, 1 - t] : [1 - s, t]));
    const material = `card${side.name}Material`;
    const card = createPrim('Mesh', {
      mesh: { faceVertexCounts: [4], faceVertexIndices: [0, 1, 2, 3] },
      materialBinding: picture && childPath(path, material),
      primvars: {
        points: { value: quad(side, box, depth).flat(), components: 3, interpolation: 'vertex' },
        st: { value: st, components: 2, interpolation: 'vertex' },
        displayColor: { value: color, components: 3, interpolation: 'constant' },
      },
    });
    const prims: [string, Prim][] = [[`card${side.name}`, card]];
    return picture ? [...prims, [material, pictureMaterial(picture, color)]] : prims;
  });
}
