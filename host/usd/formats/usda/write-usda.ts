import { ArrayEdit } from '../../layer/array-edit.ts';
import { field } from '../../layer/fields.ts';
import type { AttributeSpec, PrimSpec, PropertySpec, RelationshipSpec } from '../../layer/specs.ts';
import { valueType } from '../../layer/value-types.ts';
import { type Block, force, type Lazy, type Value } from '../../layer/values.ts';
import { formatArrayEdit } from './array-edits.ts';
import { TextWriter } from './text-writer.ts';
import { formatDouble, quote } from './write-literals.ts';
import { hasMetadata, writeListOp, writeMetadata, writePaths } from './write-metadata.ts';
import { writeSpline } from './write-spline.ts';
import { writeValue } from './write-value.ts';

/** Writes a layer in the layout of OpenUSD's own files, with everything in the order in which it was authored. */
export function writeUsda(root: PrimSpec): Uint8Array {
  const out = new TextWriter();
  out.write('#usda 1.0');
  if (hasMetadata(root.metadata)) {
    out.line('');
    writeMetadata(out, root.metadata, 'layer');
  }
  writeOrder(out, 'rootPrims', field(root, 'primOrder'));
  for (const [name, prim] of root.children ?? []) {
    out.blankLine();
    writePrim(out, name, prim);
  }
  out.line('');
  return out.finish();
}

function writeOrder(out: TextWriter, keyword: string, names: readonly string[] = []): void {
  if (names.length > 0) out.line(`reorder ${keyword} = [${names.map(quote).join(', ')}]`);
}

function writeOwnMetadata(out: TextWriter, spec: PrimSpec | PropertySpec): void {
  if (!hasMetadata(spec.metadata)) return;
  out.write(' ');
  writeMetadata(out, spec.metadata, 'kind' in spec ? spec.kind : 'prim');
}

function writePrim(out: TextWriter, name: string, prim: PrimSpec): void {
  out.line(`${prim.specifier} ${prim.typeName && `${prim.typeName} `}${quote(name)}`);
  writeOwnMetadata(out, prim);
  out.line('');
  out.block('{}', () => writeContents(out, prim));
}

function writeContents(out: TextWriter, prim: PrimSpec): void {
  writeOrder(out, 'nameChildren', field(prim, 'primOrder'));
  writeOrder(out, 'properties', field(prim, 'propertyOrder'));
  for (const [name, property] of prim.properties ?? []) {
    if (property.kind === 'attribute') writeAttribute(out, name, property);
    else writeRelationship(out, name, property);
  }
  let isFirst = !prim.properties?.size;
  for (const [name, child] of prim.children ?? []) {
    if (!isFirst) out.blankLine();
    writePrim(out, name, child);
    isFirst = false;
  }
  for (const [setName, variants] of prim.variantSets ?? []) {
    if (variants.size > 0) writeVariantSet(out, setName, variants);
  }
}

function writeVariantSet(out: TextWriter, setName: string, variants: Map<string, PrimSpec>): void {
  out.line(`variantSet ${quote(setName)} = `);
  out.block('{}', () => {
    for (const [name, variant] of variants) {
      out.line(quote(name));
      writeOwnMetadata(out, variant);
      out.write(' ');
      out.block('{}', () => writeContents(out, variant));
    }
  });
}

function isEmpty(list: AttributeSpec['connections']): boolean {
  return (
    !list || (!list.explicit && Object.values(list).every((items?: readonly string[]) => !items?.length))
  );
}

function writeOpinion(out: TextWriter, value: Lazy<Value | Block>, typeName: string): void {
  if (value instanceof ArrayEdit) out.write(formatArrayEdit(value));
  else writeValue(out, force(value), typeName);
}

function writeAttribute(out: TextWriter, name: string, spec: AttributeSpec): void {
  const { typeName, timeSamples, spline, connections } = spec;
  const declaration = `${spec.variability === 'uniform' ? 'uniform ' : ''}${typeName} ${name}`;
  const hasDefault = spec.default !== undefined || spec.blocksAnimation;
  const isDeclaredBelow = timeSamples || spline || !isEmpty(connections);
  if (hasDefault || spec.custom || spec.metadata.size > 0 || !isDeclaredBelow) {
    out.line(`${spec.custom ? 'custom ' : ''}${declaration}${hasDefault ? ' = ' : ''}`);
    if (spec.default !== undefined) writeOpinion(out, spec.default, typeName);
    else if (spec.blocksAnimation) out.write('AnimationBlock');
    writeOwnMetadata(out, spec);
  }
  if (timeSamples) {
    const { times, values } = force(timeSamples);
    out.line(`${declaration}.timeSamples = `);
    out.block('{}', () => {
      times.forEach((time, i) => {
        out.line(`${formatDouble(time)}: `);
        writeOpinion(out, values[i], typeName);
        out.write(',');
      });
    });
  }
  if (spline) {
    out.line(`${declaration}.spline = `);
    writeSpline(out, spline, valueType(typeName)?.scalar ?? 'double');
  }
  if (connections) writeListOp(out, `${declaration}.connect`, connections, (paths) => writePaths(out, paths));
}

function writeRelationship(out: TextWriter, name: string, spec: RelationshipSpec): void {
  const { targets = {} } = spec;
  const declaration = `${spec.variability === 'varying' ? 'varying ' : ''}rel ${name}`;
  const fullDeclaration = spec.custom ? `custom ${declaration}` : declaration;
  const writeTargets = (paths: readonly string[]): void => writePaths(out, paths);
  if (targets.explicit) writeListOp(out, fullDeclaration, targets, writeTargets);
  else if (spec.custom || spec.metadata.size > 0 || isEmpty(targets)) out.line(fullDeclaration);
  writeOwnMetadata(out, spec);
  if (!targets.explicit) writeListOp(out, declaration, targets, writeTargets);
  if (spec.defaultTarget !== undefined) out.line(`${declaration}.default = <${spec.defaultTarget}>`);
}
