/** The metadata that composition reads. `anchor` is the path of the prim that holds it. */

import type { Reference, Relocate, SubLayer } from '../../layer/fields.ts';
import { isVariantName, namesPrim } from '../../layer/path-syntax.ts';
import type { Dictionary } from '../../layer/values.ts';
import * as Char from './characters.ts';
import { readScenePath } from './read-lists.ts';
import { readAssetPath, readPath, readString } from './read-literals.ts';
import { readNumber } from './read-numbers.ts';
import { readDictionary } from './read-value.ts';
import type { Scanner } from './scanner.ts';

interface ArcOptions {
  offset: number;
  scale: number;
  customData?: Dictionary;
}

/** Reads the `(offset = 1; scale = 2)` that may follow an arc. */
function readArcOptions(scanner: Scanner, mayHaveCustomData: boolean): ArcOptions {
  const options: ArcOptions = { offset: 0, scale: 1 };
  if (scanner.peek() !== Char.OPEN_PAREN) return options;
  scanner.statements(Char.OPEN_PAREN, Char.CLOSE_PAREN, 'layer offset', () => {
    const start = scanner.at;
    const key = scanner.word();
    const isCustomData = key === 'customData' && mayHaveCustomData;
    if (key !== 'offset' && key !== 'scale' && !isCustomData) scanner.expected("'offset' or 'scale'", start);
    scanner.expect(Char.EQUALS, `after '${key}'`);
    if (key === 'offset' || key === 'scale') options[key] = readNumber(scanner);
    else options.customData = readDictionary(scanner);
  });
  return options;
}

export function readSubLayer(scanner: Scanner): SubLayer {
  return { assetPath: readAssetPath(scanner), ...readArcOptions(scanner, false) };
}

export function readReference(scanner: Scanner, arc: 'reference' | 'payload'): Reference {
  const isInternal = scanner.peek() === Char.OPEN_ANGLE;
  let start = scanner.at;
  const assetPath = isInternal ? '' : readAssetPath(scanner);
  if (!isInternal && !assetPath)
    scanner.fail(`a ${arc} within the layer is written </Prim>, with no @@`, start);
  start = scanner.at;
  const primPath = scanner.peek() === Char.OPEN_ANGLE ? readPath(scanner) : '';
  if (primPath && !(primPath.startsWith('/') && namesPrim(primPath))) {
    scanner.fail(
      `a ${arc} needs the absolute path of a prim, with no variant selection, not <${primPath}>`,
      start,
    );
  }
  return { assetPath, primPath, ...readArcOptions(scanner, arc === 'reference') };
}

export function readPrimPath(scanner: Scanner, anchor: string): string {
  const start = scanner.at;
  const path = readScenePath(scanner, anchor);
  return namesPrim(path) ? path : scanner.fail(`<${path}> is not the path of a prim`, start);
}

export function readRelocates(scanner: Scanner, anchor: string): Relocate[] {
  const relocates: Relocate[] = [];
  scanner.list(Char.OPEN_BRACE, Char.CLOSE_BRACE, 'relocates', () => {
    const source = readPrimPath(scanner, anchor);
    scanner.expect(Char.COLON, 'between the source and the target');
    const isRemoved = scanner.bytes[scanner.at + 1] === Char.CLOSE_ANGLE;
    relocates.push([source, isRemoved ? readPath(scanner) : readPrimPath(scanner, anchor)]);
  });
  return relocates;
}

export function readVariantSelection(scanner: Scanner): Map<string, string> {
  const start = scanner.at;
  const selection = new Map<string, string>();
  for (const [set, { type, value }] of readDictionary(scanner)) {
    if (type !== 'string' || typeof value !== 'string')
      scanner.fail(`the selection of '${set}' must be a string`, start);
    const isExpression = value.length > 1 && value.startsWith('`') && value.endsWith('`');
    if (!isExpression && !isVariantName(value)) scanner.fail(`'${value}' is not a valid variant name`, start);
    selection.set(set, value);
  }
  return selection;
}

/** Reads `{ "from": "to" }`. */
export function readSubstitutions(scanner: Scanner): Dictionary {
  const substitutions = new Map<string, { type: string; value: string }>();
  scanner.list(Char.OPEN_BRACE, Char.CLOSE_BRACE, 'substitutions', () => {
    const key = readString(scanner);
    scanner.expect(Char.COLON);
    substitutions.set(key, { type: 'string', value: readString(scanner) });
  });
  return substitutions;
}
