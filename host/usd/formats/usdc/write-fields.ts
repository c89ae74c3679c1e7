/** Writes values of every type. */

import { ArrayEdit } from '../../layer/array-edit.ts';
import { listItemType } from '../../layer/field-types.ts';
import type { LayerOffset, ListOp, Reference, Relocate, UnregisteredValue } from '../../layer/fields.ts';
import type { TimeSamples } from '../../layer/specs.ts';
import type { Spline } from '../../layer/spline.ts';
import { valueType } from '../../layer/value-types.ts';
import { BLOCK, type Block, type Dictionary, force, type Lazy, type Value } from '../../layer/values.ts';
import { INSTRUCTIONS_TYPE, instructionsOf } from './array-edits.ts';
import {
  createRep,
  IS_ARRAY,
  IS_ARRAY_EDIT,
  IS_INLINED,
  LIST_IS_EXPLICIT,
  LIST_PARTS,
  PERMISSIONS,
  type Rep,
  SINCE,
} from './crate-format.ts';
import type { CrateWriter } from './crate-writer.ts';
import { hasTangentAlgorithms, writeSpline } from './splines.ts';
import { typeTag, ValueWriter } from './write-values.ts';

export function inlined(type: string, payload = 0): Rep {
  return createRep((typeTag(type) as number) | IS_INLINED, payload);
}

export class FieldWriter {
  readonly #values: ValueWriter;

  constructor(private readonly out: CrateWriter) {
    this.#values = new ValueWriter(out);
  }

  /** `type` must be a value type, or have a `typeTag`. */
  write(type: string, value: unknown): Rep {
    const plainType = valueType(type);
    if (plainType) return this.#values.write(value as Value, plainType);
    if (type === 'permission') return inlined(type, PERMISSIONS.indexOf(value as 'public'));
    if (type === 'dictionary' && (value as Dictionary).size === 0) return inlined(type);
    const start = this.out.length;
    this.#writeInPlace(type, value);
    return this.out.share(typeTag(type) as number, start);
  }

  attributeValue(typeName: string, opinion: Lazy<Value | Block>): Rep {
    if (opinion instanceof ArrayEdit) return this.#arrayEdit(opinion);
    const value = force(opinion);
    if (value === BLOCK) return inlined('block');
    return valueType(typeName)
      ? this.write(typeName, value)
      : this.write('unregistered', { unregistered: value });
  }

  timeSamples(typeName: string, { times, values }: TimeSamples): Rep {
    const { out } = this;
    const timesRep = this.write('doubleVector', times);
    const reps = values.map((value) => this.attributeValue(typeName, value));
    const rep = this.#here('timeSamples');
    this.#nested(() => timesRep);
    out.uint64(8); // The distance to the list, which follows at once.
    out.list(reps, (each) => out.rep(each));
    return rep;
  }

  spline(typeName: string, spline: Spline): Rep {
    this.out.requireVersion(hasTangentAlgorithms(spline) ? SINCE.tangentAlgorithms : SINCE.spline);
    const rep = this.#here('spline');
    writeSpline(this.out, spline, valueType(typeName)?.scalar ?? 'double', (data) => this.#dictionary(data));
    return rep;
  }

  #arrayEdit(edit: ArrayEdit): Rep {
    const { out } = this;
    out.requireVersion(SINCE.arrayEdits);
    const parts = [
      this.#values.write(edit.literals, edit.type),
      this.#values.write(instructionsOf(edit), INSTRUCTIONS_TYPE),
    ];
    const rep = createRep(((typeTag(edit.type.plainName) as number) ^ IS_ARRAY) | IS_ARRAY_EDIT, out.length);
    for (const part of parts) out.rep(part);
    out.uint8(0); // It is not a whole array in an edit's form.
    return rep;
  }

  #here(type: string): Rep {
    return createRep(typeTag(type) as number, this.out.length);
  }

  #writeInPlace(type: string, value: unknown): void {
    const { out } = this;
    const itemType = listItemType(type);
    if (itemType) return this.#listOp(value as ListOp<unknown>, itemType);
    switch (type) {
      case 'dictionary':
        return this.#dictionary(value as Dictionary);
      case 'nameOrder':
        return out.list(value as string[], (name) => out.uint32(out.token(name)));
      case 'doubleVector':
        return out.list(value as number[], (number) => out.float64(number));
      case 'stringVector':
        return out.list(value as string[], (text) => out.uint32(out.string(text)));
      case 'layerOffsets':
        return out.list(value as LayerOffset[], (offset) => this.#layerOffset(offset));
      case 'variantSelection':
        return out.list([...(value as Map<string, string>)], (pair) =>
          pair.forEach((text) => out.uint32(out.string(text))),
        );
      case 'layerRelocates':
        out.requireVersion(SINCE.layerRelocates);
        return out.list(value as Relocate[], (pair) =>
          pair.forEach((path) => out.uint32(out.paths.find(path))),
        );
      default:
        return this.#unregistered((value as UnregisteredValue).unregistered);
    }
  }

  /** A value within another: the distance to its rep, whatever data it has, and the rep. */
  #nested(write: () => Rep): void {
    const { out } = this;
    const start = out.skip(8);
    const rep = write();
    out.setUint64(start, out.length - start);
    out.rep(rep);
  }

  #dictionary(dictionary: Dictionary = new Map()): void {
    this.out.list([...dictionary], ([key, { type, value }]) => {
      this.out.uint32(this.out.string(key));
      this.#nested(() => this.write(type, value));
    });
  }

  #unregistered(value: UnregisteredValue['unregistered']): void {
    const structure = value instanceof Map ? 'dictionary' : 'listOp<unregistered>';
    this.#nested(() => this.write(typeof value === 'string' ? 'string' : structure, value));
  }

  #layerOffset({ offset, scale }: LayerOffset): void {
    this.out.float64(offset);
    this.out.float64(scale);
  }

  #listOp(list: ListOp<unknown>, itemType: string): void {
    const parts = LIST_PARTS.filter(
      ([part]) => list[part]?.length && (part === 'explicit' || !list.explicit),
    );
    this.out.uint8(parts.reduce((header, [, bit]) => header | bit, list.explicit ? LIST_IS_EXPLICIT : 0));
    for (const [part] of parts) this.out.list(list[part] ?? [], (item) => this.#listItem(item, itemType));
  }

  #listItem(item: unknown, type: string): void {
    const { out } = this;
    switch (type) {
      case 'token':
      case 'string':
        return out.uint32(out[type](item as string));
      case 'path':
        return out.uint32(out.paths.find(item as string));
      case 'int':
      case 'uint':
        return out.uint32(item as number);
      case 'int64':
      case 'uint64':
        return out.bigInt64(BigInt(item as bigint));
      case 'unregistered':
        return this.#unregistered(item as string);
      default: {
        const arc = item as Reference;
        out.uint32(out.string(arc.assetPath));
        out.uint32(out.paths.find(arc.primPath));
        this.#layerOffset(arc);
        if (type === 'reference') this.#dictionary(arc.customData);
      }
    }
  }
}
