import { copySpec } from '../layer/copy-spec.ts';
import type { Fields } from '../layer/fields.ts';
import type { PrimSpec, PropertySpec } from '../layer/specs.ts';
import { Deferred } from '../layer/values.ts';

/** A copy of a spec and all beneath it, with each asset path changed: those of arcs, metadata and values. */
export function mapAssetPaths(root: PrimSpec, change: (assetPath: string) => string): PrimSpec {
  function visit(given: unknown): unknown {
    const value: unknown = given instanceof Deferred ? given.value : given;
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (Array.isArray(value)) return value.map(visit);
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, visit(item)]));
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [
        key,
        key === 'assetPath' ? change(item as string) : visit(item),
      ]),
    );
  }

  const inFields = (fields: Fields): Fields => (fields.size > 0 ? (visit(fields) as Fields) : fields);
  const inProperty = (property: PropertySpec): PropertySpec =>
    property.kind === 'attribute' && property.typeName.startsWith('asset')
      ? (visit(property) as PropertySpec)
      : { ...property, metadata: inFields(property.metadata) };
  return copySpec(root, { property: inProperty, metadata: inFields });
}
