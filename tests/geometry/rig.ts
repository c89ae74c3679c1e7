import { vec3 } from 'footlight/plugin-api';
import { expect } from 'vitest';
import geometry from '../../plugins/geometry/index.ts';
import { rig } from '../imaging/rig.ts';

export const tuples = (array, size = 3) =>
  Array.from({ length: array.length / size }, (_, i) => array.toArray(i * size, (i + 1) * size));

export const closeTo = (values, digits = 3) =>
  values.map((each) => (Array.isArray(each) ? closeTo(each, digits) : expect.closeTo(each, digits)));

/** A stage behind the geometry filters. */
export async function geometryOf(
  text,
  { complexity = 'low', needs = ['skinning', 'triangles', 'tubes'] } = {},
) {
  const world = await rig(text.replace(/^#usda 1.0/, ''));
  const warnings = new Set();
  const warn = (message) => warnings.add(message);
  world.chain.configure({ viewport: world.chain.viewport, needs });
  const register = (entry) =>
    world.filter({
      ...entry,
      settings: entry.settings?.map((setting) => ({ ...setting, default: complexity })),
      create: (input, context) => entry.create(input, { ...context, warn }),
    });
  geometry.activate({ filters: { register } });

  const points = (path) => tuples(world.get(path, 'primvars/points/value'));
  /** Each triangle as its three points. */
  const triangles = (path) => {
    const all = points(path);
    return tuples(world.get(path, 'triangles/vertices')).map((corners) => corners.map((i) => all[i]));
  };
  return { ...world, warnings, points, triangles };
}

/** Points the way that a triangle faces, and is as long as its area. */
export const areaOf = ([a, b, c]) => vec3.scale(vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a)), 0.5);

export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Positive for a closed surface that faces outwards. */
export const volumeOf = (triangles) => sum(triangles.map((each) => vec3.dot(each[0], areaOf(each)) / 3));

/** A mesh at `/M`. */
export const mesh = (points, faces, more = '') => `def Mesh "M" {
  point3f[] points = [${points.map((point) => `(${point})`)}]
  int[] faceVertexCounts = [${faces.map((face) => face.length)}]
  int[] faceVertexIndices = [${faces.flat()}]
  ${more}
}`;
