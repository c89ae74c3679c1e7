import { describe, expect, test } from 'vitest';
import { bound, camera, expectGrey, material, png, primAt, render, square } from './rig.ts';

const { PI } = Math;
/** A matt floor that reflects half the light, seen at the origin. It shows the irradiance there over 2π. */
const FLOOR = [camera(0.01), square('Floor', 100)];

const light = (type, at, inputs, more = '', name = 'Light') => {
  const lines = Object.entries(inputs).map(
    ([input, value]) => `${typeof value === 'boolean' ? 'bool' : 'float'} inputs:${input} = ${Number(value)}`,
  );
  return primAt(type, name, at, [...lines, more].join('\n'));
};
const tilted = (degrees, prim) => `def Xform "Tilt" {
  float xformOp:rotateX = ${degrees}
  uniform token[] xformOpOrder = ["xformOp:rotateX"]
  ${prim}
}`;
const DOME = light('DomeLight', [0, 0, 0], { intensity: 0.5 });

describe('one light over a plane gives the irradiance that UsdLux defines', () => {
  const squareFormFactor = (4 * Math.SQRT1_2 * Math.atan(Math.SQRT1_2)) / PI;
  test.each([
    ['a distant light', tilted(60, light('DistantLight', [0, 0, 0], { intensity: 4, angle: 0 })), 2],
    ['a wide distant light', light('DistantLight', [0, 0, 0], { intensity: 3, angle: 60 }), 3 * PI * 0.25],
    ['a sphere', light('SphereLight', [0, 0, 2], { intensity: 3, radius: 1 }), (3 * PI) / 4],
    [
      'a sphere to one side',
      light('SphereLight', [3, 0, 4], { intensity: 30, radius: 1 }),
      (30 * PI * 0.8) / 25,
    ],
    [
      'a point',
      light('SphereLight', [0, 0, 2], { intensity: 10, exposure: 2, radius: 0, normalize: true }),
      40 / 16,
    ],
    ['a disk', light('DiskLight', [0, 0, 1], { intensity: 1, radius: 2 }), (PI * 4) / 5],
    [
      'a rectangle',
      light('RectLight', [0, 0, 1], { intensity: 1, width: 2, height: 2 }),
      PI * squareFormFactor,
    ],
    [
      'a normalized rectangle',
      light('RectLight', [0, 0, 1], { intensity: 4, width: 2, height: 2, normalize: true }),
      PI * squareFormFactor,
    ],
    ['a long cylinder', light('CylinderLight', [0, 0, 2], { intensity: 2, radius: 1, length: 40 }), PI],
    [
      'a long thin cylinder',
      light('CylinderLight', [5, 0, 0.2], { intensity: 20, radius: 0.01, length: 40 }),
      PI,
    ],
    ['a dome', DOME, PI / 2],
    ['a rectangle that faces away', tilted(180, light('RectLight', [0, 0, -1], { intensity: 1 })), 0],
    [
      'a disk within its cone',
      light('DiskLight', [0, 0, 1], { intensity: 3, radius: 2, 'shaping:cone:angle': 30 }),
      3 * PI * 0.25,
    ],
    ['a light at half its diffuse', light('DomeLight', [0, 0, 0], { intensity: 1, diffuse: 0.5 }), PI / 2],
  ])('%s', async (_, prim, irradiance) => {
    expectGrey(await render([...FLOOR, prim]), irradiance / (2 * PI));
  });

  test('and so do more lights than are looked at at once', async () => {
    const ring = Array.from({ length: 40 }, (_, i) =>
      light('SphereLight', [3 * Math.cos(i), 3 * Math.sin(i), 4], { intensity: i, radius: 0.2 }, '', `L${i}`),
    );
    expectGrey(await render([...FLOOR, ...ring]), (780 * 0.04 * 0.8) / 25 / 2);
  });

  test('the headlight shows a surface that faces it in its own colour', async () => {
    expectGrey(await render(FLOOR, { headlight: true }), 0.5);
    expectGrey(await render(FLOOR, { headlight: true, exposure: -1 }), 0.25);
  });

  test('far from the origin too', async () => {
    const far = [1e7, -2e7, 3e7];
    const lamp = light('SphereLight', [far[0], far[1], far[2] + 2], { intensity: 3, radius: 1 });
    expectGrey(await render([camera(0.01, far), square('Floor', 100, far), lamp]), 3 / 8);
  });
});

describe('images', () => {
  const [ON, OFF] = [
    [255, 255, 255, 255],
    [0, 0, 0, 255],
  ];
  const textured = (type, inputs) =>
    light(type, [0, 0, 1], inputs, 'asset inputs:texture:file = @light.png@');

  test("the middle of a dome's image lies along +z", async () => {
    const row = Array.from({ length: 64 }, (_, x) => (x >= 16 && x < 48 ? ON : OFF));
    const files = { '/light.png': png([row]) };
    const dome = textured('DomeLight', { intensity: 1 });
    expectGrey(await render([...FLOOR, dome], { files }), 0.5);
    expectGrey(await render([...FLOOR, tilted(90, dome)], { files }), 0.25);
  });

  test('a small sun in a dome is found with few samples', async () => {
    const rows = Array.from({ length: 65 }, (_, y) =>
      Array.from({ length: 129 }, (_, x) => (x === 64 && y === 32 ? ON : OFF)),
    );
    const solidAngle = (PI / 65) * ((2 * PI) / 129);
    const image = await render([...FLOOR, textured('DomeLight', { intensity: 1000 })], {
      files: { '/light.png': png(rows) },
    });
    expectGrey(image, (1000 * solidAngle) / (2 * PI), 0.04);
  });

  test("a rectangle's image has its left edge at +x", async () => {
    const files = {
      '/light.png': png([
        [
          [255, 0, 0, 255],
          [0, 255, 0, 255],
        ],
      ]),
    };
    const panel = textured('RectLight', { intensity: 1, width: 8 });
    const [red, green] = (await render([camera(0.01, [3, 0, 0]), FLOOR[1], panel], { files })).color;
    expect(red).toBeGreaterThan(20 * green);
  });

  test('showDome puts the dome behind the scene', async () => {
    expect((await render([camera(1), DOME])).alpha).toBe(0);
    const image = await render([camera(1), DOME], { showDome: true });
    expectGrey(image, 0.5);
    expect(image.alpha).toBe(1);
  });
});

describe('shadows and linking', () => {
  const SIDE_LIGHT = (30 * 0.8) / 25 / 2;
  const sphere = (more) => light('SphereLight', [3, 0, 4], { intensity: 30, radius: 1 }, more);
  const blocker = (body) =>
    square('Blocker', 2.8, [1.5, 0, 2], `color3f[] primvars:displayColor = [(0, 0, 0)]\n${body}`);

  test.each([
    ['a blocker casts a shadow', '', '', 0],
    ['a clear blocker casts part of one', '', 'float[] primvars:displayOpacity = [0.25]', 0.75],
    ['a light may have no shadows', 'bool inputs:shadow:enable = 0', '', 1],
    ['a shadow link leaves the blocker out', 'rel collection:shadowLink:excludes = </Blocker>', '', 1],
    ['a shadow link keeps the blocker in', 'rel collection:shadowLink:excludes = </Floor>', '', 0],
    [
      'a light link leaves the floor out',
      'rel collection:lightLink:excludes = </Floor>',
      'token visibility = "invisible"',
      0,
    ],
    [
      'a light link keeps the floor in',
      'rel collection:lightLink:excludes = </Blocker>',
      'token visibility = "invisible"',
      1,
    ],
  ])('%s', async (_, more, body, share) => {
    expectGrey(await render([...FLOOR, sphere(more), blocker(body)]), SIDE_LIGHT * share);
  });

  test('a point instancer is linked as a whole', async () => {
    const tiles = `def PointInstancer "Tiles" {
      rel prototypes = </Kit/Floor>
      int[] protoIndices = [0]
      point3f[] positions = [(0, 0, 0)]
    }`;
    const prims = [FLOOR[0], tiles, `class "Kit" {\n${FLOOR[1]}\n}`];
    expectGrey(await render([...prims, sphere('')]), SIDE_LIGHT);
    expectGrey(await render([...prims, sphere('rel collection:lightLink:excludes = </Tiles>')]), 0);
  });

  test("a dome's shadows are linked too", async () => {
    const dome = light(
      'DomeLight',
      [0, 0, 0],
      { intensity: 1 },
      'rel collection:shadowLink:excludes = </Blocker>',
    );
    expectGrey(await render([...FLOOR, dome, blocker('')]), 0.5);
  });
});

describe('a furnace', () => {
  const WHITE = 'color3f inputs:diffuseColor = (1, 1, 1)';
  // Light bounces between them, and the eye sees them from all angles.
  const balls = [
    [0.5, 0, 0],
    [-0.9, 0.5, 0],
    [0, -1, -1],
  ].map((at, i) => primAt('Sphere', `Ball${i}`, at, bound('M')));

  test.each([
    ['plastic', 'float inputs:roughness = 0.5'],
    ['polished plastic', 'float inputs:roughness = 0'],
    ['coated plastic', 'float inputs:roughness = 1\nfloat inputs:clearcoat = 1'],
    ['mirror', 'float inputs:roughness = 0\nfloat inputs:metallic = 1'],
    ['veil', 'float inputs:opacity = 0.5\ntoken inputs:opacityMode = "presence"'],
  ])('hides white %s', async (_, inputs) => {
    const prims = [camera(2), DOME, ...balls, material('M', `${WHITE}\n${inputs}`)];
    expectGrey(await render(prims, { bounces: 100, showDome: true }), 0.5);
  });

  test.each([
    [0, 1],
    [1, 1.75],
    [100, 2],
  ])('that glows and reflects half is, with %d bounces, about %d times as bright', async (bounces, times) => {
    const glowing = material(
      'M',
      'color3f inputs:diffuseColor = (0.5, 0.5, 0.5)\ncolor3f inputs:emissiveColor = (0.2, 0.2, 0.2)\nfloat inputs:ior = 1',
    );
    const room = primAt('Cube', 'Room', [0, 0, 0], `double size = 40\n${bound('M')}`);
    expectGrey(await render([camera(2), room, glowing], { bounces }), 0.2 * times, 0.025);
  });
});
