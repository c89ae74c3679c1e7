import fc from 'fast-check';
import { vec3 } from 'footlight/plugin-api';
import { describe, expect, test } from 'vitest';
import { areaOf, closeTo, geometryOf, mesh, sum, tuples, volumeOf } from './rig.ts';

const SQUARES = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [2, 0, 0],
  [2, 1, 0],
];
const TWO_FACES = [
  [0, 1, 2, 3],
  [1, 4, 5, 2],
];

describe('meshes', () => {
  test('any star-shaped polygon is covered exactly, by triangles that face its way', async () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 12 });
    const covers = async (lengths, axis, turn) => {
      const outline = lengths.map((radius, i) => {
        const angle = (turn * 2 * Math.PI * i) / lengths.length;
        const point = [0, radius * Math.cos(angle), radius * Math.sin(angle)];
        return point.map((_, k) => point[(k + 3 - axis) % 3]);
      });
      const area = sum(
        outline.map((point, i) => areaOf([[0, 0, 0], point, outline.at(i + 1 - outline.length)])[axis]),
      );
      const world = await geometryOf(mesh(outline, [outline.map((_, i) => i)]));
      const areas = world.triangles('/M').map((each) => areaOf(each)[axis] * turn);
      expect(Math.min(...areas)).toBeGreaterThan(-1e-4);
      expect(sum(areas)).toBeCloseTo(area * turn, 3);
    };
    await fc.assert(fc.asyncProperty(radii, fc.nat(2), fc.constantFrom(1, -1), covers), {
      seed: 1,
      numRuns: 80,
    });
  });

  test('holes and faces of under three corners are left out, and the rest keep their numbers', async () => {
    const { get } = await geometryOf(mesh(SQUARES, [[0, 1], ...TWO_FACES], 'int[] holeIndices = [1]'));
    const { faces, corners, vertices } = get('/M', 'triangles');
    expect(faces.toArray()).toEqual([2, 2]);
    expect(corners.toArray()).toEqual([6, 7, 8, 6, 8, 9]);
    expect(vertices.toArray()).toEqual([1, 4, 5, 1, 5, 2]);
  });

  test.each([
    ['rightHanded', 1],
    ['leftHanded', -1],
  ])('a %s mesh faces z = %d, as do its normals', async (orientation, z) => {
    const world = await geometryOf(mesh(SQUARES, TWO_FACES, `uniform token orientation = "${orientation}"`));
    expect(sum(world.triangles('/M').map((each) => areaOf(each)[2]))).toBe(2 * z);
    expect(tuples(world.get('/M', 'primvars/normals/value'))).toEqual(closeTo(SQUARES.map(() => [0, 0, z])));
  });

  test.each([
    ['none', [1, 0, 0]],
    ['catmullClark', [0, 0, 1]],
    ['bilinear', undefined],
  ])('with the scheme %s, an authored normal becomes %j', async (scheme, normal) => {
    const authored = `uniform token subdivisionScheme = "${scheme}"\nnormal3f[] primvars:normals = [(1, 0, 0)]`;
    const { get } = await geometryOf(mesh(SQUARES, TWO_FACES, authored));
    expect(get('/M', 'primvars/normals/value')?.toArray(0, 3)).toEqual(normal && closeTo(normal));
  });

  describe.each(['low', 'high'])('at %s complexity', (complexity) => {
    test.each([
      ['[4]', '[0, 1, 2, 9]', 'faceVertexIndices has 9, but there are 6 points'],
      ['[4]', '[0, 1, 2]', 'faceVertexCounts adds up to 4, but there are 3 faceVertexIndices'],
      ['[-3]', '[0, 1, 2]', 'faceVertexCounts has -3 for face 0'],
    ])('the counts %s and indices %s are refused', async (counts, indices, cause) => {
      const world = await geometryOf(mesh(SQUARES, TWO_FACES), { complexity });
      world.author('/M', `int[] faceVertexCounts = ${counts}`);
      world.author('/M', `int[] faceVertexIndices = ${indices}`);
      expect(world.get('/M', 'triangles')).toBeUndefined();
      expect([...world.warnings]).toEqual([`/M is not drawn: ${cause}`]);
    });

    test('instances share their triangles', async () => {
      const instance = (name) => `def "${name}" (instanceable = true\nreferences = </Asset>) {}\n`;
      const text = `class "Asset" {\n${mesh(SQUARES, TWO_FACES)}\n}\n${instance('A')}${instance('B')}`;
      const { get } = await geometryOf(text, { complexity });
      for (const locator of ['triangles/vertices', 'primvars/points/value', 'primvars/normals/value']) {
        expect(get('/A/M', locator)).toBe(get('/B/M', locator));
      }
    });
  });
});

describe('implicit shapes', () => {
  test.each([
    ['Cube', 'double size = 3', 27, [1.5, 1.5, 1.5]],
    ['Sphere', 'double radius = 2', (32 * Math.PI) / 3, [2, 2, 2]],
    ['Cylinder', 'double height = 6\nuniform token axis = "X"', 6 * Math.PI, [3, 1, 1]],
    ['Cone', 'double height = 6\nuniform token axis = "Y"', 2 * Math.PI, [1, 3, 1]],
    ['Capsule', 'double radius = 1', (7 * Math.PI) / 3, [1, 1, 1.5]],
    ['Cylinder_1', 'double radiusTop = 2', (14 * Math.PI) / 3, [2, 2, 1]],
  ])('a %s has its volume and its reach', async (type, parameters, volume, reach) => {
    const world = await geometryOf(`def ${type} "S" {\n${parameters}\n}`, { complexity: 'veryhigh' });
    expect(volumeOf(world.triangles('/S')) / volume).toBeCloseTo(1, 2);
    const points = world.points('/S');
    expect([0, 1, 2].map((axis) => Math.max(...points.map((point) => point[axis])))).toEqual(closeTo(reach));
  });

  test.each([
    ['X', [6, 0, 0]],
    ['Y', [0, 6, 0]],
    ['Z', [0, 0, 6]],
  ])('a plane faces along %s', async (axis, area) => {
    const world = await geometryOf(`def Plane "S" {\ndouble width = 3\nuniform token axis = "${axis}"\n}`);
    expect(world.triangles('/S').map(areaOf).reduce(vec3.add)).toEqual(closeTo(area));
  });

  test('a shape follows its parameters', async () => {
    const world = await geometryOf('def Cube "S" {}');
    expect(volumeOf(world.triangles('/S'))).toBeCloseTo(8);
    world.author('/S', 'double size = 1');
    expect(volumeOf(world.triangles('/S'))).toBeCloseTo(1);
  });
});

describe('curves and points', () => {
  const curve = (more) => `def BasisCurves "C" {
    int[] curveVertexCounts = [4]
    point3f[] points = [(0, 0, 0), (0, 6, 0), (6, 6, 0), (6, 0, 0)]
    float[] widths = [0.2] (interpolation = "constant")
    ${more}
  }`;

  /** The centres of a tube's rings, which have four points at the lowest complexity. */
  const spineOf = (world) =>
    tuples(world.get('/C', 'primvars/points/value'), 12).map((ring) =>
      vec3.lerp(ring.slice(0, 3), ring.slice(6, 9), 0.5),
    );

  test.each([
    ['linear', 'bezier', 'nonperiodic', [0, 0, 0], [6, 0, 0]],
    ['linear', 'bezier', 'periodic', [0, 0, 0], [0, 0, 0]],
    ['cubic', 'bezier', 'nonperiodic', [0, 0, 0], [6, 0, 0]],
    ['cubic', 'bspline', 'nonperiodic', [1, 5, 0], [5, 5, 0]],
    ['cubic', 'bspline', 'pinned', [0, 0, 0], [6, 0, 0]],
    ['cubic', 'bspline', 'periodic', [1, 5, 0], [1, 5, 0]],
    ['cubic', 'catmullRom', 'nonperiodic', [0, 6, 0], [6, 6, 0]],
  ])('a %s %s %s curve runs from %j to %j', async (type, basis, wrap, start, end) => {
    const tokens = Object.entries({ type, basis, wrap }).map(
      ([name, value]) => `uniform token ${name} = "${value}"`,
    );
    const world = await geometryOf(curve(tokens.join('\n')));
    const spine = spineOf(world);
    expect([spine[0], spine.at(-1)]).toEqual(closeTo([start, end]));
    world.points('/C').forEach((point, i) => expect(vec3.distance(point, spine[i >> 2])).toBeCloseTo(0.1));
  });

  test('curves stay curves for a delegate that draws them itself', async () => {
    const { scene } = await geometryOf(curve(''), { needs: ['triangles'] });
    expect(scene.getPrim('/C').type).toBe('BasisCurves');
  });

  test('points become balls of their own widths and colours', async () => {
    const world = await geometryOf(`def Points "P" {
      point3f[] points = [(0, 0, 0), (10, 0, 0)]
      float[] widths = [2, 4]
      color3f[] primvars:displayColor = [(1, 0, 0), (0, 1, 0)] (interpolation = "vertex")
    }`);
    const { indices } = world.get('/P', 'primvars/displayColor');
    world.points('/P').forEach((point, i) => {
      expect(vec3.distance(point, [indices.at(i) * 10, 0, 0])).toBeCloseTo(indices.at(i) + 1);
    });
    expect(volumeOf(world.triangles('/P'))).toBeGreaterThan(30);
  });
});
