import {
  type Gizmo,
  gizmos,
  type HelperEntry,
  type LinesGizmo,
  type Prim,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';

const [X, Y, Z]: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const ORIGIN: Vec3 = [0, 0, 0];
/** The length of the arrows and cones that keep their size on the screen, in pixels. */
const REACH = 56;

function input(prim: Prim, name: string, fallback: number): number {
  const value = prim.get(`light/inputs/${name}`);
  return typeof value === 'number' && Number.isFinite(value) ? value : fallback;
}

function joined(...parts: LinesGizmo[]): LinesGizmo {
  return { type: 'lines', lines: parts.flatMap(({ lines }) => lines) };
}

/** Down -z, which is the way that lights shine. */
function arrow([x, y]: readonly number[], length: number): LinesGizmo {
  const barbs = [X, Y].map((side) =>
    [-4, 0, 4].map((out) => vec3.addScaled([x, y, -length + 2 * Math.abs(out)], side, out)),
  );
  return {
    type: 'lines',
    lines: [
      [
        [x, y, 0],
        [x, y, -length],
      ],
      ...barbs,
    ],
    scaleToViewport: true,
  };
}

const around = (count: number, radius: number): Vec3[] =>
  Array.from({ length: count }, (_, i) => [
    radius * Math.cos((2 * Math.PI * i) / count),
    radius * Math.sin((2 * Math.PI * i) / count),
    0,
  ]);

function cone(degrees: number): LinesGizmo {
  const [radius, depth] = [Math.sin, Math.cos].map((of) => 1.4 * REACH * of((degrees * Math.PI) / 180));
  const sides = around(4, radius).map(([x, y]) => gizmos.line(ORIGIN, [x, y, -depth]));
  return { ...joined(gizmos.circle([0, 0, -depth], Z, radius, 32), ...sides), scaleToViewport: true };
}

const sphere = (radius: number): LinesGizmo =>
  joined(...[X, Y, Z].map((axis) => gizmos.circle(ORIGIN, axis, radius, 32)));

/** The light's colour, paled so that it can be seen whatever it is. */
function tintOf(prim: Prim): Vec3 {
  const color = (prim.get('light/inputs/color') as Vec3 | undefined) ?? [1, 1, 1];
  const most = Math.max(...color);
  return vec3.lerp(
    [0.8, 0.8, 0.8],
    most > 0 && most < Infinity ? vec3.scale(color, 0.9 / most) : ORIGIN,
    0.6,
  );
}

/** A light's own outline, in its colour, with what every light has. */
function light(name: string, types: string[], outline: (prim: Prim) => Gizmo[], aims = true): HelperEntry {
  return {
    name,
    types,
    gizmos({ prim, path }) {
      const angle = input(prim, 'shaping:cone:angle', 180);
      const aim = angle < 90 ? [cone(angle)] : aims ? [arrow(ORIGIN, REACH)] : [];
      const parts: Gizmo[] = [
        { type: 'marker', marker: 'asterisk', position: ORIGIN, size: 12, toolTip: path },
        ...outline(prim),
        ...aim,
      ];
      return parts.map((part) => ({ ...part, color: tintOf(prim), selectedColor: SELECTED }));
    },
    normalAlign: () => ({ origin: ORIGIN, direction: [0, 0, -1] }),
  };
}

export const SELECTED: Vec3 = [1, 0.69, 0.29];

function rectangle(prim: Prim): Vec3[] {
  const [x, y] = [input(prim, 'width', 1) / 2, input(prim, 'height', 1) / 2];
  return [
    [-x, -y, 0],
    [x, -y, 0],
    [x, y, 0],
    [-x, y, 0],
    [-x, -y, 0],
  ];
}

function cylinder(prim: Prim): LinesGizmo {
  const [radius, half] = [input(prim, 'radius', 0.5), input(prim, 'length', 1) / 2];
  const ends = [-half, half].map((x) => gizmos.circle([x, 0, 0], X, radius, 32));
  return joined(...ends, ...around(4, radius).map(([y, z]) => gizmos.line([-half, y, z], [half, y, z])));
}

export const LIGHTS: readonly HelperEntry[] = [
  light('footlight.sphereLight', ['SphereLight'], (prim) => [sphere(input(prim, 'radius', 0.5))], false),
  light('footlight.diskLight', ['DiskLight'], (prim) => [
    gizmos.circle(ORIGIN, Z, input(prim, 'radius', 0.5)),
  ]),
  {
    ...light('footlight.rectLight', ['RectLight', 'PortalLight'], (prim) => [
      gizmos.line(...rectangle(prim)),
    ]),
    snapPoints: ({ prim }, inherited) => [...inherited(), ...rectangle(prim)],
  },
  light('footlight.cylinderLight', ['CylinderLight'], (prim) => [cylinder(prim)], false),
  light('footlight.distantLight', ['DistantLight'], () =>
    around(3, 12).map((start) => arrow(start, REACH * 0.8)),
  ),
  light(
    'footlight.domeLight',
    ['DomeLight', 'DomeLight_1'],
    () => [{ ...sphere(18), scaleToViewport: true }],
    false,
  ),
];
