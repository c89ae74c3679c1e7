import { type Gizmo, gizmos, type HelperEntry, type Vec3 } from 'footlight/plugin-api';
import { SELECTED } from './lights.ts';

/** Half the diagonal of the drawn gate, in pixels. */
const SIZE = 22;

/** A body, the frustum's shape, and a triangle that shows which way is up. */
export const camera: HelperEntry = {
  name: 'footlight.camera',
  types: ['Camera'],
  gizmos({ prim, path }) {
    const lens = (name: string, fallback: number): number => {
      const value = prim.get(`camera/${name}`);
      return typeof value === 'number' && value > 0 && value < Infinity ? value : fallback;
    };
    const [width, height] = [lens('horizontalAperture', 20.955), lens('verticalAperture', 15.2908)];
    const scale = SIZE / Math.hypot(width, height);
    const [x, y] = [width * scale, height * scale];
    const z = -Math.min(2 * scale * lens('focalLength', 50), 3 * SIZE);
    const gate: Vec3[] = [
      [-x, -y, z],
      [x, -y, z],
      [x, y, z],
      [-x, y, z],
    ];
    const isOrthographic = prim.get('camera/projection') === 'orthographic';
    const edges = gate.map((corner): Vec3[] => [
      isOrthographic ? [corner[0], corner[1], 0] : [0, 0, 0],
      corner,
    ]);
    const parts: Gizmo[] = [
      gizmos.wireBox({ min: [-6, -8, 0], max: [6, 8, 24] }),
      { type: 'lines', lines: [[...gate, gate[0]], ...edges] },
      {
        type: 'mesh',
        points: [
          [-8, y + 3, z],
          [8, y + 3, z],
          [0, y + 12, z],
        ],
        faces: [[0, 1, 2]],
        shaded: false,
      },
    ];
    return parts.map((part) => ({
      ...part,
      scaleToViewport: true,
      color: [0.55, 0.75, 0.9],
      selectedColor: SELECTED,
      toolTip: path,
    }));
  },
  normalAlign: () => ({ origin: [0, 0, 0], direction: [0, 0, -1] }),
};
