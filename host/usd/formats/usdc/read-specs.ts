/** Turns one set of fields into a spec. */

import { fieldType, type SpecKind } from '../../layer/field-types.ts';
import {
  type Fields,
  type FieldValue,
  type LayerOffset,
  type ListOp,
  NO_FIELDS,
} from '../../layer/fields.ts';
import type { AttributeSpec, PropertySpec, Specifier } from '../../layer/specs.ts';
import { valueType } from '../../layer/value-types.ts';
import { Deferred, type Dictionary, type Value } from '../../layer/values.ts';
import type { Crate } from './crate.ts';
import { END_OF_FIELD_SET, type Rep, repPayload, SPECIFIERS } from './crate-format.ts';
import { convert, isConvertible, readAttributeValue, readTimeSamples } from './read-attribute.ts';
import { type AnyValue, FieldReader, repTypeName } from './read-fields.ts';
import { readValue, repValueType } from './read-values.ts';
import { readSpline } from './splines.ts';

/** A prim, a variant or a variant set, with the tokens of its children's names. */
interface Outline {
  specifier: Specifier;
  typeName: string;
  metadata: Fields;
  primChildren?: readonly number[];
  properties?: readonly number[];
  variantSetChildren?: readonly number[];
  variantChildren?: readonly number[];
}

type Default = Pick<AttributeSpec, 'typeName' | 'default'>;

/** Types that differ only in how usda writes them. */
const STORED_AS: Record<string, string | undefined> = {
  nameOrder: 'token[]',
  substitutions: 'dictionary',
  subLayers: 'string[]',
};

/** Specs share fields and whole sets of them, and so does what is read from them. */
export class SpecReader {
  readonly #outlines = new Map<number, Outline>();
  readonly #properties = {
    attribute: new Map<number, PropertySpec>(),
    relationship: new Map<number, PropertySpec>(),
  };
  readonly #values = new Map<Rep, AnyValue>();
  readonly #arrays = new Map<Rep, Default>();

  constructor(private readonly crate: Crate) {}

  outline(fieldSet: number, kind: 'layer' | 'prim'): Outline {
    const known = this.#outlines.get(fieldSet);
    if (known) return known;
    const { crate } = this;
    const outline: Outline = { specifier: 'over', typeName: '', metadata: NO_FIELDS };
    let offsets: LayerOffset[] = [];
    this.#eachField(fieldSet, (key, rep) => {
      switch (key) {
        case 'specifier':
          outline.specifier = SPECIFIERS[repPayload(rep)] ?? crate.fail("a prim's specifier is damaged");
          break;
        case 'typeName':
          outline.typeName = this.#typeName(rep).replace('__AnyType__', '');
          break;
        case 'primChildren':
        case 'properties':
        case 'variantSetChildren':
        case 'variantChildren':
          outline[key] = this.#seek(rep, 'nameOrder').list(() => crate.uint32());
          break;
        case 'subLayerOffsets':
          offsets = this.#expect(rep, 'layerOffsets') as LayerOffset[];
          break;
        default:
          outline.metadata = this.#withField(outline.metadata, key, rep, kind);
      }
    });
    const subLayers = outline.metadata.get('subLayers');
    if (kind === 'layer' && Array.isArray(subLayers)) {
      const entries = subLayers.map((assetPath: string, i) => ({
        assetPath,
        ...(offsets[i] ?? { offset: 0, scale: 1 }),
      }));
      outline.metadata = new Map(outline.metadata).set('subLayers', entries);
    }
    if (kind === 'prim') this.#outlines.set(fieldSet, outline);
    return outline;
  }

  property(fieldSet: number, kind: PropertySpec['kind']): PropertySpec {
    let spec = this.#properties[kind].get(fieldSet);
    if (!spec) this.#properties[kind].set(fieldSet, (spec = this.#readProperty(fieldSet, kind)));
    return spec;
  }

  #readProperty(fieldSet: number, kind: PropertySpec['kind']): PropertySpec {
    let custom = false;
    let variability: PropertySpec['variability'] = 'varying';
    let metadata = NO_FIELDS;
    let typeName = '';
    let paths: ListOp<string> | undefined;
    const reps: Partial<Record<'default' | 'timeSamples' | 'spline', Rep>> = {};
    this.#eachField(fieldSet, (key, rep) => {
      if (key === 'custom') custom = (repPayload(rep) & 0xff) !== 0;
      else if (key === 'variability') variability = repPayload(rep) === 0 ? 'varying' : 'uniform';
      else if (key === 'typeName') typeName = this.#typeName(rep);
      else if (key === 'default' || key === 'timeSamples' || key === 'spline') reps[key] = rep;
      else if (key === 'targetPaths' || key === 'connectionPaths')
        paths = this.#expect(rep, 'listOp<path>') as ListOp<string>;
      else metadata = this.#withField(metadata, key, rep, kind);
    });
    if (kind === 'relationship') return { kind, custom, variability, metadata, targets: paths };

    const { crate } = this;
    const { timeSamples, spline } = reps;
    const blocksAnimation = reps.default !== undefined && repTypeName(reps.default) === 'animationBlock';
    const value =
      reps.default === undefined || blocksAnimation ? undefined : this.#default(reps.default, typeName);
    typeName = value?.typeName ?? typeName;
    return {
      kind,
      typeName,
      custom,
      variability,
      metadata,
      default: value?.default,
      blocksAnimation,
      timeSamples:
        timeSamples === undefined
          ? undefined
          : new Deferred(() =>
              readTimeSamples(this.#seek(timeSamples, 'timeSamples'), timeSamples, typeName),
            ),
      spline:
        spline === undefined
          ? undefined
          : readSpline(this.#seek(spline, 'spline'), () => new FieldReader(crate).dictionary()),
      connections: paths,
    };
  }

  /** An attribute whose default is nothing like its type takes the default's type, so that the value is kept. */
  #default(rep: Rep, declared: string): Default {
    const [stored, wanted] = [repValueType(rep), valueType(declared)];
    const typeName = stored && !(wanted && isConvertible(stored, wanted)) ? stored.name : declared;
    const known = stored?.isArray ? this.#arrays.get(rep) : undefined;
    if (known?.typeName === typeName) return known;
    const value: Default = { typeName, default: readAttributeValue(this.crate, rep, typeName) };
    if (stored?.isArray) this.#arrays.set(rep, value);
    return value;
  }

  #eachField(fieldSet: number, visit: (key: string, rep: Rep) => void): void {
    const { crate } = this;
    const { names, reps } = crate.fields;
    const fail = (): never => crate.fail('the table of field sets is damaged');
    if (fieldSet !== 0 && crate.fieldSets[fieldSet - 1] !== END_OF_FIELD_SET) fail();
    for (let at = fieldSet; crate.fieldSets[at] !== END_OF_FIELD_SET; at++) {
      const field = crate.fieldSets[at];
      visit(crate.token(names[field] ?? fail()), reps[field]);
    }
  }

  /** `fields` is ours to change unless it is the shared empty map. A field that usda could not write is left out. */
  #withField(fields: Fields, key: string, rep: Rep, kind: SpecKind): Fields {
    const value = asField(this.#read(rep), fieldType(key, kind), key);
    if (value === undefined) return fields;
    return (fields === NO_FIELDS ? new Map() : (fields as Map<string, FieldValue>)).set(key, value);
  }

  #read(rep: Rep): AnyValue {
    let value = this.#values.get(rep);
    if (!value) this.#values.set(rep, (value = new FieldReader(this.crate).read(rep)));
    return value;
  }

  #typeName(rep: Rep): string {
    const type = repValueType(rep);
    if (type?.name !== 'token' && type?.name !== 'string') this.crate.fail('the name of a type is damaged');
    return readValue(this.crate, rep, type) as string;
  }

  #expect(rep: Rep, type: string): unknown {
    const found = this.#read(rep);
    return found.type === type
      ? found.value
      : this.crate.fail(`expected ${type}, but found ${found.type}`, repPayload(rep));
  }

  #seek(rep: Rep, type: string): Crate {
    if (repTypeName(rep) !== type)
      this.crate.fail(`expected ${type}, but found ${repTypeName(rep)}`, repPayload(rep));
    return this.crate.seek(repPayload(rep));
  }
}

/** Composition trusts the types of registered fields, so a value of another type is converted or left out. */
function asField(
  { type, value }: AnyValue,
  registered: string | undefined,
  key: string,
): FieldValue | undefined {
  if (registered === 'substitutions' && type === 'dictionary') {
    return new Map([...(value as Dictionary)].filter(([, entry]) => entry.type === 'string'));
  }
  if (registered !== undefined && type === (STORED_AS[registered] ?? registered)) return value as FieldValue;
  const [stored, wanted] = [valueType(type), valueType(registered ?? '')];
  if (stored && wanted)
    return isConvertible(stored, wanted) ? convert(value as Value, stored, wanted) : undefined;
  if (registered !== undefined) return undefined;
  if (type === 'unregistered') return value as FieldValue;
  const isWritable = stored ?? (type === 'dictionary' || /^listOp<(?!unregistered)/.test(type));
  const isComposed = fieldType(key) !== undefined && fieldType(key) !== type;
  return isWritable && !isComposed ? { type, value: value as FieldValue } : undefined;
}
