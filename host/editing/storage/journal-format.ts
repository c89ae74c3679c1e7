/** A journal is lines of JSON. Each is a list of changes, in which what JSON lacks is written as `{ $: KIND, of }`. */

import { ARRAY_OF } from '../../usd/layer/value-types.ts';
import { BLOCK, Deferred } from '../../usd/layer/values.ts';
import type { Change } from '../stack/node-stack.ts';

export const JOURNAL_HEADER = '{"footlightJournal":1}';

const ARRAYS = new Map(Object.values(ARRAY_OF).map((kind) => [kind.name, kind]));

function encode(_key: string, given: unknown): unknown {
  const value: unknown = given instanceof Deferred ? given.value : given;
  if (value === BLOCK) return { $: 'None' };
  if (typeof value === 'bigint') return { $: 'bigint', of: String(value) };
  if (Object.is(value, -0)) return { $: 'number', of: '-0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', of: String(value) };
  if (value instanceof Map) return { $: 'Map', of: [...value] };
  if (!ArrayBuffer.isView(value)) return value;
  const [name] = [...ARRAYS].find(([, kind]) => value instanceof kind) ?? [];
  return { $: name, of: Array.from(value as Float64Array) };
}

function decode(_key: string, value: { $?: string; of: never } | null): unknown {
  const Kind = ARRAYS.get(value?.$ ?? '');
  if (value && Kind) return new Kind(value.of);
  switch (value?.$) {
    case 'None':
      return BLOCK;
    case 'bigint':
      return BigInt(value.of);
    case 'number':
      return Number(value.of);
    case 'Map':
      return new Map(value.of);
    default:
      return value;
  }
}

export function journalLine(changes: readonly Change[]): string {
  return `${JSON.stringify(changes, encode)}\n`;
}

/** The whole lines of a journal: one that a crash cut short was never acknowledged. */
export function readJournal(text: string): Change[][] {
  const [header, ...lines] = text.split('\n').slice(0, -1);
  const commits: Change[][] = [];
  try {
    for (const line of header === JOURNAL_HEADER ? lines : [])
      commits.push(JSON.parse(line, decode) as Change[]);
  } catch (error) {
    // What follows a damaged line builds on it, so only what came before is of use.
    if (!(error instanceof SyntaxError)) throw error;
  }
  return commits;
}
