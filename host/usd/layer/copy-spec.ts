import type { Fields } from './fields.ts';
import type { PrimSpec, PropertySpec } from './specs.ts';

/** What to put in a copy in place of each property, and of each prim's metadata. */
interface SpecChanges {
  property?(property: PropertySpec): PropertySpec;
  metadata?(metadata: Fields): Fields;
}

function mapValues<T>(map: Map<string, T>, change: (value: T) => T): Map<string, T> {
  return new Map([...map].map(([name, value]) => [name, change(value)]));
}

/** A copy of a spec and all beneath it that edits to the original leave alone. Values are shared. */
export function copySpec(spec: PrimSpec, changes: SpecChanges = {}): PrimSpec {
  const copy = (child: PrimSpec): PrimSpec => copySpec(child, changes);
  const { metadata, properties, children, variantSets } = spec;
  return {
    ...spec,
    metadata: changes.metadata?.(metadata) ?? metadata,
    properties: properties && mapValues(properties, (each) => changes.property?.(each) ?? each),
    children: children && mapValues(children, copy),
    variantSets: variantSets && mapValues(variantSets, (variants) => mapValues(variants, copy)),
  };
}
