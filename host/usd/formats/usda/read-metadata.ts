import { fieldType, listItemType, type SpecKind } from '../../layer/field-types.ts';
import {
  type Fields,
  type FieldValue,
  type ListOp,
  NO_FIELDS,
  type UnregisteredValue,
} from '../../layer/fields.ts';
import { isIdentifier, isVariantName } from '../../layer/path-syntax.ts';
import { DISPLAY_UNITS } from '../../layer/units.ts';
import * as Char from './characters.ts';
import { FIELD_KEYWORDS, type ListPart, METADATA_KEYWORDS, RESERVED_WORDS } from './keywords.ts';
import {
  readPrimPath,
  readReference,
  readRelocates,
  readSubLayer,
  readSubstitutions,
  readVariantSelection,
} from './read-arcs.ts';
import { areDistinct, readListItems, readListPart, readNames, withListPart } from './read-lists.ts';
import { readString } from './read-literals.ts';
import { readUnregistered } from './read-unregistered.ts';
import { readItems, readValue } from './read-value.ts';
import type { Scanner } from './scanner.ts';

/** Fields that have a syntax of their own, and so cannot be set by name. */
const NOT_METADATA: Record<SpecKind, readonly string[]> = {
  layer: ['comment', 'primChildren', 'primOrder', 'subLayerOffsets', 'layerRelocates'],
  prim: [
    ...['comment', 'specifier', 'primChildren', 'primOrder', 'propertyOrder'],
    ...['inheritPaths', 'variantSelection', 'variantSetChildren', 'variantSetNames'],
  ],
  attribute: ['comment', 'variability', 'typeName', 'connectionPaths', 'connectionChildren'],
  relationship: ['comment', 'variability', 'targetPaths', 'targetChildren'],
};

/** Longer metadata is seldom repeated. */
const LONGEST_SHARED = 256;
const MOST_SHARED = 10_000;

/**
 * Reads the metadata of a prim that has none yet. The many prims that refer to one asset spell theirs alike, so it is
 * parsed once and shared, and composition knows it again by its identity.
 */
export function readPrimMetadata(scanner: Scanner, anchor: string): Fields {
  const { bytes, at: start, primMetadata: known } = scanner;
  const limit = Math.min(start + LONGEST_SHARED, bytes.length);
  let end = start;
  while (end < limit && bytes[end] !== Char.CLOSE_PAREN) end++;
  // This is only a guess at where it ends, and is kept only when parsing has borne it out.
  const text = end < limit ? scanner.text(start, ++end) : '';
  let fields = known.get(text);
  if (fields) {
    scanner.countLines(start, end);
    scanner.moveTo(end);
    return fields;
  }
  fields = readMetadata(scanner, 'prim', anchor, NO_FIELDS);
  const hasRelativePath = /<(?!\/)/.test(text);
  if (text && scanner.tokenEnd === end && !hasRelativePath && known.size < MOST_SHARED)
    known.set(text, fields);
  return fields;
}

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
    const isReserved = RESERVED_WORDS.has(keyword) && !METADATA_KEYWORDS[kind].includes(keyword);
    if (isReserved || NOT_METADATA[kind].includes(keyword))
      scanner.fail(`'${keyword}' cannot be set as ${kind} metadata`, start);
    const alias = FIELD_KEYWORDS.find((entry) => entry.keyword === keyword && (entry.only ?? kind) === kind);
    const key = alias?.key ?? keyword;
    scanner.expect(Char.EQUALS, `after '${keyword}'`);

    const type = key === 'typeName' && kind === 'prim' ? 'token' : fieldType(key, kind);
    const itemType = type && listItemType(type);
    if (type === undefined) {
      fields.set(key, readUnregistered(scanner, part, fields.get(key) as UnregisteredValue | undefined));
    } else if (itemType) {
      const items = readListOpItems(scanner, key, itemType, part, anchor);
      // OpenUSD passes over a list that holds a name twice.
      if (areDistinct(items))
        fields.set(key, withListPart(fields.get(key) as ListOp<unknown>, part, items) as FieldValue);
    } else {
      if (part !== 'explicit') scanner.fail(`'${keyword}' is not a list that can be edited`, start);
      const value = readField(scanner, key, type, anchor, fields.get(key));
      if (key === 'framesPerSecond' && !((value as number) > 0))
        scanner.fail(`${key} must be above 0`, start);
      if (type !== 'subLayers' || (value as unknown[]).length > 0) fields.set(key, value);
    }
  });
  return fields;
}

function readField(
  scanner: Scanner,
  key: string,
  type: string,
  anchor: string,
  before?: FieldValue,
): FieldValue {
  if (key === 'symmetryFunction') return scanner.word();
  switch (type) {
    case 'subLayers':
      return readItems(scanner, readSubLayer);
    case 'relocates':
    case 'layerRelocates':
      return readRelocates(scanner, anchor);
    case 'variantSelection':
      return new Map([...((before ?? []) as Map<string, string>), ...readVariantSelection(scanner)]);
    case 'substitutions':
      return readSubstitutions(scanner);
    case 'permission':
      return scanner.choice(['public', 'private']);
    case 'unit':
      return scanner.choice(DISPLAY_UNITS);
    default:
      return readValue(scanner, type);
  }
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
  const start = scanner.at;
  if (key === 'variantSetNames') {
    const names = readNames(scanner, readVariantSetName);
    return areDistinct(names) ? names : scanner.fail('this list holds the same name twice', start);
  }
  if (scanner.takeWord('None')) return [];
  const items = readItems(scanner, () => readValue(scanner, itemType));
  return items.length > 0 || part === 'explicit'
    ? items
    : scanner.fail('a list edit needs at least one item', start);
}

export function readVariantSetName(scanner: Scanner): string {
  const start = scanner.at;
  const name = readString(scanner, "a variant set's name in quotes");
  return isVariantName(name) ? name : scanner.fail(`'${name}' is not a valid name for a variant set`, start);
}
