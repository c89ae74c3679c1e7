import { childPath, type EditPrim } from 'footlight/plugin-api';
import { field, type FieldValue, type ListOp, NO_FIELDS } from '../layer/fields.ts';
import { isPropertyName, isVariantName } from '../layer/path-syntax.ts';
import { type AttributeSpec, createPrimSpec, type PrimSpec, type PropertySpec } from '../layer/specs.ts';
import { BLOCK, force } from '../layer/values.ts';
import { checkPrimPath, ensureSpec, type LayerWriter, pruneEmptySpecs } from './layer-writer.ts';
import { metadataField, readMetadata, withMetadata } from './metadata.ts';
import {
  attributeOfType,
  checkPropertyName,
  type Declaration,
  toTargets,
  valueOfSpec,
  withSample,
} from './property-specs.ts';
import { toData } from './to-data.ts';
import { AuthoringError, toValue } from './to-value.ts';

export interface EditContext extends LayerWriter {
  declarationOf(path: string, name: string): Declaration;
}

/** All that a list op adds. */
export function listedItems<T>(listOp: ListOp<T> = {}): readonly T[] {
  const { explicit, prepended = [], added = [], appended = [] } = listOp;
  return explicit ?? [...prepended, ...added, ...appended];
}

function withItem<T>(listOp: ListOp<T> = {}, item: T): ListOp<T> {
  if (listOp.explicit) return { explicit: [...listOp.explicit, item] };
  return { ...listOp, prepended: [...(listOp.prepended ?? []), item] };
}

export function createEditPrim(context: EditContext, path: string): EditPrim {
  const spec = (): PrimSpec => context.layer.prim(path) ?? createPrimSpec();

  function setField(key: string, value: FieldValue | undefined): EditPrim {
    if (value === undefined && !spec().metadata.has(key)) return prim;
    ensureSpec(context, path);
    context.apply({ kind: 'field', path, key, value });
    if (value === undefined) pruneEmptySpecs(context, path);
    return prim;
  }

  function setProperty(name: string, property: PropertySpec): EditPrim {
    checkPrimPath(path);
    ensureSpec(context, path);
    context.apply({ kind: 'property', path, name, spec: property });
    return prim;
  }

  function attribute(name: string, type: string): AttributeSpec {
    checkPropertyName(name);
    return attributeOfType(spec().properties?.get(name), type, context.declarationOf(path, name));
  }

  const prim: EditPrim = {
    path,
    get type() {
      return spec().typeName;
    },
    get specifier() {
      return spec().specifier;
    },
    childPaths: () => [...(spec().children?.keys() ?? [])].map((name) => childPath(path, name)),
    propertyNames: () => [...(spec().properties?.keys() ?? [])],
    appliedSchemas: () => [...listedItems(field(spec(), 'apiSchemas'))],
    getMetadata: (key) => readMetadata((name) => spec().metadata.get(name), key),

    getAttribute(name, time) {
      const property = spec().properties?.get(name);
      if (property?.kind !== 'attribute') return undefined;
      const value = valueOfSpec(property, time);
      return value === BLOCK ? undefined : toData(value);
    },

    getTargets(name) {
      const property = spec().properties?.get(name);
      return property?.kind === 'relationship' ? [...listedItems(property.targets)] : undefined;
    },

    setAttribute(name, type, data, { time, uniform, custom, metadata = {} } = {}) {
      let next = attribute(name, type);
      if (custom !== undefined) next = { ...next, custom: Boolean(custom) };
      if (uniform !== undefined) next = { ...next, variability: uniform ? 'uniform' : 'varying' };
      next = { ...next, metadata: withMetadata(next.metadata, 'attribute', metadata) };
      if (data === undefined) return setProperty(name, next);
      const value = data === null ? BLOCK : toValue(data, type, `${path}.${name}`);
      if (time === undefined) return setProperty(name, { ...next, default: value });
      return setProperty(name, { ...next, timeSamples: withSample(force(next.timeSamples), time, value) });
    },

    setConnections(name, type, sources) {
      const connections = { explicit: toTargets(sources, `${path}.${name}`) };
      return setProperty(name, { ...attribute(name, type), connections });
    },

    setTargets(name, targets, { metadata = {} } = {}) {
      checkPropertyName(name);
      return setProperty(name, {
        kind: 'relationship',
        custom: context.declarationOf(path, name).custom,
        variability: 'uniform',
        metadata: withMetadata(spec().properties?.get(name)?.metadata ?? NO_FIELDS, 'relationship', metadata),
        targets: { explicit: toTargets(targets, `${path}.${name}`) },
      });
    },

    removeProperty(name) {
      if (spec().properties?.has(name)) context.apply({ kind: 'property', path, name });
      pruneEmptySpecs(context, path);
      return prim;
    },

    setMetadata(keyPath, data) {
      const { key, value } = metadataField(spec().metadata, path === '/' ? 'layer' : 'prim', keyPath, data);
      return setField(key, value);
    },

    applySchema(name) {
      checkPrimPath(path);
      if (typeof name !== 'string' || !isPropertyName(name)) {
        throw new AuthoringError(`"${String(name)}" is not the name of an API schema`);
      }
      const schemas = field(spec(), 'apiSchemas');
      return listedItems(schemas).includes(name) ? prim : setField('apiSchemas', withItem(schemas, name));
    },

    removeSchema(name) {
      const lists = Object.entries(field(spec(), 'apiSchemas') ?? {}) as [string, string[] | undefined][];
      const kept = lists
        .map(([op, names = []]) => [op, names.filter((each) => op === 'deleted' || each !== name)] as const)
        .filter(([, names]) => names.length > 0);
      return setField('apiSchemas', kept.length > 0 ? Object.fromEntries(kept) : undefined);
    },

    addReference({ assetPath = '', primPath = '' }) {
      checkPrimPath(path);
      if (primPath !== '' || assetPath === '') checkPrimPath(primPath);
      const reference = { assetPath: String(assetPath), primPath, offset: 0, scale: 1 };
      const references = field(spec(), 'references');
      const isListed = listedItems(references).some(
        (each) => each.assetPath === reference.assetPath && each.primPath === primPath,
      );
      return isListed ? prim : setField('references', withItem(references, reference));
    },

    selectVariant(set, variant) {
      checkPrimPath(path);
      const [setName, variantName] = toValue([set, variant ?? ''], 'string[]', 'a variant') as string[];
      if (!setName || !isVariantName(setName) || !isVariantName(variantName)) {
        throw new AuthoringError(`{${setName}=${variantName}} is not a valid variant selection`);
      }
      const selections = new Map(field(spec(), 'variantSelection'));
      if (variant === undefined) selections.delete(setName);
      else selections.set(setName, variantName);
      return setField('variantSelection', selections.size > 0 ? selections : undefined);
    },
  };
  return Object.freeze(prim);
}
