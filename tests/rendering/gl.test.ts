import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  at,
  bind,
  camera,
  color,
  difference,
  expectColor,
  hue,
  material,
  pictureOf,
  png,
  prim,
  shader,
  square,
  srgb,
} from './pictures.ts';
import { call, draw, open, render } from './rig.ts';

const [RED, GREEN, BLUE, WHITE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const QUARTERS = {
  '/quarters.png': png([
    [RED, GREEN],
    [BLUE, WHITE],
  ]),
};

/** The hues at the top left, top right, bottom left and bottom right. */
const corners = (picture) =>
  [
    [-1, 1],
    [1, 1],
    [-1, -1],
    [1, -1],
  ].map(([x, y]) => hue(picture.at(x, y)));

const reader = shader('St', 'UsdPrimvarReader_float2', 'string inputs:varname = "st"');
const image = (file, ...lines) =>
  shader(
    'Image',
    'UsdUVTexture',
    `asset inputs:file = @${file}@`,
    'float2 inputs:st.connect = </M/St.outputs:result>',
    ...lines,
  );
const GLOW = 'color3f inputs:emissiveColor.connect = </M/Image.outputs:rgb>';
/** A square that fills the picture, and glows with a texture. */
const glowing = (file, ...lines) =>
  square('S', 2, bind('M')) + material('M', [GLOW], reader, image(file, ...lines));
const unlit = { headlight: false, files: QUARTERS };

const TWO_FACES = [
  'point3f[] points = [(-2, -2, 0), (0, -2, 0), (2, -2, 0), (-2, 2, 0), (0, 2, 0), (2, 2, 0)]',
  'int[] faceVertexCounts = [4, 4]',
  'int[] faceVertexIndices = [0, 1, 4, 3, 1, 2, 5, 4]',
];

describe('geometry', () => {
  test('a concave face covers its own area, and a hole none', async () => {
    const ell = prim(
      'Mesh "L"',
      'point3f[] points = [(2, 0, 0), (0, 0, 0), (0, 2, 0), (-2, 2, 0), (-2, -2, 0), (2, -2, 0)]',
      'int[] faceVertexCounts = [6]',
      'int[] faceVertexIndices = [0, 1, 2, 3, 4, 5]',
    );
    expect((await draw(ell)).area).toBeCloseTo(12, 1);
    const holed = await draw(prim('Mesh "M"', ...TWO_FACES, color(1, 0, 0), 'int[] holeIndices = [0]'));
    expect(corners(holed)).toEqual(['clear', 'r', 'clear', 'r']);
  });

  test('a back is dark unless it is double-sided or left-handed, and a mirror keeps the front', async () => {
    const back = (name, x, y, ...lines) =>
      square(name, 1, color(1, 0, 0), at(x, y, 0, [0, 180, 0]), ...lines);
    const picture = await draw(
      back('A', -1, 1) +
        back('B', 1, 1, 'uniform bool doubleSided = 1') +
        back('C', -1, -1, 'uniform token orientation = "leftHanded"') +
        prim(
          'Xform "D"',
          'float3 xformOp:scale = (-1, 1, 1)',
          'uniform token[] xformOpOrder = ["xformOp:scale"]',
          square('S', 1, color(1, 0, 0), at(-1, -1)),
        ),
    );
    expect(corners(picture)).toEqual(['dark', 'r', 'r', 'r']);
  });

  test.each([
    ['uniform', [0, 1], ['r', 'g', 'r', 'g']],
    ['vertex', [0, 0, 0, 1, 1, 1], ['g', 'g', 'r', 'r']],
    ['varying', [1, 1, 1, 0, 0, 0], ['r', 'r', 'g', 'g']],
    ['faceVarying', [0, 0, 1, 1, 1, 1, 0, 0], ['g', 'r', 'r', 'g']],
  ])('an indexed %s primvar', async (interpolation, indices, hues) => {
    const values = `color3f[] primvars:displayColor = [(0.9, 0, 0), (0, 0.9, 0)] (interpolation = "${interpolation}")`;
    const picture = await draw(
      prim('Mesh "M"', ...TWO_FACES, values, `int[] primvars:displayColor:indices = [${indices}]`),
    );
    expect(corners(picture)).toEqual(hues);
  });

  test('a subset has its own material, and the rest an inherited colour', async () => {
    const subset = prim(
      'GeomSubset "Right" (apiSchemas = ["MaterialBindingAPI"])',
      'uniform token familyName = "materialBind"',
      'int[] indices = [1]',
      bind('M'),
    );
    const scene = prim('Xform "X"', color(0, 0, 1), prim('Mesh "M"', ...TWO_FACES, subset));
    expect(corners(await draw(scene + material('M', ['color3f inputs:diffuseColor = (0, 1, 0)'])))).toEqual([
      'b',
      'g',
      'b',
      'g',
    ]);
  });

  test('instances have their own places and primvars', async () => {
    const instancer = prim(
      'PointInstancer "I"',
      'rel prototypes = </I/S>',
      'int[] protoIndices = [0, 0, 0, 0]',
      'int64[] invisibleIds = [3]',
      'point3f[] positions = [(-1, 1, 0), (1, 1, 0), (-1, -1, 0), (1, -1, 0)]',
      'color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)] (interpolation = "vertex")',
      square('S', 0.5),
    );
    expect(corners(await draw(instancer))).toEqual(['r', 'g', 'b', 'clear']);
  });

  test('instances that are drawn in runs are each drawn once, and no other prim with them', async () => {
    // Two runs of 512, of which the second is not full. The slots after it are those of the small square.
    const all = Array.from({ length: 900 }, (_, i) => [
      (i % 30) / 15 - 59 / 30,
      Math.floor(i / 30) / 7.5 - 29 / 15,
    ]);
    const tiles = prim(
      'PointInstancer "I"',
      'rel prototypes = </I/S>',
      `int[] protoIndices = [${all.map(() => 0)}]`,
      `point3f[] positions = [${all.map(([x, y]) => `(${x}, ${y}, 0)`)}]`,
      `float3[] scales = [${all.map(() => '(0.04, 0.08, 1)')}]`,
      `color3f[] primvars:displayColor = [${all.map(([, y]) => (y > 0 ? '(1, 0, 0)' : '(0, 0, 1)'))}] (interpolation = "vertex")`,
      square('S', 1),
    );
    const picture = await draw(tiles + square('Small', 0.2, color(0, 1, 0), at(1.5, 1.5, 0)));
    expect(corners(picture)).toEqual(['r', 'clear', 'b', 'clear']);
    expect([hue(picture.at(-0.2, 1.9)), hue(picture.at(1.5, 1.5))]).toEqual(['r', 'g']);
  });

  test('a thousand prims are all drawn, and the first of them only once', async () => {
    const glass = square('Glass', 2, color(1, 0, 0), 'float[] primvars:displayOpacity = [0.5]');
    const tiles = Array.from({ length: 1024 }, (_, i) =>
      square(`T${i}`, 1 / 16, color(0, 1, 0), at((i % 16) / 8 - 31 / 16, (i >> 4) / 16 - 2, 1)),
    );
    const alone = await draw(glass);
    const picture = await draw(glass + tiles.join(''));
    expect(picture.at(1, 1)).toEqual(alone.at(1, 1));
    expect([-1.9, 1.9].map((y) => hue(picture.at(-1, y)))).toEqual(['g', 'g']);
  });

  test('dense instances cover what they should, in front of and behind other things', async () => {
    const positions = Array.from(
      { length: 1024 },
      (_, i) => `(${(i % 32) / 16 - 2}, ${(i >> 5) / 8 - 2}, 0)`,
    );
    const balls = prim(
      'PointInstancer "I"',
      'rel prototypes = </I/S>',
      `int[] protoIndices = [${positions.map(() => 0)}]`,
      `point3f[] positions = [${positions}]`,
      prim('Sphere "S"', 'double radius = 0.2', color(1, 0, 0)),
    );
    const dot = (name, y, z) =>
      prim(
        `Points "${name}"`,
        `point3f[] points = [(-1, ${y}, ${z})]`,
        'float[] widths = [1]',
        color(0, 1, 0),
      );
    expect(corners(await draw(balls + dot('Near', 1, 1) + dot('Far', -1, -1)))).toEqual([
      'g',
      'clear',
      'r',
      'clear',
    ]);
  });

  test('points have their width, and curves are lines', async () => {
    const dot = await draw(prim('Points "P"', 'point3f[] points = [(0, 0, 0)]', 'float[] widths = [2]'));
    expect(dot.area).toBeCloseTo(Math.PI, 0);
    const line = await draw(
      prim(
        'BasisCurves "C"',
        'uniform token type = "linear"',
        'int[] curveVertexCounts = [2]',
        'point3f[] points = [(-2, 0.95, 0), (0, 0.95, 0)]',
        color(1, 0, 0),
      ),
    );
    expect(corners(line)).toEqual(['r', 'clear', 'clear', 'clear']);
  });

  test('edges are antialiased', async () => {
    const [, , , alpha] = (await draw(square('S', 1.0625))).at(1.06, 0);
    expectColor([alpha], [128]);
  });

  test('wires follow faces and not their diagonals', async () => {
    await open(square('S', 1.0625, color(1, 0, 0)));
    const wires = await render({ settings: { GL: { mode: 'wireframe' } } });
    expect([wires.at(1.06, 0)[3], wires.at(0, 0)[3], wires.at(0.5, 0.5)[3]]).toEqual([255, 0, 0]);
    const both = await render({ settings: { GL: { mode: 'wireOnShaded' } } });
    expect([both.at(1.06, 0), both.at(0, 0)].map(hue)).toEqual(['dark', 'r']);
  });

  test('what is selected gets edges', async () => {
    await open(square('S', 1.0625, color(1, 0, 0)));
    await call('select', ['/S']);
    const [, green] = (await render()).at(1.06, 0);
    await call('select', []);
    expect(green).toBeGreaterThan(100);
  });

  test('nothing changes a billion units from the origin', async () => {
    const scene = (far) =>
      camera(at(far, far, far + 10)) +
      prim(
        'Xform "X"',
        at(far + 0.3, far - 0.2, far),
        prim('Cube "C"', at(0, 0, 0, [20, 30, 40])),
        square('Floor', 2, at(0, 0, -2)),
        prim('SphereLight "L"', 'float inputs:intensity = 50', at(1, 1, 4)),
      );
    const near = await draw(scene(0), { headlight: false });
    expect(near.area).toBeGreaterThan(12);
    expect(difference(near, await draw(scene(1e9), { headlight: false }))).toBeLessThan(0.1);
  });
});

describe('textures', () => {
  test('lie with their bottom left at (0, 0), and are read again when the scene is', async () => {
    expect(corners(await draw(glowing('quarters.png'), unlit))).toEqual(['r', 'g', 'b', 'rgb']);
    const files = { '/quarters.png': png([[GREEN]]) };
    expect(corners(await draw(glowing('quarters.png'), { ...unlit, files }))).toEqual(['g', 'g', 'g', 'g']);
  });

  test.each([
    ['repeat', ['r', 'g', 'b', 'rgb']],
    ['mirror', ['g', 'r', 'rgb', 'b']],
    ['clamp', ['g', 'g', 'rgb', 'rgb']],
    ['black', ['dark', 'dark', 'dark', 'dark']],
  ])('wrap by %s, after a 2D transform', async (wrap, hues) => {
    const moved = shader(
      'Moved',
      'UsdTransform2d',
      'float2 inputs:in.connect = </M/St.outputs:result>',
      'float2 inputs:translation = (1, 0)',
    );
    const texture = image('quarters.png', `token inputs:wrapS = "${wrap}"`).replace('/M/St', '/M/Moved');
    expect(
      corners(await draw(square('S', 2, bind('M')) + material('M', [GLOW], reader, moved, texture), unlit)),
    ).toEqual(hues);
  });

  test('have a colour space, a scale, a bias and channels', async () => {
    const options = { headlight: false, files: { '/grey.png': png([[[128, 64, 0, 255]]]) } };
    const middle = async (scene) => (await draw(scene, options)).at(0, 0);
    const raw = 'token inputs:sourceColorSpace = "raw"';
    expectColor(await middle(glowing('grey.png')), [128, 64, 0]);
    const adjusted = glowing(
      'grey.png',
      raw,
      'float4 inputs:scale = (0.5, 2, 1, 1)',
      'float4 inputs:bias = (0, 0, 0.1, 0)',
    );
    expectColor(await middle(adjusted), [0.25, 0.5, 0.1].map(srgb));
    expectColor(
      await middle(glowing('grey.png', raw).replace('outputs:rgb', 'outputs:g')),
      [0.25, 0.25, 0.25].map(srgb),
    );
  });

  test.each(['turned.jpg', 'palette.png'])('%s is decoded in a browser too', async (name) => {
    const files = {
      [`/${name}`]: new Uint8Array(readFileSync(new URL(`../fixtures/images/${name}`, import.meta.url))),
    };
    expect(corners(await draw(glowing(name), { ...unlit, files }))).toEqual(['r', 'g', 'b', 'rgb']);
  });

  test('come in UDIM tiles', async () => {
    const files = {
      '/t.1001.png': png([[RED]]),
      '/t.1002.png': png([[GREEN]], 4),
      '/t.1011.png': png([[BLUE]]),
    };
    const scene = glowing('t.<UDIM>.png').replace('(1, 0), (1, 1), (0, 1)', '(2, 0), (2, 2), (0, 2)');
    expect(corners(await draw(scene, { ...unlit, files }))).toEqual(['b', 'dark', 'r', 'g']);
  });

  test('turn normals', async () => {
    const map = image(
      'n.png',
      'token inputs:sourceColorSpace = "raw"',
      'float4 inputs:scale = (2, 2, 2, 1)',
      'float4 inputs:bias = (-1, -1, -1, 0)',
    );
    const inputs = [
      'color3f inputs:diffuseColor = (1, 1, 1)',
      'normal3f inputs:normal.connect = </M/Image.outputs:rgb>',
    ];
    const sun = (name, rgb, turn) =>
      prim(
        `DistantLight "${name}"`,
        `color3f inputs:color = (${rgb})`,
        'float inputs:intensity = 3',
        'bool inputs:normalize = 1',
        at(0, 0, 0, turn),
      );
    const scene =
      square('S', 2, bind('M')) +
      material('M', inputs, reader, map) +
      sun('Right', '1, 0, 0', [0, 75, 0]) +
      sun('Top', '0, 1, 0', [-75, 0, 0]);
    const files = {
      '/n.png': png([
        [
          [218, 128, 218, 255],
          [128, 218, 218, 255],
        ],
      ]),
    };
    expect(corners(await draw(scene, { ...unlit, files }))).toEqual(['r', 'g', 'r', 'g']);
  });

  test('can feed every input at once, under many lights', async () => {
    const names =
      'diffuseColor emissiveColor specularColor metallic roughness clearcoat clearcoatRoughness opacity ior normal displacement occlusion'.split(
        ' ',
      );
    const inputs = names.map((name) => `color3f inputs:${name}.connect = </M/${name}.outputs:rgb>`);
    const images = names.map((name) => image(`${name}.png`).replace('"Image"', `"${name}"`));
    const files = Object.fromEntries(
      names.map((name) => [`/${name}.png`, png([[name === 'normal' ? BLUE : RED]])]),
    );
    const lights = Array.from({ length: 32 }, (_, i) =>
      prim(`SphereLight "L${i}"`, `bool inputs:shadow:enable = ${Number(i === 0)}`, at(0, 0, 5)),
    );
    const dome = prim('DomeLight "Dome"', 'asset inputs:texture:file = @ior.png@');
    const scene =
      prim('Sphere "S" (apiSchemas = ["MaterialBindingAPI"])', bind('M')) +
      material('M', inputs, reader, ...images);
    expect(hue((await draw(scene + dome + lights.join(''), { headlight: false, files })).at(0.7, 0.3))).toBe(
      'r',
    );
    expect(await call('problems')).toEqual([]);
  });

  test('cut holes in a surface and in its shadow', async () => {
    const inputs = [
      'float inputs:opacity.connect = </M/Image.outputs:a>',
      'float inputs:opacityThreshold = 0.5',
    ];
    const stencil = square('S', 2, bind('M'), at(0, 0, 20)) + material('M', inputs, reader, image('a.png'));
    const options = { headlight: false, files: { '/a.png': png([[WHITE, [0, 0, 0, 100]]]) } };
    expect(corners(await draw(stencil.replace('20', '0'), options))).toEqual([
      'dark',
      'clear',
      'dark',
      'clear',
    ]);
    const lit = square('Floor', 2, color(1, 0, 0)) + prim('DistantLight "Sun"');
    expect(corners(await draw(stencil + lit, options)).map((each) => each[0])).toEqual(['d', 'r', 'd', 'r']);
  });
});

test('translucent surfaces blend from back to front, whatever their order', async () => {
  const pane = (name, z, rgb) =>
    square(name, 2, at(0, 0, z), color(...rgb), 'float[] primvars:displayOpacity = [0.5]');
  const [near, far] = [pane('Near', 1, [1, 0, 0]), pane('Far', 0, [0, 0, 1])];
  const [r, , b, alpha] = (await draw(near + far)).at(0, 0);
  expectColor([alpha], [191]);
  expect(r).toBeGreaterThan(b + 30);
  expect((await draw(far + near)).at(0, 0)).toEqual([r, expect.any(Number), b, alpha]);
});

test('what cannot be drawn falls back and warns once, until another scene is opened', async () => {
  const foreign = material('F', []).replace('UsdPreviewSurface', 'PxrSurface');
  const missing = material('M', [GLOW], reader, image('gone.png', 'float4 inputs:fallback = (0, 1, 0, 1)'));
  await open(
    foreign +
      missing +
      square('A', 1, at(-1, 1), bind('F'), color(1, 0, 0)) +
      square('B', 1, at(1, 1), bind('F'), color(0, 0, 1)) +
      square('C', 1, at(-1, -1), bind('M')) +
      prim('Volume "V"'),
  );
  await render();
  expect(corners(await render({ time: 2 }))).toEqual(['r', 'b', 'g', 'clear']);
  expect((await call('problems')).sort()).toEqual([
    expect.stringMatching(/^\/F: .*"PxrSurface"/),
    'GL does not draw Volume prims: /V.',
    'cannot find the texture @gone.png@',
  ]);
  await draw(square('A', 1));
  expect(await call('problems')).toEqual([]);
});

describe('after a change, the picture is that of a fresh start', () => {
  const parts = {
    box: prim('Cube "Box"', 'double size = 1', at(0, 0, 1), color(1, 0, 0)),
    floor: square('Floor', 2, bind('M')),
    look: material('M', ['color3f inputs:diffuseColor = (0, 1, 0)', 'float inputs:opacity = 1']),
    sun: prim('DistantLight "Sun"', 'float inputs:intensity = 9000', at(0, 0, 0, [30, -30, 0])),
    light: prim(
      'SphereLight "L"',
      'float inputs:intensity = 40',
      'uniform bool collection:lightLink:includeRoot = 1',
      'uniform bool collection:shadowLink:includeRoot = 1',
      at(2, 2, 4),
    ),
  };
  const scene = Object.values(parts).join('');
  test.each([
    ['/Box.xformOp:translate', '(0, 0, 1)', '(-1, 0.5, 1)'],
    ['/Box.size', '1', '1.6'],
    ['/Box.primvars:displayColor', '[(1,0,0)]', '[(0, 0, 1)]'],
    ['/M/Surface.inputs:diffuseColor', '(0, 1, 0)', '(1, 1, 0)'],
    ['/M/Surface.inputs:opacity', '1', '0.3'],
    ['/L.xformOp:translate', '(2, 2, 4)', '(-2, 0, 3)'],
    ['/Sun.xformOp:rotateXYZ', '(30,-30,0)', '(-30, 0, 0)'],
    ['/L.inputs:intensity', '40', '10'],
    ['/L.collection:lightLink:includeRoot', '1', '0'],
    ['/L.collection:shadowLink:includeRoot', '1', '0'],
  ])('%s', async (path, from, to) => {
    const name = path.split('.')[1];
    const fresh = await draw(scene.replace(`${name} = ${from}`, `${name} = ${to}`));
    const before = await draw(scene);
    expect(difference(before, fresh)).toBeGreaterThan(0.1);
    await call('edit', [['set', path.split('.')[0], name, to]]);
    expect(difference(await render(), fresh)).toBe(0);
    await call('undo');
    expect(difference(await render(), before)).toBe(0);
  });

  test('time', async () => {
    await open(
      square(
        'S',
        1,
        color(1, 0, 0),
        'double3 xformOp:translate.timeSamples = { 1: (-1, 1, 0), 2: (1, -1, 0) }',
        'uniform token[] xformOpOrder = ["xformOp:translate"]',
        'token visibility.timeSamples = { 1: "inherited", 3: "invisible" }',
      ),
    );
    const seen = [];
    for (const time of [1, 2, 3, 1]) seen.push(corners(await render({ time })).indexOf('r'));
    expect(seen).toEqual([0, 3, -1, 0]);
  });

  test('a lost context', async () => {
    await open(glowing('quarters.png') + parts.box + parts.light, QUARTERS);
    const { before, after, renderer } = await call('loseContext', '/main_cam');
    expect(corners(pictureOf(before))).toEqual(['r', 'g', 'b', 'rgb']);
    expect([renderer, difference(pictureOf(before), pictureOf(after))]).toEqual(['GL', 0]);
    expect(await call('problems')).toEqual([]);
  });
});
