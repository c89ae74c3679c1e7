import type { Data } from 'footlight/plugin-api';
import { fieldToData } from '../../usd/data/to-data.ts';
import { AuthoringError } from '../../usd/data/to-value.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { parseValue } from '../../usd/formats/usda/read-usda.ts';
import { valueType } from '../../usd/layer/value-types.ts';

/**
 * Reads a value as usda writes it, or as people type it: text without quotes, an asset without `@`, a vector without
 * brackets. `None` gives null.
 */
export function dataFromText(text: string, typeName: string, subject: string): Data | null {
  const type = valueType(typeName);
  if (!type) throw new AuthoringError(`${subject}: "${typeName}" is not a USD type`);
  const trimmed = text.trim();
  if (trimmed === 'None') return null;
  const isText = !type.isArray && ['string', 'token', 'asset', 'pathExpression'].includes(type.scalar);
  if (isText && !/^["'@]/.test(trimmed)) return text;
  const isBareTuple = !type.isArray && type.size > 1 && !trimmed.startsWith('(');
  try {
    return fieldToData(parseValue(isBareTuple ? `(${trimmed})` : trimmed, typeName)) ?? null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new AuthoringError(`${subject} is of type ${typeName}: ${error.diagnostic.message}`);
  }
}
