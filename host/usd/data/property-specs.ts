/** Builds the property specs that edits put in a layer. */

import { NO_FIELDS } from '../layer/fields.ts';
import { isPath, isPropertyName } from '../layer/path-syntax.ts';
import type { AttributeSpec, PropertySpec, TimeSamples } from '../layer/specs.ts';
import { valueType } from '../layer/value-types.ts';
import { type Block, force, type Value } from '../layer/values.ts';
import { AuthoringError, toValue } from './to-value.ts';

/** What a property is, apart from its values. */
export type Declaration = Pick<PropertySpec, 'custom' | 'variability'>;

/** Namespaces that schemas own, although none of them lists each name. */
const SCHEMA_NAMESPACES = /^(primvars|xformOp|inputs|outputs|material|collection):/;

/** For a property that no schema defines and no layer has. */
export function newDeclaration(name: string): Declaration {
  return { custom: !SCHEMA_NAMESPACES.test(name), variability: 'varying' };
}

export function checkPropertyName(name: string): void {
  if (typeof name === 'string' && isPropertyName(name)) return;
  throw new AuthoringError(`"${String(name)}" is not a valid name for a property`);
}

/** The layer's attribute, to build on. One of another type, or none, gives one that has no value. */
export function attributeOfType(
  existing: PropertySpec | undefined,
  typeName: string,
  { custom, variability }: Declaration,
): AttributeSpec {
  if (existing?.kind === 'attribute' && existing.typeName === typeName) return existing;
  if (!valueType(typeName)) throw new AuthoringError(`"${String(typeName)}" is not a USD type`);
  return { kind: 'attribute', typeName, custom, variability, metadata: NO_FIELDS };
}

/** With a sample added or replaced. */
export function withSample(
  samples: TimeSamples | undefined,
  time: number,
  value: Value | Block,
): TimeSamples {
  if (!Number.isFinite(time)) throw new AuthoringError(`${String(time)} is not a time`);
  const { times, values } = samples ?? { times: [], values: [] };
  const index = times.findLastIndex((each) => each < time) + 1;
  const replaced = times[index] === time ? 1 : 0;
  return { times: times.toSpliced(index, replaced, time), values: values.toSpliced(index, replaced, value) };
}

/** The default value, or the sample at exactly that time. */
export function valueOfSpec(spec: AttributeSpec, time?: number): Value | Block | undefined {
  const samples = force(spec.timeSamples);
  return force(time === undefined ? spec.default : samples?.values[samples.times.indexOf(time)]);
}

/** A checked copy of targets or connections, each once. */
export function toTargets(given: unknown, subject: string): string[] {
  const paths = toValue(given, 'string[]', subject) as string[];
  const bad = paths.find((path) => !path.startsWith('/') || path.includes('{') || !isPath(path));
  if (bad !== undefined)
    throw new AuthoringError(`${subject}: "${bad}" is not an absolute path, such as /Set/Lamp`);
  return [...new Set(paths)];
}
