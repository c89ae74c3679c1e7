import type { Entry, Query } from 'footlight/plugin-api';
import * as z from 'zod';

/** What sets one extension point apart. Ordering, shadowing and queries are the same for all. */
export interface RegistryKind<T extends Entry> {
  /** As on the `host` object: `filters`. */
  readonly name: string;
  /** One entry, for messages: `filter`. */
  readonly noun: string;
  /** The keys that its entries have besides those of `Entry`. Those that are not functions show in queries. */
  readonly keys: z.ZodRawShape;
  /** A key by which entries are sorted before the rule applies, such as a filter's category. */
  readonly groups?: {
    readonly key: keyof T & string;
    readonly order: readonly string[];
    readonly default: string;
  };
  /** An entry's priority, where the kind has another way of stating it. */
  priorityOf?(entry: T): number | undefined;
  /** Why an entry does not match the kind's own part of a query, as a sentence. */
  mismatch?(entry: T, query: Query): string | undefined;
}

/** For a key that holds a function. The registry guards it. */
export const hook = z.custom<(...args: never[]) => unknown>(
  (value) => typeof value === 'function',
  'expected a function',
);

const COMMON_KEYS = {
  name: z.string().min(1),
  label: z.string().optional(),
  description: z.string().optional(),
  tags: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
  order: z.number().optional(),
  priority: z.number().optional(),
};

/** A function that checks a plugin's entry and returns a copy. It throws a `TypeError` that names each fault. */
export function entryParser<T extends Entry>(kind: RegistryKind<T>): (entry: unknown) => T {
  const keys = { ...COMMON_KEYS, ...kind.keys };
  const schema = z.strictObject(keys);
  return (entry) => {
    const result = schema.safeParse(entry, { jitless: true });
    if (result.success) return result.data as T;
    const faults = result.error.issues.map((issue) =>
      issue.code === 'unrecognized_keys' && issue.path.length === 0
        ? `it has no key "${issue.keys[0]}"; the keys are ${Object.keys(keys).join(', ')}`
        : `${issue.path.join('.') || 'the entry'}: ${issue.message.replace('Invalid input: ', '')}`,
    );
    const name = (entry as Partial<Entry> | undefined)?.name;
    const subject = typeof name === 'string' ? `${kind.noun} "${name}"` : `this ${kind.noun}`;
    throw new TypeError(`cannot register ${subject}: ${faults.join('; ')}`);
  };
}
