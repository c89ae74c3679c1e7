import { ArrayEdit } from '../../host/usd/layer/array-edit.ts';
import { Deferred } from '../../host/usd/layer/values.ts';

/**
 * A spec as plain data to compare, with its values decoded, and without what depends on the format: line numbers,
 * the order of metadata, and properties that are absent or false.
 */
export function contentsOf(value: unknown, key = ''): unknown {
  if (value instanceof ArrayEdit) return { literals: value.literals, steps: value.steps };
  if (value instanceof Deferred) return contentsOf(value.value);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => contentsOf(item));
  if (value instanceof Map) {
    const entries = [...value].map(([name, item]) => [name, contentsOf(item)]);
    return key === 'children' || key === 'properties' ? entries : Object.fromEntries(entries);
  }
  const present = Object.entries(value).filter(
    ([name, item]) => name !== 'line' && item !== undefined && item !== false,
  );
  return Object.fromEntries(present.map(([name, item]) => [name, contentsOf(item, name)]));
}
