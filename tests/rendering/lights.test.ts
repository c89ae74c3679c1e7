/** GL against Path, which the closed forms in its own tests vouch for. */

import { expect, test } from 'vitest';
import {
  at,
  bind,
  color,
  difference,
  expectColor,
  material,
  png,
  prim,
  radiance,
  square,
  srgb,
} from './pictures.ts';
import { draw, open, render } from './rig.ts';

const DIRECT_LIGHT_ONLY = { Path: { samples: 48, bounces: 0, denoise: false, showDome: false } };

const FLOOR =
  square('Floor', 2, bind('M')) +
  material('M', ['color3f inputs:diffuseColor = (0.6, 0.6, 0.6)', 'float inputs:roughness = 0.7']);
const BALL = prim('Sphere "Ball" (apiSchemas = ["MaterialBindingAPI"])', 'double radius = 1.8', bind('M'));
const look = (...inputs) => material('M', ['color3f inputs:diffuseColor = (0.8, 0.5, 0.3)', ...inputs]);
const BLOCKER = square('Blocker', 0.5, at(0.5, 0, 1), color(0.5, 0.5, 0.5));

const light = (type, inputs, place = at(0.5, 0.3, 2, [10, 20, 30]), ...lines) =>
  prim(
    `${type}Light "L" (apiSchemas = ["ShapingAPI"])`,
    ...inputs.map((input) => input.replace(/^(\w+) /, '$1 inputs:')),
    place,
    ...lines,
  );
const bulb = (...lines) =>
  light('Sphere', ['float intensity = 3000', 'float radius = 0.05'], at(2.5, 1, 3), ...lines);

const files = {
  // Red towards +x, blue towards -x, and green along z.
  '/sky.hdr': radiance(
    16,
    8,
    Array.from(
      { length: 128 },
      (_, i) =>
        [
          [20, 90, 20, 129],
          [200, 20, 20, 129],
          [20, 90, 20, 129],
          [20, 20, 200, 129],
        ][((i + 2) >> 2) % 4],
    ).flat(),
  ),
  '/gel.png': png([[[255, 128, 0, 255]]]),
};

// GL may differ by 3% of the picture's brightness, or 7% where it only approximates a reflection.
test.each([
  ['distant', FLOOR + light('Distant', ['float intensity = 30000'])],
  ['sphere, with exposure', FLOOR + light('Sphere', ['float intensity = 2', 'float exposure = 3'])],
  ['rect', FLOOR + light('Rect', ['float intensity = 5', 'float width = 2'])],
  ['rect, with an image', FLOOR + light('Rect', ['float intensity = 9', 'asset texture:file = @gel.png@'])],
  ['disk, normalized', FLOOR + light('Disk', ['float intensity = 9', 'bool normalize = 1'])],
  ['cylinder', FLOOR + light('Cylinder', ['float intensity = 15', 'float length = 2', 'float radius = 0.1'])],
  [
    'colour temperature',
    FLOOR +
      light('Disk', [
        'float intensity = 9',
        'bool enableColorTemperature = 1',
        'float colorTemperature = 2500',
      ]),
  ],
  [
    'cone',
    FLOOR +
      light('Sphere', [
        'float intensity = 1000',
        'float radius = 0.05',
        'float shaping:cone:angle = 35',
        'float shaping:cone:softness = 0.4',
      ]),
  ],
  ['dome', BALL + look() + light('Dome', ['float intensity = 0.8']), 0.07],
  ['dome, with an HDR image', BALL + look() + light('Dome', ['asset texture:file = @sky.hdr@']), 0.07],
  [
    'dome, in metal',
    BALL +
      look('float inputs:metallic = 1', 'float inputs:roughness = 0.15') +
      light('Dome', ['asset texture:file = @sky.hdr@']),
    0.07,
  ],
  [
    'highlight and clear coat',
    BALL +
      look(
        'float inputs:roughness = 0.4',
        'float inputs:clearcoat = 1',
        'float inputs:clearcoatRoughness = 0.3',
      ) +
      bulb(),
    0.07,
  ],
  [
    'shadow of a distant light',
    FLOOR + BLOCKER + light('Distant', ['float intensity = 30000'], at(0, 0, 0, [20, 45, 0])),
  ],
  ['shadow of a bulb', FLOOR + BLOCKER + bulb()],
  [
    'shadow of a bulb among things',
    FLOOR + BLOCKER + light('Sphere', ['float intensity = 2000', 'float radius = 0.05'], at(1.2, 0.6, 2)),
  ],
  [
    'shadow of a rect',
    FLOOR +
      BLOCKER +
      light(
        'Rect',
        ['float intensity = 2500', 'float width = 0.1', 'float height = 0.1'],
        at(2.5, 1, 3, [0, 30, 0]),
      ),
  ],
  [
    'shadows of two lights',
    FLOOR +
      BLOCKER +
      bulb() +
      light('Distant', ['float intensity = 20000'], at(0, 0, 0, [20, -45, 0])).replace('"L"', '"Sun"'),
  ],
  ['shadow switched off', FLOOR + BLOCKER + bulb('bool inputs:shadow:enable = 0')],
  ['light linking', FLOOR + BLOCKER + bulb('rel collection:lightLink:excludes = </Blocker>')],
  ['shadow linking', FLOOR + BLOCKER + bulb('rel collection:shadowLink:excludes = </Blocker>')],
])('%s', async (_, scene, share = 0.03) => {
  await open(scene, files);
  const gl = await render({ headlight: false });
  const path = await render({ headlight: false, renderer: 'Path', settings: DIRECT_LIGHT_ONLY });
  const black = { values: gl.values.map(() => 0) };
  expect(difference(gl, black)).toBeGreaterThan(15);
  expect(difference(gl, path)).toBeLessThan(difference(gl, black) * share);
});

test('links and the shadows setting decide what is lit', async () => {
  const litIn = async (lines, options) => {
    const picture = await draw(FLOOR + BLOCKER + bulb(...lines), { headlight: false, ...options });
    const places = { floor: [1.5, 1.5], shadow: [-0.6, -0.5], blocker: [0.5, 0] };
    return Object.keys(places).filter((name) => picture.at(...places[name])[0] > 30);
  };
  expect(await litIn([])).toEqual(['floor', 'blocker']);
  expect(await litIn(['rel collection:lightLink:excludes = </Floor>'])).toEqual(['blocker']);
  expect(await litIn(['rel collection:shadowLink:excludes = </Blocker>'])).toEqual([
    'floor',
    'shadow',
    'blocker',
  ]);
  expect(await litIn([], { settings: { GL: { shadows: false } } })).toEqual(['floor', 'shadow', 'blocker']);
});

test('a grey surface under an even dome shows its albedo', async () => {
  const picture = await draw(square('S', 2, color(0.5, 0.5, 0.5)) + light('Dome', []), { headlight: false });
  expectColor(picture.at(0, 0), [0.5, 0.5, 0.5].map(srgb), 1);
});
