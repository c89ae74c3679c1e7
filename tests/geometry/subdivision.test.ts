import { expect, test } from 'vitest';
import { areaOf, closeTo, geometryOf, mesh, sum, tuples, volumeOf } from './rig.ts';

const CUBE = [
  [
    [1, 1, 1],
    [-1, 1, 1],
    [-1, -1, 1],
    [1, -1, 1],
    [-1, -1, -1],
    [-1, 1, -1],
    [1, 1, -1],
    [1, -1, -1],
  ],
  [
    [0, 1, 2, 3],
    [4, 5, 6, 7],
    [0, 6, 5, 1],
    [4, 7, 3, 2],
    [0, 3, 7, 6],
    [4, 2, 1, 5],
  ],
];
const OCTAHEDRON = [
  [
    [1, 0, 0],
    [0, 1, 0],
    [-1, 0, 0],
    [0, -1, 0],
    [0, 0, 1],
    [0, 0, -1],
  ],
  [0, 1, 2, 3].flatMap((i) => [
    [i, (i + 1) % 4, 4],
    [(i + 1) % 4, i, 5],
  ]),
];
/** Three by three squares. */
const GRID = [
  Array.from({ length: 16 }, (_, i) => [i % 4, i >> 2, 0]),
  [0, 1, 2, 4, 5, 6, 8, 9, 10].map((i) => [i, i + 1, i + 5, i + 4]),
];

const refine = (shape, more = '', complexity = 'medium') => geometryOf(mesh(...shape, more), { complexity });
const scheme = (name) => `uniform token subdivisionScheme = "${name}"`;
const topCrease = (sharpnesses) => `int[] creaseIndices = [0, 1, 2, 3, 0]
  int[] creaseLengths = [5]
  float[] creaseSharpnesses = [${sharpnesses}]`;

test.each([
  ['low', 12],
  ['medium', 48],
  ['high', 192],
  ['veryhigh', 768],
])('at %s complexity a cube has %d triangles', async (complexity, count) => {
  expect((await refine(CUBE, '', complexity)).triangles('/M')).toHaveLength(count);
});

test.each([
  ['smooth', '', [5 / 9, 5 / 9, 5 / 9], [0, 0.75, 0.75]],
  ['creased', topCrease(10), [0.75, 0.75, 1], [0, 1, 1]],
  ['half creased', topCrease(0.5), [47 / 72, 47 / 72, 7 / 9], [0, 0.875, 0.875]],
  ['creased along one edge', topCrease([10, 0, 0, 0]), [5 / 9, 5 / 9, 5 / 9], [0, 1, 1]],
  [
    'with a corner',
    'int[] cornerIndices = [0]\nfloat[] cornerSharpnesses = [10]',
    [1, 1, 1],
    [0, 0.75, 0.75],
  ],
  ['bilinear', scheme('bilinear'), [1, 1, 1], [0, 1, 1]],
])('a cube, %s, has its first vertex and edge where the rules put them', async (_, tags, vertex, edge) => {
  const points = (await refine(CUBE, tags)).points('/M');
  expect([points[0], points[8]]).toEqual(closeTo([vertex, edge]));
});

test('a crease wears off by one in each division', async () => {
  const heightOf = async (sharpness) =>
    (await refine(CUBE, topCrease(sharpness), 'veryhigh')).points('/M')[0][2];
  const heights = await Promise.all([0, 1, 2, 2.5, 3].map(heightOf));
  heights.slice(1).forEach((height, i) => expect(height).toBeGreaterThan(heights[i]));
  expect(heights.at(-1)).toBe(1);
});

test('normals break at a hard crease, and nowhere else', async () => {
  const { get, points } = await refine(CUBE, topCrease(10));
  const { value, indices } = get('/M', 'primvars/normals');
  const normals = tuples(value);
  expect(indices.toArray(0, 16).map((index) => normals[index])).toEqual(closeTo(Array(16).fill([0, 0, 1])));
  expect(normals).toHaveLength(points('/M').length + 8);
});

test("Loop's rules round an octahedron", async () => {
  const world = await refine(OCTAHEDRON, scheme('loop'));
  const points = world.points('/M');
  expect([points[0], points[6]]).toEqual(
    closeTo([
      [33 / 64, 0, 0],
      [3 / 8, 3 / 8, 0],
    ]),
  );
  expect(world.triangles('/M')).toHaveLength(32);
  expect(world.triangles('/M').every((each) => volumeOf([each]) > 0)).toBe(true);
});

test('the smooth rule for triangles gives their centres more weight', async () => {
  const world = await refine(OCTAHEDRON, 'token triangleSubdivisionRule = "smooth"');
  expect(world.points('/M')[6]).toEqual(closeTo([0.03 + 0.94 / 3, 0.03 + 0.94 / 3, 0]));
});

test('a mesh that is no subdivision surface, or a Loop mesh with quads, stays as it is', async () => {
  expect((await refine(CUBE, scheme('none'))).triangles('/M')).toHaveLength(12);
  const world = await refine(CUBE, scheme('loop'));
  expect(world.triangles('/M')).toHaveLength(12);
  expect([...world.warnings]).toEqual([
    '/M is not subdivided: the scheme "loop" needs all faces to be triangles',
  ]);
});

test.each([
  ['token interpolateBoundary = "edgeAndCorner"', 9],
  ['token interpolateBoundary = "edgeOnly"', 9 - 4 / 16],
  ['token interpolateBoundary = "none"', 1],
  ['int[] holeIndices = [4]', 8],
  ['uniform token orientation = "leftHanded"', -9],
])('with %s, a grid covers %d', async (tags, area) => {
  expect(sum((await refine(GRID, tags)).triangles('/M').map((each) => areaOf(each)[2]))).toBeCloseTo(area);
});

test('primvars and subsets come along, each in its own way', async () => {
  const heights = CUBE[0].map((point) => point[2]);
  const { get, points } = await refine(
    CUBE,
    `float primvars:one = 7
    string[] primvars:names = ["a", "b"] (interpolation = "uniform")
    int[] primvars:names:indices = [1, 0, 0, 0, 0, 0]
    float[] primvars:smooth = [-1, 1] (interpolation = "vertex")
    int[] primvars:smooth:indices = [${heights.map((z) => (z + 1) / 2)}]
    float[] primvars:linear = [${heights}] (interpolation = "varying")
    float[] primvars:short = [1] (interpolation = "vertex")
    def GeomSubset "Bottom" {
      uniform token familyName = "materialBind"
      int[] indices = [1]
    }`,
  );
  expect(get('/M', 'primvars/one/value').toArray()).toEqual([7]);
  expect(get('/M', 'primvars/names/indices').toArray(0, 6)).toEqual([1, 1, 1, 1, 0, 0]);
  expect(get('/M', 'primvars/smooth/value').toArray()).toEqual(points('/M').map((point) => point[2]));
  expect(get('/M', 'primvars/linear/value').toArray(0, 9)).toEqual([...heights, 1]);
  expect(get('/M', 'primvars/short/value').length).toBe(1);
  expect(get('/M', 'mesh/subsets/Bottom/indices').toArray()).toEqual([4, 5, 6, 7]);
});

// The values are x squared, and the first face is an island. Its inner corner has one value inside it, and one outside.
test.each([
  ['none', 0.875, 0.875],
  ['cornersOnly', 1, 0.875],
  ['cornersPlus1', 1, 0.875],
  ['cornersPlus2', 1, 1],
  ['boundaries', 1, 1],
  ['all', 1, 1],
])('face-varying values follow the rule %s at a seam', async (rule, island, mainland) => {
  const squares = GRID[0].map(([x]) => x * x);
  const { get } = await refine(
    GRID,
    `token faceVaryingLinearInterpolation = "${rule}"
    float[] primvars:u = [${[...squares, ...squares]}] (interpolation = "faceVarying")
    int[] primvars:u:indices = [${GRID[1].flat().map((vertex, corner) => vertex + (corner < 4 ? 16 : 0))}]`,
  );
  const { value, indices } = get('/M', 'primvars/u');
  const atVertex = tuples(get('/M', 'mesh/faceVertexIndices'), 1).flatMap(([vertex], corner) =>
    vertex === 5 ? value.at(indices.at(corner)) : [],
  );
  expect(atVertex).toEqual(closeTo([island, mainland, mainland, mainland]));
});

test('moving points keeps the fine topology', async () => {
  const world = await refine(CUBE);
  const before = world.get('/M', 'mesh/faceVertexIndices');
  world.author('/M', `point3f[] points = [${CUBE[0].map((point) => `(${point.map((x) => x * 9)})`)}]`);
  expect(world.points('/M')[0]).toEqual(closeTo([5, 5, 5]));
  expect(world.get('/M', 'mesh/faceVertexIndices')).toBe(before);
});
