/** The values that only metadata may have. */

import { listItemType } from '../../layer/field-types.ts';
import type { LayerOffset, ListOp, Reference, UnregisteredValue } from '../../layer/fields.ts';
import { type Scalar, valueType } from '../../layer/value-types.ts';
import type { Dictionary, TypedValue } from '../../layer/values.ts';
import { LIMITS } from '../../limits.ts';
import type { Crate } from './crate.ts';
import {
  CRATE_TYPES,
  IS_INLINED,
  LIST_IS_EXPLICIT,
  LIST_PARTS,
  PERMISSIONS,
  type Rep,
  repPayload,
  repTag,
  SINCE,
} from './crate-format.ts';
import { readSingle, readValue, repValueType } from './read-values.ts';

/** A value of any type. Only `type` says what it is. */
export interface AnyValue {
  readonly type: string;
  readonly value: unknown;
}

export function repTypeName(rep: Rep): string {
  return CRATE_TYPES[repTag(rep) & 0xff] ?? 'invalid';
}

/** Passes the distance that stands in front of a value's rep, and what lies between the two. */
export function skipToRep(crate: Crate): void {
  const start = crate.at;
  crate.seek(start + crate.int64());
}

/** Reads one field's value. Values refer to others by offset, so a damaged file could make that endless. */
export class FieldReader {
  #depth = 0;
  #entries = 0;

  constructor(private readonly crate: Crate) {}

  read(rep: Rep): AnyValue {
    const { crate } = this;
    const plainType = repValueType(rep);
    if (plainType) return { type: plainType.name, value: readValue(crate, rep, plainType) };
    const type = repTypeName(rep);
    if (repTag(rep) & IS_INLINED) {
      if (type === 'dictionary') return { type, value: new Map() };
      if (type === 'permission') return { type, value: PERMISSIONS[repPayload(rep) & 1] };
      return { type: 'invalid', value: undefined };
    }
    crate.seek(repPayload(rep));
    const itemType = listItemType(type);
    if (itemType) return { type, value: this.#listOp(itemType) };
    switch (type) {
      case 'dictionary':
        return { type, value: this.dictionary() };
      case 'nameOrder':
        return { type: 'token[]', value: crate.list(() => crate.token()) };
      case 'stringVector':
        return { type: 'string[]', value: crate.list(() => crate.string()) };
      case 'doubleVector':
        return { type: 'double[]', value: new Float64Array(crate.list(() => crate.float64())) };
      case 'layerOffsets':
        return { type, value: crate.list(() => this.#layerOffset()) };
      case 'variantSelection':
        return { type, value: new Map(crate.list(() => [crate.string(), crate.string()])) };
      case 'layerRelocates':
        return { type, value: crate.list(() => [crate.path(), crate.path()]) };
      case 'payload': {
        const payload = this.#arc('payload');
        return {
          type: 'listOp<payload>',
          value: { explicit: payload.assetPath || payload.primPath ? [payload] : [] },
        };
      }
      case 'unregistered':
        return { type, value: this.#unregistered() };
      case 'value':
        return this.#nested();
      default:
        return { type: 'invalid', value: undefined };
    }
  }

  /** Leaves out the entries that usda has no way to write, such as list ops. */
  dictionary(): Dictionary {
    const entries = this.crate.list(() => [this.crate.string(), this.#nested()] as const);
    return new Map(entries.filter(([, { type }]) => type === 'dictionary' || valueType(type))) as Map<
      string,
      TypedValue
    >;
  }

  #nested(): AnyValue {
    const { crate } = this;
    if (++this.#depth > LIMITS.nesting)
      crate.fail(`this value is nested more than ${LIMITS.nesting} levels deep`);
    if (++this.#entries > LIMITS.dictionaryEntries) {
      crate.fail(`this dictionary has more than ${LIMITS.dictionaryEntries} entries`);
    }
    skipToRep(crate);
    const rep = crate.rep();
    const after = crate.at;
    const value = this.read(rep);
    crate.seek(after);
    this.#depth--;
    return value;
  }

  #unregistered(): UnregisteredValue {
    const { type, value } = this.#nested();
    if (!['string', 'dictionary', 'listOp<unregistered>'].includes(type)) {
      this.crate.fail(`unregistered metadata cannot be of type ${type}: the file is damaged`);
    }
    return { unregistered: value as UnregisteredValue['unregistered'] };
  }

  #layerOffset(): LayerOffset {
    return { offset: this.crate.float64(), scale: this.crate.float64() };
  }

  #arc(kind: 'reference' | 'payload'): Reference {
    const { crate } = this;
    const [assetPath, primPath] = [crate.string(), crate.path()];
    const hasOffset = kind === 'reference' || crate.version >= SINCE.payloadOffsets;
    const arc = { assetPath, primPath, ...(hasOffset ? this.#layerOffset() : { offset: 0, scale: 1 }) };
    const customData = kind === 'reference' ? this.dictionary() : undefined;
    return customData?.size ? { ...arc, customData } : arc;
  }

  #listOp(itemType: string): ListOp<unknown> {
    const header = this.crate.uint8();
    const list: { -readonly [Part in keyof ListOp<unknown>]: unknown[] } = {};
    for (const [part, bit] of LIST_PARTS) {
      if (header & bit) list[part] = this.crate.list(() => this.#listItem(itemType));
    }
    return header & LIST_IS_EXPLICIT ? { explicit: list.explicit ?? [] } : list;
  }

  #listItem(type: string): unknown {
    if (type === 'path') return this.crate.path();
    if (type === 'reference' || type === 'payload') return this.#arc(type);
    if (type !== 'unregistered') return readSingle(this.crate, type as Scalar);
    const { unregistered } = this.#unregistered();
    return typeof unregistered === 'string'
      ? unregistered
      : this.crate.fail('this list of metadata is damaged');
  }
}
