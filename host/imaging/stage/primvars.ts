import { type Data, isNumberArray, numbers } from 'footlight/plugin-api';
import { recordOf } from '../../../plugin-api/kernel/index.ts';
import { toData } from '../../usd/data/to-data.ts';
import { valueType } from '../../usd/layer/value-types.ts';
import type { StageAttribute, StagePrim } from '../../usd/stage/types.ts';
import type { NamedAdapter } from './adapter.ts';
import { movedPoints } from './motion.ts';

const PREFIX = 'primvars:';
const INDICES = ':indices';
const INTERPOLATIONS: readonly unknown[] = ['constant', 'uniform', 'varying', 'vertex', 'faceVarying'];

/** Attributes of point-based prims that are primvars in all but name. A real primvar of that name wins. */
const BUILT_IN = ['points', 'normals', 'widths', 'velocities'];

function nameOf(property: string, prim: StagePrim): string | undefined {
  if (!property.startsWith(PREFIX))
    return BUILT_IN.includes(property) && prim.isA('PointBased') ? property : undefined;
  return property.slice(PREFIX.length, property.endsWith(INDICES) ? -INDICES.length : undefined);
}

/** The attribute that gives a primvar its value. */
function primvarAttribute(prim: StagePrim, name: string): StageAttribute | undefined {
  const primvar = name.endsWith(INDICES) ? undefined : prim.attribute(PREFIX + name);
  if (primvar?.hasAuthoredValue) return primvar;
  const builtIn = nameOf(name, prim) ? prim.attribute(name) : undefined;
  return builtIn?.hasAuthoredValue ? builtIn : undefined;
}

/** One value becomes an array of one. */
function asArray(data: Data): Data {
  if (isNumberArray(data)) return data;
  if (typeof data === 'number' || typeof data === 'boolean') return numbers([Number(data)]);
  if (!Array.isArray(data)) return Object.freeze([data]);
  return typeof data[0] === 'number' ? numbers(data) : data;
}

export const primvars: NamedAdapter = {
  isOfProperties: true,
  dirtiedBy(property, prim) {
    if (property === 'accelerations') return ['points'];
    const name = nameOf(property, prim);
    return name !== undefined && (property === 'velocities' ? [name, 'points'] : [name]);
  },
  names(prim) {
    const names = new Set(prim.authoredPropertyNames().flatMap((property) => nameOf(property, prim) ?? []));
    return [...names].filter((name) => primvarAttribute(prim, name));
  },
  readNamed(prim, name, reader) {
    const attribute = primvarAttribute(prim, name);
    const moved = attribute?.name === 'points' ? movedPoints(prim, reader) : undefined;
    const value = moved ?? toData(reader.valueOf(attribute));
    if (!attribute || value === undefined) return undefined;
    const isBuiltIn = attribute.name === name;
    const interpolation = name === 'points' ? 'vertex' : attribute.metadata('interpolation');
    const elementSize = attribute.metadata('elementSize');
    const indices = isBuiltIn ? undefined : reader.numbers(prim, attribute.name + INDICES);
    const { colors } = reader;
    const components = valueType(attribute.typeName)?.size ?? 1;
    const isColor = attribute.typeName.startsWith('color');
    const values = asArray(value);
    return recordOf<Data>([
      ['value', isColor ? colors.convert(values, colors.statedSpace(prim, attribute), components) : values],
      ['components', components],
      [
        'interpolation',
        INTERPOLATIONS.includes(interpolation)
          ? (interpolation as string)
          : isBuiltIn
            ? 'vertex'
            : 'constant',
      ],
      ['indices', indices?.length ? indices : undefined],
      ['elementSize', typeof elementSize === 'number' && elementSize > 1 ? elementSize : undefined],
    ]);
  },
};
