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

/** What `JSON.parse` threw, on one line, and where in the text. */
export function describeJsonError(error: unknown, text: string): { message: string; offset: number } {
  const { message } = error as SyntaxError;
  // V8 gives either a position, or an excerpt that reaches ten characters either side of the fault.
  const position = / at position (\d+)/.exec(message)?.[1];
  const [, cut, excerpt] = /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  const near = excerpt === undefined ? text.trimEnd().length : text.indexOf(excerpt) + (cut ? 10 : 0);
  const cause = message.replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, '');
  return { message: `it is not valid JSON: ${cause}`, offset: position ? Number(position) : near };
}

/** Where the last of these nested keys stands, or the last one that is there. */
export function keyOffset(text: string, keys: readonly string[]): number {
  const found = [...text.matchAll(/"([^"]*)"\s*:/g)];
  return keys.reduce(
    (from, key) => found.find(({ 1: name, index }) => index > from && name === key)?.index ?? from,
    0,
  );
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
