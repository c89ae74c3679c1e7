import type { ListOp } from '../../layer/fields.ts';
import { absolutePath } from '../../layer/path-syntax.ts';
import * as Char from './characters.ts';
import { LIST_KEYWORDS, type ListPart } from './keywords.ts';
import { readPath } from './read-literals.ts';
import { readItems } from './read-value.ts';
import type { Scanner } from './scanner.ts';

/** Takes `prepend` or its like, if that is the next word. */
export function readListPart(scanner: Scanner): ListPart {
  const part = LIST_KEYWORDS.get(scanner.peekWord());
  if (part) scanner.word();
  return part ?? 'explicit';
}

/** As in OpenUSD, an explicit list and edits to a list each discard the other. */
export function withListPart<T>(list: ListOp<T> | undefined, part: ListPart, items: readonly T[]): ListOp<T> {
  return part === 'explicit' || !list || list.explicit ? { [part]: items } : { ...list, [part]: items };
}

function readOneOrMany<T>(scanner: Scanner, readItem: (scanner: Scanner) => T): T[] {
  return scanner.peek() === Char.OPEN_BRACKET ? readItems(scanner, readItem) : [readItem(scanner)];
}

/** Reads one name, or several in brackets. */
export function readNames(scanner: Scanner, readName: (scanner: Scanner) => string): string[] {
  const start = scanner.at;
  const names = readOneOrMany(scanner, readName);
  return names.length > 0 ? names : scanner.fail('this list needs at least one name', start);
}

/** Reads the arcs or targets of one statement. Only an explicit list may be empty. */
export function readListItems<T>(scanner: Scanner, part: ListPart, readItem: (scanner: Scanner) => T): T[] {
  const start = scanner.at;
  const items = scanner.takeWord('None') ? [] : readOneOrMany(scanner, readItem);
  if (items.length === 0 && part !== 'explicit') {
    scanner.fail('a list edit needs at least one item: only a whole list can be None or empty', start);
  }
  return areDistinct(items) ? items : scanner.fail('this list holds the same item twice', start);
}

export function areDistinct(items: readonly unknown[]): boolean {
  if (items.length < 2) return true;
  const keys = items.map((item) => (typeof item === 'object' ? JSON.stringify(item, comparable) : item));
  return new Set(keys).size === items.length;
}

function comparable(_key: string, value: unknown): unknown {
  if (value instanceof Map) return [...value];
  return typeof value === 'bigint' ? String(value) : value;
}

/** Reads a path without variant selections, and makes it absolute as seen from the prim at `anchor`. */
export function readScenePath(scanner: Scanner, anchor: string): string {
  const start = scanner.at;
  const path = readPath(scanner);
  if (path === '') scanner.fail('this path cannot be empty', start);
  if (path.includes('{')) scanner.fail(`<${path}> cannot hold a variant selection here`, start);
  return absolutePath(path, anchor) ?? scanner.fail(`<${path}> climbs above the root from ${anchor}`, start);
}
