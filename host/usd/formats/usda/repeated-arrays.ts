import type { Value } from '../../layer/values.ts';
import { readValue } from './read-value.ts';
import type { Scanner } from './scanner.ts';

interface Occurrence {
  readonly typeName: string;
  readonly start: number;
  readonly end: number;
  readonly value: Value;
}

/** The last array of each attribute name, for each text that is being read. */
const occurrences = new WeakMap<Scanner, Map<string, Occurrence>>();

/**
 * Prim after prim often spells an attribute's array alike, as meshes of one topology do. Such arrays are parsed
 * once and shared, which saves memory, and lets whoever compares by identity see that they are the same.
 */
export function readRepeatedArray(scanner: Scanner, name: string, typeName: string): Value {
  const { bytes, at: start, line } = scanner;
  let byName = occurrences.get(scanner);
  if (!byName) occurrences.set(scanner, (byName = new Map<string, Occurrence>()));
  const last = byName.get(name);
  if (last?.typeName === typeName) {
    const length = last.end - last.start;
    let same = 0;
    while (same < length && bytes[start + same] === bytes[last.start + same]) same++;
    if (same === length) {
      scanner.moveTo(start + length);
      return last.value;
    }
  }
  const value = readValue(scanner, typeName);
  if (scanner.line === line) byName.set(name, { typeName, start, end: scanner.tokenEnd, value });
  return value;
}
