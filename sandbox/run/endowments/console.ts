import type { Scope } from '../scope.ts';

const LEVELS = { debug: 'info', log: 'info', info: 'info', warn: 'warning', error: 'error' } as const;
/** Libraries call these, and nothing is lost when they do nothing. */
const SILENT = ['group', 'groupCollapsed', 'groupEnd', 'time', 'timeEnd', 'count', 'clear'];

/** The most lines a second that are shown. */
const MOST_SHOWN = 500;
const LONGEST_LINE = 4000;
const MOST_ITEMS = 50;

/** What a plugin wrote to its `console`. */
export interface LogLine {
  readonly plugin: string;
  readonly level: (typeof LEVELS)[keyof typeof LEVELS];
  readonly text: string;
}

/** A `console` that turns values into text itself, since the platform's would hand its own objects to them. */
export function createConsole(scope: Scope, linesPerSecond: number, log: (line: LogLine) => void): object {
  let secondEnds = 0;
  let lines = 0;

  const writer =
    (level: LogLine['level']) =>
    (...values: unknown[]): void => {
      const now = performance.now();
      if (now > secondEnds) [secondEnds, lines] = [now + 1000, 0];
      if (++lines > linesPerSecond) {
        throw scope.stop(
          `it logged more than ${linesPerSecond} lines in a second (budgets.logLinesPerSecond)`,
        );
      }
      if (lines > MOST_SHOWN) return;
      const text =
        lines === MOST_SHOWN ? '(more lines are left out)' : values.map((each) => show(each)).join(' ');
      log({ plugin: scope.name, level, text: text.slice(0, LONGEST_LINE) });
    };

  const [info, error] = [writer('info'), writer('error')];
  return {
    ...Object.fromEntries(SILENT.map((name) => [name, () => undefined])),
    ...Object.fromEntries(Object.entries(LEVELS).map(([name, level]) => [name, writer(level)])),
    dir: info,
    table: info,
    trace: info,
    assert: (holds: unknown, ...values: unknown[]) => void (holds || error('Assertion failed', ...values)),
  };
}

function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return depth === 0 ? value : JSON.stringify(value);
  if (typeof value === 'function') return '[function]';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error || value instanceof Date || value instanceof RegExp) return String(value);
  if (depth > 2) return '...';
  const isList = Symbol.iterator in value;
  const items: string[] = [];
  for (const item of isList ? (value as Iterable<unknown>) : Object.entries(value)) {
    const [key, member] = isList ? [undefined, item] : (item as [string, unknown]);
    if (items.length === MOST_ITEMS)
      return isList ? `[${items.join(', ')}, ...]` : `{ ${items.join(', ')}, ... }`;
    items.push(`${key === undefined ? '' : `${key}: `}${show(member, depth + 1)}`);
  }
  return isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
}
