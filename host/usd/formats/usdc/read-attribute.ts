/** An attribute's values, which stay in the file until they are asked for. */

import type { TimeSamples } from '../../layer/specs.ts';
import { ARRAY_OF, isNumeric, type ValueType, valueType } from '../../layer/value-types.ts';
import { type AssetPath, BLOCK, type Block, Deferred, type Lazy, type Value } from '../../layer/values.ts';
import { readArrayEdit } from './array-edits.ts';
import type { Crate } from './crate.ts';
import { IS_ARRAY_EDIT, type Rep, repPayload, repTag } from './crate-format.ts';
import { FieldReader, repTypeName, skipToRep } from './read-fields.ts';
import { readValue, repValueType } from './read-values.ts';

/** Which values can stand for each other: a `float3` for a `double3`, a `string` for a `token`. */
function family({ scalar, size, isArray }: ValueType): string {
  if (!isNumeric(scalar)) return `text ${isArray}`;
  return `${['bool', 'int64', 'uint64'].includes(scalar) ? scalar : 'number'} ${size} ${isArray}`;
}

export function isConvertible(from: ValueType, to: ValueType): boolean {
  return from.plainName === to.plainName || (to.scalar !== 'opaque' && family(from) === family(to));
}

/** usdc does not hold a value to its attribute's type, and some exporters use a near one. */
export function convert(value: Value, from: ValueType, to: ValueType): Value {
  if (from.scalar === to.scalar) return value;
  if (isNumeric(to.scalar))
    return to.isArray ? new ARRAY_OF[to.scalar as 'float'](value as Float32Array) : value;
  const convertText = (item: string | AssetPath): string | AssetPath => {
    const text = typeof item === 'string' ? item : item.assetPath;
    return to.scalar === 'asset' ? { assetPath: text } : text;
  };
  return to.isArray ? ((value as string[]).map(convertText) as Value) : convertText(value as string);
}

export function readAttributeValue(crate: Crate, rep: Rep, typeName: string): Lazy<Value | Block> {
  if (repTypeName(rep) === 'block') return BLOCK;
  const [stored, wanted] = [repValueType(rep), valueType(typeName)];
  if (stored && repTag(rep) & IS_ARRAY_EDIT && stored.name === wanted?.plainName)
    return readArrayEdit(crate, rep, wanted);
  if (stored && wanted && isConvertible(stored, wanted)) {
    const decode = (): Value => convert(readValue(crate, rep, stored), stored, wanted);
    return stored.isArray ? new Deferred(decode) : decode();
  }
  return new Deferred(() => {
    const { type, value } = new FieldReader(crate).read(rep);
    const text = type === 'unregistered' && (value as { unregistered: unknown }).unregistered;
    if (!wanted && typeof text === 'string') return text;
    return crate.fail(`an attribute of type ${typeName} holds a value of type ${type}`, repPayload(rep));
  });
}

export function readTimeSamples(crate: Crate, rep: Rep, typeName: string): TimeSamples {
  skipToRep(crate.seek(repPayload(rep)));
  const timesRep = crate.rep();
  skipToRep(crate);
  const reps = crate.list(() => crate.rep());
  const { type, value } = new FieldReader(crate).read(timesRep);
  const times = type === 'double[]' ? Array.from(value as Float64Array) : undefined;
  if (times?.length !== reps.length) crate.fail('these time samples are damaged', repPayload(rep));
  return { times, values: reps.map((each) => readAttributeValue(crate, each, typeName)) };
}
