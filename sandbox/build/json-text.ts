/** JSON files that people write by hand. */

import { readFileSync } from 'node:fs';

/** A text file as editors save it: UTF-8 or UTF-16, with or without a byte order mark. Undefined if unreadable. */
export function readText(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Where the last of these nested keys stands, or the last one that is there. */
export function keyOffset(text: string, keys: readonly string[]): number {
  const found = [...text.matchAll(/"([^"]*)"\s*:/g)];
  return keys.reduce(
    (from, key) => found.find(({ 1: name, index }) => index > from && name === key)?.index ?? from,
    0,
  );
}
