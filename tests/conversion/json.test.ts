import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert, failure, jsonModel, triangle } from './rig.ts';

const docs = (path) => readFileSync(new URL(`../../docs/${path}`, import.meta.url), 'utf8');

test("the manual's example converts in full", async () => {
  const text = docs('examples/models/signpost.locations.json');
  const { prims, get, prim, problems } = await convert({ '/signpost.locations.json': text });
  expect(prims).toEqual([
    '/signpost Xform',
    '/signpost/Upper_sign Xform',
    '/signpost/Lower_sign Xform',
    '/signpost/Post BasisCurves',
    '/signpost/Sun DistantLight',
    '/signpost/Red_paint Material',
    '/signpost/Prototypes Scope',
    '/signpost/Prototypes/Upper_sign Xform',
    '/signpost/Prototypes/Upper_sign/Upper_sign Mesh',
  ]);
  expect(get('/signpost/Prototypes/Upper_sign/Upper_sign.material:binding')).toEqual(['/signpost/Red_paint']);
  expect(get('/signpost/Lower_sign.xformOp:orient', 48)).toEqual([0.70711, 0, 0.70711, 0]);
  expect(prim('/signpost').getMetadata('kind')).toBe('component');
  expect(problems).toEqual([]);
});

test("the manual's short example converts in full", async () => {
  const [, text] = /```json\n(.*?)```/s.exec(docs('converting.md'));
  const { get, prim, problems } = await convert({ '/m.json': text });
  expect([get('/m/Flag.material:binding'), prim('/').getMetadata('upAxis'), problems]).toEqual([
    ['/m/Red_cloth'],
    'Z',
    [],
  ]);
});

test('tuples may be nested, the number of values gives the interpolation, and null says nothing', async () => {
  const attributes = {
    points: [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    colors: [1, 0, 0],
    uvs: { st: [0, 0, 1, 0, 0, 1] },
    visible: false,
    normals: null,
  };
  const { text, get, problems } = await convert({
    '/m.json': jsonModel(triangle('a', attributes, { children: null })),
  });
  expect(text).toMatch(/primvars:st = .*\s+interpolation = "vertex"/);
  expect(text).toMatch(/primvars:displayColor = .*\s+interpolation = "uniform"/);
  expect(get('/m/a.visibility')).toBe('invisible');
  expect(problems).toEqual([]);
});

test('any names become valid and unique, and are kept for display', async () => {
  const names = ['a b', 'a_b', 'a_b_2', 'a.b', '7', '"\n@/', '__proto__', '椅子', '🙂'];
  const { prim } = await convert({ '/my model.json': jsonModel(...names.map((name) => ({ name })), {}) });
  const paths = prim('/my_model').childPaths();
  expect(paths.map((path) => path.split('/')[2])).toEqual([
    'a_b',
    'a_b_2',
    'a_b_2_2',
    'a_b_3',
    '_7',
    '_',
    '__proto__',
    '椅子',
    '__2',
    'group',
  ]);
  expect(
    paths.slice(0, -1).map((path) => prim(path).getMetadata('displayName') ?? path.split('/')[2]),
  ).toEqual(names);
});

test('types, attributes and ids that lead nowhere are reported', async () => {
  const { problems, prims } = await convert({
    '/m.json': jsonModel(
      { name: 'fog', type: 'volume' },
      triangle('a', { normal: [0, 0, 1], material: 'gold' }),
      { type: 'material', attributes: { inputs: { sheen: 1 } } },
    ),
  });
  expect(problems).toEqual([
    '/m.json: /m/material: UsdPreviewSurface has no input "sheen"',
    '/m.json: /m/a: no material has the id "gold"',
    '/m.json: /m/fog: no decorator converts the type "volume"',
    '/m.json: /m/a: no decorator converts normal',
  ]);
  expect(prims).toContain('/m/fog Xform');
});

const nested = (depth) => (depth === 0 ? {} : { children: [nested(depth - 1)] });

test.each([
  ['{\n"format": 1,\n}', ':3: it is not valid JSON'],
  ['{ "name": "a package" }', ': it is not a model, which would have "format": "footlight-locations"'],
  [jsonModel().replace('1', '2'), ': its "version" is 2, and only 1 can be read'],
  [
    jsonModel(triangle('a', { faceVertexIndices: [0, 1, 3] })),
    ': /m/a: faceVertexIndices: 3 is out of range, since there are 3 points',
  ],
  [
    jsonModel(triangle('a', { faceVertexIndices: [0, 1, -1] })),
    ': /m/a: faceVertexIndices: item 2 is -1, not a whole number from 0 up',
  ],
  [
    jsonModel(triangle('a', { faceVertexCounts: [4] })),
    ': /m/a: faceVertexCounts: they add up to 4, but there are 3 faceVertexIndices',
  ],
  [jsonModel(triangle('a', { points: [0, 0, '0'] })), ': /m/a: points: item 2 is "0", not a finite number'],
  [
    jsonModel(
      triangle('a', {
        points: [
          [0, 0],
          [0, 1],
          [0, 0],
          [0, 1, 0],
        ],
      }),
    ),
    ': /m/a: points: expected tuples of 3 numbers',
  ],
  [
    jsonModel(triangle('a', { opacities: [1, 1] })),
    ': /m/a: opacities: there are 2 values, and there must be 3 (one for each point)',
  ],
  [
    jsonModel(triangle('a', { subsets: [{ name: 's', faces: [1] }] })),
    ': /m/a: subsets.0.faces: 1 is out of range',
  ],
  [
    jsonModel({ attributes: { matrix: Array(16).fill(1), scale: [1, 1, 1] } }),
    ': /m/group: matrix: it cannot go with',
  ],
  [
    jsonModel({ attributes: { animation: { scale: { times: [1, 0], values: [1, 1, 1, 2, 2, 2] } } } }),
    ': /m/group: animation.scale: expected one or more times',
  ],
  [
    jsonModel({ type: 'material', attributes: { inputs: { ior: [1, 1, 1] } } }),
    ': /m/material: ior takes one number (footlight.materials)',
  ],
  [jsonModel({ kids: [] }), ': /m: child 0: Unrecognized key: "kids"'],
  [jsonModel({ id: 'x' }, { id: 'x' }), ': /m/group: another location has the id "x"'],
  [jsonModel({ name: 'b', copyOf: 'x' }), ': "b" is a copy of "x", but no location'],
  [jsonModel(nested(400)), ': locations lie at most 400 deep within each other'],
])('a bad file is refused: %#', async (text, message) => {
  expect(await failure({ '/m.json': text })).toContain(`InputError: /m.json${message}`);
});
