import type { Field, FieldGroup, ParameterHandlerEntry, PrimView } from 'footlight/plugin-api';

/** Every property of a prim: its transform, then by the schema that defines it, then those outside any schema. */
export const properties: ParameterHandlerEntry = {
  name: 'properties',
  label: 'Properties',
  priority: 30,
  appliesTo: () => true,
  describe({ prim }) {
    const left = new Set(prim.propertyNames());
    const group = (label: string, names: readonly string[], collapsed = false): FieldGroup => ({
      label,
      collapsed,
      fields: names.filter((name) => left.delete(name)).map((name) => fieldFor(prim, name)),
    });
    const transform = group('Transform', [...prim.xformOps().map((op) => op.attribute), 'xformOpOrder']);
    // A type's list includes what its built-in API schemas bring, so the most specific schemas choose first.
    const schemas = prim
      .schemas()
      .toReversed()
      .map(({ name, properties }) => group(name, properties, name.startsWith('CollectionAPI')))
      .reverse();
    const primvars = group(
      'Primvars',
      [...left].filter((name) => name.startsWith('primvars:')),
    );
    return [transform, ...schemas, primvars, group('Other', [...left])];
  },
};

function fieldFor(prim: PrimView, name: string): Field {
  const attribute = prim.attribute(name);
  const label = String(
    attribute?.metadata('displayName') ?? name.replace(/^(xformOp|primvars|inputs|collection:\w+):/, ''),
  );
  if (!attribute) return { relationship: name, label, description: name };
  return { attribute: name, label, description: `${attribute.type} ${name}` };
}
