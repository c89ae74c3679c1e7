import { fieldType, listItemType, type SpecKind } from '../../layer/field-types.ts';
import type { Fields, FieldValue, ListOp, UnregisteredValue } from '../../layer/fields.ts';
import { isIdentifier, isVariantSetName } from '../../layer/path-syntax.ts';
import { DISPLAY_UNITS } from '../../layer/units.ts';
import * as Char from './characters.ts';
import { FIELD_KEYWORDS, type ListPart } from './keywords.ts';
import {
  readPrimPath,
  readReference,
  readRelocates,
  readSubLayer,
  readSubstitutions,
  readVariantSelection,
} from './read-arcs.ts';
import { readListItems, readListPart, requireDistinct, withListPart } from './read-lists.ts';
import { readString } from './read-literals.ts';
import { readAnyValue, readDictionary, readItems, readValue } from './read-value.ts';
import type { Scanner } from './scanner.ts';

const PROPERTY_FIELDS = ['custom', 'variability', 'default', 'timeSamples'];

/** Fields that have a syntax of their own, and so cannot be set by name. */
const NOT_METADATA: Record<SpecKind, readonly string[]> = {
  layer: ['comment', 'primChildren', 'primOrder', 'subLayerOffsets', 'layerRelocates'],
  prim: [
    ...['comment', 'specifier', 'primChildren', 'primOrder', 'properties', 'propertyOrder'],
    ...['inheritPaths', 'variantSelection', 'variantSetChildren', 'variantSetNames'],
  ],
  attribute: [...PROPERTY_FIELDS, 'comment', 'typeName', 'spline', 'connectionPaths', 'connectionChildren'],
  relationship: [...PROPERTY_FIELDS, 'comment', 'targetPaths', 'targetChildren'],
};

/** Reads `( key = value ... )` on top of `before`. `anchor` is the path of the prim that it belongs to. */
export function readMetadata(scanner: Scanner, kind: SpecKind, anchor: string, before: Fields): Fields {
  const fields = new Map(before);
  scanner.statements(Char.OPEN_PAREN, Char.CLOSE_PAREN, 'metadata', () => {
    if (Char.isQuote(scanner.peek())) {
      fields.set('comment', readString(scanner));
      return;
    }
    const part = readListPart(scanner);
    const start = scanner.at;
    const keyword = scanner.word();
    if (!isIdentifier(keyword)) scanner.expected("a metadata key or ')'", start);
    if (NOT_METADATA[kind].includes(keyword)) scanner.fail(`'${keyword}' cannot be set as metadata`, start);
    const alias = FIELD_KEYWORDS.find((entry) => entry.keyword === keyword && (entry.only ?? kind) === kind);
    const key = alias?.key ?? keyword;
    scanner.expect(Char.EQUALS, `after '${keyword}'`);

    const type = fieldType(key, kind);
    const itemType = type && listItemType(type);
    if (type === undefined) {
      fields.set(key, readUnregistered(scanner, part, fields.get(key) as UnregisteredValue | undefined));
    } else if (itemType) {
      const items = readListOpItems(scanner, key, itemType, part, anchor);
      fields.set(key, withListPart(fields.get(key) as ListOp<unknown>, part, items) as FieldValue);
    } else {
      if (part !== 'explicit') scanner.fail(`'${keyword}' is not a list that can be edited`, start);
      fields.set(key, readField(scanner, key, type, anchor));
    }
  });
  return fields;
}

function readField(scanner: Scanner, key: string, type: string, anchor: string): FieldValue {
  if (key === 'symmetryFunction') return scanner.word();
  switch (type) {
    case 'subLayers':
      return readItems(scanner, readSubLayer);
    case 'relocates':
    case 'layerRelocates':
      return readRelocates(scanner, anchor);
    case 'variantSelection':
      return readVariantSelection(scanner);
    case 'substitutions':
      return readSubstitutions(scanner);
    case 'permission':
      return readChoice(scanner, ['public', 'private']);
    case 'unit':
      return readChoice(scanner, DISPLAY_UNITS);
    default:
      return readValue(scanner, type);
  }
}

export function readChoice<T extends string>(scanner: Scanner, choices: readonly T[]): T {
  return choices.find((word) => scanner.takeWord(word)) ?? scanner.expected(`one of ${choices.join(', ')}`);
}

function readListOpItems(
  scanner: Scanner,
  key: string,
  itemType: string,
  part: ListPart,
  anchor: string,
): unknown[] {
  if (itemType === 'path') return readListItems(scanner, part, () => readPrimPath(scanner, anchor));
  if (itemType === 'reference' || itemType === 'payload') {
    return readListItems(scanner, part, () => readReference(scanner, itemType));
  }
  if (key === 'variantSetNames') return readListItems(scanner, part, readVariantSetName);
  const start = scanner.at;
  const items = scanner.takeWord('None') ? [] : readItems(scanner, () => readValue(scanner, itemType));
  requireDistinct(scanner, items, start);
  return items;
}

export function readVariantSetName(scanner: Scanner): string {
  const start = scanner.at;
  const name = readString(scanner, "a variant set's name in quotes");
  return isVariantSetName(name)
    ? name
    : scanner.fail(`'${name}' is not a valid name for a variant set`, start);
}

function readUnregistered(scanner: Scanner, part: ListPart, before?: UnregisteredValue): UnregisteredValue {
  if (scanner.peek() === Char.OPEN_BRACE) return { unregistered: readDictionary(scanner) };
  const text = readAnyValue(scanner);
  if (part === 'explicit') return { unregistered: text };
  const items = text === 'None' || text === '[]' ? [] : [text.startsWith('[') ? text.slice(1, -1) : text];
  const list = before?.unregistered;
  const isList = typeof list === 'object' && !(list instanceof Map);
  return { unregistered: withListPart(isList ? (list as ListOp<string>) : undefined, part, items) };
}
