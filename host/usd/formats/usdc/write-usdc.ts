import { InputError } from '../../diagnostic.ts';
import { typedField } from '../../layer/field-types.ts';
import type { Fields, SubLayer } from '../../layer/fields.ts';
import type { Layer } from '../../layer/layer.ts';
import type { PrimSpec, PropertySpec } from '../../layer/specs.ts';
import { valueType } from '../../layer/value-types.ts';
import { force } from '../../layer/values.ts';
import { SPEC_TYPES, SPECIFIERS } from './crate-format.ts';
import { CrateWriter } from './crate-writer.ts';
import { type PathTable, ROOT_PATH } from './path-table.ts';
import { FieldWriter, inlined } from './write-fields.ts';
import { typeTag } from './write-values.ts';

export function writeUsdc({ identifier, root }: Layer): Uint8Array {
  const out = new CrateWriter();
  const writer = new FieldWriter(out);

  function refuse(what: string, line?: number): never {
    throw new InputError({ file: identifier, line, message: `usdc cannot hold ${what}: write usda instead` });
  }

  function metadataFields({ metadata, line }: { metadata: Fields; line?: number }): number[] {
    const fields: number[] = [];
    if (metadata.size === 0) return fields;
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

  /** By the token of a property's name. */
  const recent = new Map<number, { spec: PropertySpec; fieldSet: number }>();

  function propertySet(name: number, spec: PropertySpec): number {
    const last = recent.get(name);
    if (last && saysTheSame(last.spec, spec)) return last.fieldSet;
    const fieldSet = out.fieldSet(propertyFields(spec));
    recent.set(name, { spec, fieldSet });
    return fieldSet;
  }

  function namesField(key: string, tokens: readonly number[]): number {
    const start = out.length;
    out.uint64(tokens.length);
    for (const token of tokens) out.uint32(token);
    return out.field(key, out.share(typeTag('nameOrder') as number, start));
  }

  /** This walks the specs as `addPaths` did, and so meets their paths in order. */
  let nextPath = ROOT_PATH;

  function writePrim(prim: PrimSpec, type: number): void {
    const { specifier, typeName, properties, children, variantSets } = prim;
    const path = nextPath++;
    const fields = metadataFields(prim);
    if (type === SPEC_TYPES.prim) fields.push(specifierFields[SPECIFIERS.indexOf(specifier)]);
    if (typeName) fields.push(typeNameField(typeName));
    if (properties) {
      const names: number[] = [];
      for (const spec of properties.values()) {
        const name = out.paths.nameToken(nextPath);
        names.push(name);
        out.spec(nextPath++, SPEC_TYPES[spec.kind], propertySet(name, spec));
      }
      fields.push(namesField('properties', names));
    }
    if (children) {
      const names: number[] = [];
      for (const child of children.values()) {
        names.push(out.paths.nameToken(nextPath));
        writePrim(child, SPEC_TYPES.prim);
      }
      fields.push(namesField('primChildren', names));
    }
    if (variantSets) {
      for (const variants of variantSets.values()) {
        const names = out.field('variantChildren', writer.write('nameOrder', [...variants.keys()]));
        out.spec(nextPath++, SPEC_TYPES.variantSet, out.fieldSet([names]));
        for (const variant of variants.values()) writePrim(variant, SPEC_TYPES.variant);
      }
      fields.push(out.field('variantSetChildren', writer.write('nameOrder', [...variantSets.keys()])));
    }
    out.spec(path, type, out.fieldSet(fields));
  }

  // Fields refer to paths, so every spec gets its path before any is written.
  addPaths(out.paths, root, ROOT_PATH);
  writePrim(root, SPEC_TYPES.layer);
  return out.finish();
}

/** A quick test, which may miss: prim after prim has attributes with the very same value, and nothing else. */
function saysTheSame(a: PropertySpec, b: PropertySpec): boolean {
  if (a === b) return true;
  if (a.kind !== 'attribute' || b.kind !== 'attribute' || !Object.is(a.default, b.default)) return false;
  return (
    a.typeName === b.typeName &&
    a.custom === b.custom &&
    a.variability === b.variability &&
    a.metadata === b.metadata &&
    a.blocksAnimation === b.blocksAnimation &&
    a.timeSamples === b.timeSamples &&
    a.spline === b.spline &&
    a.connections === b.connections
  );
}

function addPaths(paths: PathTable, { properties, children, variantSets }: PrimSpec, path: number): void {
  if (properties) for (const name of properties.keys()) paths.add(path, name, true);
  children?.forEach((child, name) => addPaths(paths, child, paths.add(path, name)));
  variantSets?.forEach((variants, set) => {
    paths.add(path, `{${set}=}`);
    variants.forEach((variant, name) => addPaths(paths, variant, paths.add(path, `{${set}=${name}}`)));
  });
}
