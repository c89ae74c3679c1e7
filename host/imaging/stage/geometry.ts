import { type Data, type DataRecord, isNumberArray, numbers } from 'footlight/plugin-api';
import { recordOf } from '../../../plugin-api/kernel/index.ts';
import type { StagePrim } from '../../usd/stage/types.ts';
import { isOneOf, type Reader, type WholeAdapter } from './adapter.ts';
import { directBinding } from './bindings.ts';

const EMPTY = numbers([]);

const MESH_TOPOLOGY = ['faceVertexCounts', 'faceVertexIndices'];
const MESH_ARRAYS = [
  'holeIndices',
  'creaseIndices',
  'creaseLengths',
  'creaseSharpnesses',
  'cornerIndices',
  'cornerSharpnesses',
];
const MESH_TOKENS = [
  'orientation',
  'subdivisionScheme',
  'interpolateBoundary',
  'faceVaryingLinearInterpolation',
  'triangleSubdivisionRule',
];
const CURVES_TOKENS = ['type', 'basis', 'wrap'];
const SHAPE_PARAMETERS = ['size', 'radius', 'radiusTop', 'radiusBottom', 'height', 'width', 'length', 'axis'];
const SHAPE_TYPES = new Set([
  'Cube',
  'Sphere',
  'Cone',
  'Cylinder',
  'Cylinder_1',
  'Capsule',
  'Capsule_1',
  'Plane',
]);

type Entry = [string, Data | undefined];

function subsetsOf(mesh: StagePrim, reader: Reader): DataRecord | undefined {
  const entries: Entry[] = [];
  for (const child of mesh.children()) {
    const subset = child.typeName === 'GeomSubset' && child.defined ? reader.prim(child.path) : undefined;
    if (!subset || reader.token(subset, 'elementType') !== 'face') continue;
    const materialBinding = directBinding(subset, reader);
    if (!materialBinding && reader.token(subset, 'familyName') !== 'materialBind') continue;
    const indices = reader.numbers(subset, 'indices') ?? EMPTY;
    entries.push([subset.name, Object.freeze({ indices, ...(materialBinding && { materialBinding }) })]);
  }
  return entries.length > 0 ? recordOf(entries) : undefined;
}

export const mesh: WholeAdapter = {
  appliesTo: (prim) => prim.isA('Mesh'),
  dirtiedBy: isOneOf([...MESH_TOPOLOGY, ...MESH_ARRAYS, ...MESH_TOKENS]),
  read(prim, reader) {
    const unlessEmpty = (data: Data | undefined): Data | undefined =>
      isNumberArray(data) && data.length > 0 ? data : undefined;
    return recordOf([
      ...MESH_TOPOLOGY.map((name): Entry => [name, reader.numbers(prim, name) ?? EMPTY]),
      ...MESH_ARRAYS.map((name): Entry => [name, unlessEmpty(reader.data(prim, name))]),
      ...MESH_TOKENS.map((name): Entry => [name, reader.token(prim, name)]),
      ['subsets', subsetsOf(prim, reader)],
    ]);
  },
};

export const curves: WholeAdapter = {
  appliesTo: (prim) => prim.isA('Curves'),
  dirtiedBy: isOneOf(['curveVertexCounts', ...CURVES_TOKENS]),
  read: (prim, reader) =>
    recordOf([
      ['curveVertexCounts', reader.numbers(prim, 'curveVertexCounts') ?? EMPTY],
      ...CURVES_TOKENS.map((name): Entry => [name, reader.token(prim, name)]),
    ]),
};

export const shape: WholeAdapter = {
  appliesTo: (prim) => SHAPE_TYPES.has(prim.typeName),
  dirtiedBy: isOneOf(SHAPE_PARAMETERS),
  read: (prim, reader) => recordOf(SHAPE_PARAMETERS.map((name) => [name, reader.data(prim, name)])),
};

export const doubleSided: WholeAdapter = {
  isOfProperties: true,
  appliesTo: (prim) => prim.isA('Gprim'),
  dirtiedBy: isOneOf(['doubleSided']),
  read: (prim, reader) => reader.value(prim, 'doubleSided') === true,
};
