import { type Gizmo, gizmos, mat4, type Matrix4, type Vec3, vec3 } from 'footlight/plugin-api';
import { readLayer } from '../../usd/formats/read-layer.ts';
import { composeXformOps, type ReadAttribute } from '../../usd/geom/xform.ts';
import type { PrimSpec } from '../../usd/layer/specs.ts';
import { BLOCK, force } from '../../usd/layer/values.ts';

/** The shapes of one usda layer, without composition. Throws an `InputError` when the text is malformed. */
export function loadGeometry(usda: string): Gizmo[] {
  const layer = readLayer('the handle geometry', new TextEncoder().encode(usda));
  return gizmosBeneath(layer.root, mat4.identity);
}

function gizmosBeneath(parent: PrimSpec, parentXform: Matrix4): Gizmo[] {
  return [...(parent.children ?? [])].flatMap(([name, prim]) => {
    if (prim.specifier !== 'def') return [];
    const read = attributesOf(prim);
    const xform = mat4.multiply(composeXformOps(read) ?? mat4.identity, parentXform);
    const shape = shapeOf(prim.typeName, read);
    const own = shape ? [{ ...placed(shape, xform), ...styleOf(read), name }] : [];
    return [...own, ...gizmosBeneath(prim, xform)];
  });
}

function attributesOf({ properties }: PrimSpec): ReadAttribute {
  return (name) => {
    const spec = properties?.get(name);
    const value = spec?.kind === 'attribute' ? force(spec.default) : undefined;
    return value === BLOCK ? undefined : value;
  };
}

function numbersOf(read: ReadAttribute, name: string): number[] {
  const value = read(name);
  return ArrayBuffer.isView(value) ? Array.from(value as Iterable<number | bigint>, Number) : [];
}

/** Cuts a list into runs of these lengths. */
function runs<T>(items: readonly T[], counts: readonly number[]): T[][] {
  let end = 0;
  return counts.map((count) => items.slice(end, (end += count)));
}

function pointsOf(read: ReadAttribute, name: string): Vec3[] {
  const flat = numbersOf(read, name);
  return Array.from({ length: flat.length / 3 }, (_, i) => [flat[i * 3], flat[i * 3 + 1], flat[i * 3 + 2]]);
}

type Shape = Extract<Gizmo, { type: 'mesh' | 'lines' }>;

/** The fallbacks are those of USD's schemas. */
function shapeOf(type: string, read: ReadAttribute): Shape | undefined {
  const number = (name: string, fallback: number): number => Number(read(name) ?? fallback);
  const points = pointsOf(read, 'points');
  switch (type) {
    case 'Mesh':
      return {
        type: 'mesh',
        points,
        faces: runs(numbersOf(read, 'faceVertexIndices'), numbersOf(read, 'faceVertexCounts')),
      };
    case 'BasisCurves': {
      const lines = runs(points, numbersOf(read, 'curveVertexCounts'));
      return {
        type: 'lines',
        lines: read('wrap') === 'periodic' ? lines.map((line) => [...line, line[0]]) : lines,
      };
    }
    case 'Sphere':
      return gizmos.sphere([0, 0, 0], number('radius', 1));
    case 'Cube': {
      const max = vec3.scale([1, 1, 1], number('size', 2) / 2);
      return gizmos.box({ min: vec3.scale(max, -1), max });
    }
    case 'Cone': {
      const axis = mat4.axis(mat4.identity, 'XYZ'.indexOf(String(read('axis') ?? 'Z')));
      const tip = vec3.scale(axis, number('height', 2) / 2);
      return gizmos.cone(vec3.scale(tip, -1), tip, number('radius', 1));
    }
    default:
      return undefined;
  }
}

/** The transform goes into the points, which leaves a gizmo's own `xform` free for the plugin. */
function placed(shape: Shape, xform: Matrix4): Shape {
  const place = (points: readonly Vec3[]): Vec3[] => points.map((point) => mat4.transformPoint(xform, point));
  return shape.type === 'mesh'
    ? { ...shape, points: place(shape.points) }
    : { ...shape, lines: shape.lines.map(place) };
}

function styleOf(read: ReadAttribute): Pick<Gizmo, 'color' | 'opacity' | 'display'> {
  return {
    color: pointsOf(read, 'primvars:displayColor').at(0),
    opacity: numbersOf(read, 'primvars:displayOpacity').at(0),
    display: read('visibility') !== 'invisible',
  };
}
