import { ArrayEdit } from '../layer/array-edit.ts';
import { typedField } from '../layer/field-types.ts';
import type { Fields, FieldValue, ListOp, TypedField } from '../layer/fields.ts';
import type { PrimSpec, PropertySpec } from '../layer/specs.ts';
import {
  type AssetPath,
  BLOCK,
  type Block,
  type Dictionary,
  force,
  type Lazy,
  type Value,
} from '../layer/values.ts';

/** For the template of a clip set, which stands for many files, `clipSet` is the dictionary that holds it. */
type PathMap = (assetPath: string, clipSet?: Dictionary) => string;

/** Every asset path that a layer's contents hold, each with its clip set if it is a template. */
export function assetPathsOf(root: PrimSpec): Map<string, Dictionary | undefined> {
  const paths = new Map<string, Dictionary | undefined>();
  mapAssetPaths(root, (path, clipSet) => {
    paths.set(path, clipSet);
    return path;
  });
  return paths;
}

/** A copy of a layer's contents, with each asset path that is not empty passed through `map`. */
export function mapAssetPaths(root: PrimSpec, map: PathMap): PrimSpec {
  function mapAsset<T extends AssetPath>(holder: T): T {
    return holder.assetPath ? { ...holder, assetPath: map(holder.assetPath) } : holder;
  }

  function mapValue(value: FieldValue, type: string): FieldValue {
    switch (type) {
      case 'asset':
        return mapAsset(value as AssetPath);
      case 'asset[]':
      case 'subLayers':
        return (value as AssetPath[]).map(mapAsset);
      case 'listOp<reference>':
      case 'listOp<payload>':
        return Object.fromEntries(
          Object.entries(value as ListOp<AssetPath>).map(([part, arcs]) => [part, arcs?.map(mapAsset)]),
        );
      case 'dictionary':
        return mapEntries(value as Dictionary, (entry, key) => ({
          type: entry.type,
          value:
            key === 'templateAssetPath' && entry.type === 'string'
              ? map(entry.value as string, value as Dictionary)
              : (mapValue(entry.value, entry.type) as Value),
        }));
      default:
        return value;
    }
  }

  function mapFields(fields: Fields): Fields {
    if (fields.size === 0) return fields;
    return mapEntries(fields, (field, key): FieldValue => {
      const typed: TypedField = typedField(key, field);
      const value = mapValue(typed.value, typed.type);
      return typed === field ? { ...typed, value } : value;
    });
  }

  function mapOpinion(opinion: Lazy<Value | Block>, type: string): Lazy<Value | Block> {
    if (opinion instanceof ArrayEdit) {
      return new ArrayEdit(opinion.type, mapValue(opinion.literals, type) as Value, opinion.steps);
    }
    return force(opinion) === BLOCK ? BLOCK : (mapValue(force(opinion), type) as Value);
  }

  function mapProperty(spec: PropertySpec): PropertySpec {
    const metadata = mapFields(spec.metadata);
    if (spec.kind === 'relationship' || !/^asset(\[\])?$/.test(spec.typeName)) {
      return metadata === spec.metadata ? spec : { ...spec, metadata };
    }
    const samples = spec.timeSamples && force(spec.timeSamples);
    return {
      ...spec,
      metadata,
      default: spec.default && mapOpinion(spec.default, spec.typeName),
      timeSamples: samples && {
        ...samples,
        values: samples.values.map((value) => mapOpinion(value, spec.typeName)),
      },
    };
  }

  function mapPrim(prim: PrimSpec): PrimSpec {
    const { metadata, properties, children, variantSets } = prim;
    return {
      ...prim,
      metadata: mapFields(metadata),
      properties: properties && mapEntries(properties, mapProperty),
      children: children && mapEntries(children, mapPrim),
      variantSets: variantSets && mapEntries(variantSets, (variants) => mapEntries(variants, mapPrim)),
    };
  }

  return mapPrim(root);
}

function mapEntries<T, U>(
  entries: ReadonlyMap<string, T>,
  map: (value: T, key: string) => U,
): Map<string, U> {
  return new Map(Array.from(entries, ([key, value]) => [key, map(value, key)]));
}
