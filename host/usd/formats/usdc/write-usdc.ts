import { InputError } from '../../diagnostic.ts';
import { typedField } from '../../layer/field-types.ts';
import type { Fields, SubLayer } from '../../layer/fields.ts';
import type { Layer } from '../../layer/layer.ts';
import type { PrimSpec, PropertySpec } from '../../layer/specs.ts';
import { valueType } from '../../layer/value-types.ts';
import { force } from '../../layer/values.ts';
import { SPEC_TYPES, SPECIFIERS } from './crate-format.ts';
import { CrateWriter } from './crate-writer.ts';
import { ROOT_PATH } from './path-table.ts';
import { FieldWriter, inlined } from './write-fields.ts';
import { typeTag } from './write-values.ts';

type VariantSet = Map<string, PrimSpec>;

export function writeUsdc({ identifier, root }: Layer): Uint8Array {
  const out = new CrateWriter();
  const writer = new FieldWriter(out);

  // Fields refer to paths, so every spec gets its path before any is written.
  const specs: (PrimSpec | PropertySpec | VariantSet)[] = [];
  const paths: number[] = [];
  const types: number[] = [];

  function list(spec: (typeof specs)[number], path: number, type: number): void {
    specs.push(spec);
    paths.push(path);
    types.push(type);
  }

  function listPrim(prim: PrimSpec, path: number, type: number): void {
    list(prim, path, type);
    prim.properties?.forEach((spec, name) =>
      list(spec, out.paths.add(path, name, true), SPEC_TYPES[spec.kind]),
    );
    prim.children?.forEach((child, name) => listPrim(child, out.paths.add(path, name), SPEC_TYPES.prim));
    prim.variantSets?.forEach((variants, set) => {
      list(variants, out.paths.add(path, `{${set}=}`), SPEC_TYPES.variantSet);
      variants.forEach((variant, name) =>
        listPrim(variant, out.paths.add(path, `{${set}=${name}}`), SPEC_TYPES.variant),
      );
    });
  }

  function refuse(what: string, line?: number): never {
    throw new InputError({ file: identifier, line, message: `usdc cannot hold ${what}: write usda instead` });
  }

  function metadataFields({ metadata, line }: { metadata: Fields; line?: number }): number[] {
    const fields: number[] = [];
    for (const [key, untyped] of metadata) {
      const { type, value } = typedField(key, untyped);
      if (type === 'subLayers') {
        const assetPaths = (value as SubLayer[]).map((subLayer) => subLayer.assetPath);
        fields.push(out.field(key, writer.write('stringVector', assetPaths)));
        fields.push(out.field('subLayerOffsets', writer.write('layerOffsets', value)));
      } else if (type === 'substitutions') {
        fields.push(out.field(key, writer.write('dictionary', value)));
      } else if (valueType(type) ?? typeTag(type)) {
        fields.push(out.field(key, writer.write(type, value)));
      } else {
        refuse(`the metadata '${key}'`, line);
      }
    }
    return fields;
  }

  const typeNameFields = new Map<string, number>();

  function typeNameField(typeName: string): number {
    let field = typeNameFields.get(typeName);
    if (field === undefined)
      typeNameFields.set(typeName, (field = out.field('typeName', writer.write('token', typeName))));
    return field;
  }

  const specifierFields = SPECIFIERS.map((_, code) => out.field('specifier', inlined('specifier', code)));
  const customFields = [0, 1].map((code) => out.field('custom', inlined('bool', code)));
  const uniformFields = [0, 1].map((code) => out.field('variability', inlined('variability', code)));

  function primFields(prim: PrimSpec, type: number): number[] {
    const { specifier, typeName, properties, children, variantSets } = prim;
    const fields = metadataFields(prim);
    if (type === SPEC_TYPES.prim) fields.push(specifierFields[SPECIFIERS.indexOf(specifier)]);
    if (typeName) fields.push(typeNameField(typeName));
    if (properties) fields.push(out.field('properties', writer.names(properties.keys())));
    if (children) fields.push(out.field('primChildren', writer.names(children.keys())));
    if (variantSets) fields.push(out.field('variantSetChildren', writer.names(variantSets.keys())));
    return fields;
  }

  function propertyFields(spec: PropertySpec): number[] {
    const fields = metadataFields(spec);
    fields.push(customFields[Number(spec.custom)], uniformFields[Number(spec.variability === 'uniform')]);
    if (spec.kind === 'relationship') {
      if (spec.defaultTarget !== undefined) refuse("a relationship's default", spec.line);
      if (spec.targets) fields.push(out.field('targetPaths', writer.write('listOp<path>', spec.targets)));
      return fields;
    }
    const { typeName, timeSamples, spline, connections } = spec;
    fields.push(typeNameField(typeName));
    if (spec.default !== undefined)
      fields.push(out.field('default', writer.attributeValue(typeName, spec.default)));
    else if (spec.blocksAnimation) fields.push(out.field('default', inlined('animationBlock')));
    if (timeSamples) fields.push(out.field('timeSamples', writer.timeSamples(typeName, force(timeSamples))));
    if (spline) fields.push(out.field('spline', writer.spline(typeName, spline)));
    if (connections) fields.push(out.field('connectionPaths', writer.write('listOp<path>', connections)));
    return fields;
  }

  // Property specs are immutable, and a flattened stage shares each among many prims.
  const propertySets = new Map<PropertySpec, number>();

  function fieldSetOf(spec: (typeof specs)[number], type: number): number {
    if (spec instanceof Map) return out.fieldSet([out.field('variantChildren', writer.names(spec.keys()))]);
    if (!('kind' in spec)) return out.fieldSet(primFields(spec, type));
    let fieldSet = propertySets.get(spec);
    if (fieldSet === undefined) propertySets.set(spec, (fieldSet = out.fieldSet(propertyFields(spec))));
    return fieldSet;
  }

  listPrim(root, ROOT_PATH, SPEC_TYPES.layer);
  specs.forEach((spec, i) => out.spec(paths[i], types[i], fieldSetOf(spec, types[i])));
  return out.finish();
}
