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
    const ops = group(
      'Transform',
      prim.xformOps().map((op) => op.attribute),
    );
    const transform = { ...ops, fields: [...ops.fields, ...missingOps(prim)] };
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
  if (!attribute) return { relationship: name, description: name };
  return { attribute: name, description: `${attribute.type} ${name}` };
}

const USUAL_OPS = [
  { kind: 'translate', label: 'Translate', type: 'double3', value: [0, 0, 0] },
  { kind: 'rotateXYZ', label: 'Rotate', type: 'float3', value: [0, 0, 0] },
  { kind: 'scale', label: 'Scale', type: 'float3', value: [1, 1, 1] },
];

/** A button that gives a prim the usual ops that it lacks, if all those that it has are among them and in order. */
function missingOps(prim: PrimView): Field[] {
  const order = (prim.attribute('xformOpOrder')?.get() ?? []) as readonly string[];
  const names = USUAL_OPS.map(({ kind }) => `xformOp:${kind}`);
  const missing = USUAL_OPS.filter((_, index) => !order.includes(names[index]));
  const isUsual = String(order) === String(names.filter((name) => order.includes(name)));
  if (!prim.isA('Xformable') || !isUsual || missing.length === 0) return [];
  return [
    {
      label: `Add ${missing.map(({ label }) => label).join(', ')}`,
      run(transaction) {
        for (const { kind, type, value } of missing)
          transaction.setValue(prim.path, `xformOp:${kind}`, value, type);
        transaction.setValue(prim.path, 'xformOpOrder', names);
      },
    },
  ];
}
