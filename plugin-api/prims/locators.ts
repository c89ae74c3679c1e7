import { type Data, isRecord, recordOf } from './data.ts';

/** Where data lies in a prim: names joined by `/`, such as `primvars/points/value`. Empty means the whole prim. */
export type Locator = string;

/** Whether `locator` is `outer` or lies beneath it. */
export function isWithin(locator: Locator, outer: Locator): boolean {
  if (outer === '') return true;
  return locator.startsWith(outer) && (locator.length === outer.length || locator[outer.length] === '/');
}

/** Whether the `dirty` locators of a notice concern the data at `locator`: they cover it, or lie beneath it. */
export function isDirty(dirty: Iterable<Locator>, locator: Locator): boolean {
  for (const each of dirty) {
    if (isWithin(locator, each) || isWithin(each, locator)) return true;
  }
  return false;
}

/** The first name of a locator, and the rest. */
export function splitLocator(locator: Locator): [name: string, rest: Locator] {
  const slash = locator.indexOf('/');
  return slash < 0 ? [locator, ''] : [locator.slice(0, slash), locator.slice(slash + 1)];
}

/** The part of `locator` that lies beneath `outer`. */
export function relativeLocator(locator: Locator, outer: Locator): Locator {
  return outer === '' ? locator : locator.slice(outer.length + 1);
}

export function dataAt(data: Data | undefined, locator: Locator): Data | undefined {
  if (locator === '') return data;
  const [name, rest] = splitLocator(locator);
  return isRecord(data) && Object.hasOwn(data, name) ? dataAt(data[name], rest) : undefined;
}

export function namesIn(data: Data | undefined): readonly string[] {
  return isRecord(data) ? Object.keys(data).filter((name) => data[name] !== undefined) : [];
}

/** A copy of `data` that has `value` at `locator`. */
export function replaceData(
  data: Data | undefined,
  locator: Locator,
  value: Data | undefined,
): Data | undefined {
  if (locator === '') return value;
  if (value === undefined && !isRecord(data)) return data;
  const [name, rest] = splitLocator(locator);
  const entries = new Map(isRecord(data) ? Object.entries(data) : []);
  entries.set(name, replaceData(entries.get(name), rest, value));
  return recordOf([...entries]);
}
