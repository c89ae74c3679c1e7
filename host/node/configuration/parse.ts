import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as z from 'zod/mini';
import { keyOffset, readText } from '../../../sandbox/build/json-text.ts';
import { describeJsonError, lineAt } from '../../../sandbox/run/json-errors.ts';
import { PERMISSIONS } from '../../../sandbox/run/manifest.ts';
import { suggest } from '../../../sandbox/run/spelling.ts';
import { InputError } from '../../usd/diagnostic.ts';
import type { ConfigurationFile } from './read.ts';
import { fileIdentifier } from '../file-source.ts';

type Section<Shape extends z.core.$ZodShape> = z.ZodMiniObject<
  { -readonly [Key in keyof Shape]: z.ZodMiniOptional<Shape[Key]> },
  z.core.$strict
>;

/** An object whose keys are all optional, and which says what a stray key may have been meant as. */
function section<Shape extends z.core.$ZodShape>(shape: Shape): Section<Shape> {
  const error: z.core.$ZodErrorMap = (issue) =>
    issue.code === 'unrecognized_keys'
      ? `there is no key "${issue.keys[0]}": ${suggest(issue.keys[0], Object.keys(shape))}`
      : 'expected an object';
  return z.partial(z.strictObject(shape, { error }));
}

const byName = <Value extends z.core.SomeType>(
  value: Value,
): z.ZodMiniRecord<z.ZodMiniString<string>, Value> => z.record(z.string(), value, 'expected an object');
const flag = z.boolean('expected true or false');
const number = z.number('expected a number');
const path = z.string('expected a path');
const amount = number.check(z.positive('expected a number above 0'));
const permission = z.enum(PERMISSIONS, { error: ({ input }) => suggest(String(input), PERMISSIONS) });
const setting = z.union([flag, number, z.string(), z.array(number)], 'expected a boolean, text, or numbers');

const SCHEMA = section({
  searchPaths: z.array(path, 'expected a list of folders'),
  prefixes: byName(path),
  plugins: byName(section({ enabled: flag, permissions: z.array(permission, 'expected a list') })),
  entries: byName(
    byName(section({ enabled: flag, order: number, priority: number, settings: byName(setting) })),
  ),
  budgets: section({
    callSeconds: amount,
    hangSeconds: amount,
    memoryMegabytes: amount,
    logLinesPerSecond: amount,
    noticesPerSecond: amount,
  }),
});

/** Folders in the file are relative to it. Throws an `InputError`. */
export function parseConfigurationFile(file: string): ConfigurationFile {
  const text = readText(file);
  if (text === undefined) {
    const cause = existsSync(file) ? 'it is not a readable file' : 'there is no such file';
    throw new InputError({ file, message: `cannot read the configuration: ${cause}` });
  }
  const result = SCHEMA.safeParse(parseJson(file, text));
  if (!result.success) {
    const [issue] = result.error.issues;
    const keys = [...issue.path, ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [])].map(String);
    const message = [issue.path.join('.'), issue.message].filter(Boolean).join(': ');
    throw new InputError({ file, line: lineAt(text, keyOffset(text, keys)), message });
  }
  const { searchPaths = [], prefixes = {} } = result.data;
  const anchored = (folder: string): string =>
    fileIdentifier(resolve(dirname(file), folder)) + (/[\\/]$/.test(folder) ? '/' : '');
  return {
    ...result.data,
    searchPaths: searchPaths.map(anchored),
    prefixes: Object.fromEntries(Object.entries(prefixes).map(([from, to]) => [from, anchored(to)])),
  };
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message, offset } = describeJsonError(error, text);
    throw new InputError({ file, line: lineAt(text, offset), message });
  }
}
