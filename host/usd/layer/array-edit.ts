import { ARRAY_OF, isNumeric, type ValueType } from './value-types.ts';
import { Deferred, type Value } from './values.ts';

/** The place after an array's last element. Other negative indices count from the end. */
export const END_INDEX = -(2 ** 63);

/** `literal` is an index into the edit's own elements; `from` and `index` are into the array as it is by then. */
export type ArrayEditStep =
  | {
      readonly op: 'write' | 'insert';
      readonly index: number;
      readonly literal?: number;
      readonly from?: number;
    }
  | { readonly op: 'erase'; readonly index: number }
  | { readonly op: 'minsize' | 'resize' | 'maxsize'; readonly size: number; readonly literal?: number };

/**
 * An opinion that changes a weaker one's array: `edit [append 1; erase [0]]` in usda. Forced, it gives what it
 * makes of an empty array.
 */
export class ArrayEdit extends Deferred<Value> {
  constructor(
    readonly type: ValueType,
    /** An array of `type`. */
    readonly literals: Value,
    readonly steps: readonly ArrayEditStep[],
  ) {
    super(() => this.applyTo([]));
  }

  /** A step whose index is out of range does nothing. */
  applyTo(weaker: Value): Value {
    const { scalar, size } = this.type;
    const literals = elementsOf(this.literals, size);
    const elements = elementsOf(weaker, size);
    for (const step of this.steps) {
      const place = (index: number): number => (index < 0 ? index + elements.length : index);
      if ('size' in step) {
        const fill = literals[step.literal ?? -1] ?? Array<unknown>(size).fill(zeroOf(this.type));
        if (step.op !== 'minsize') elements.splice(step.size);
        while (step.op !== 'maxsize' && elements.length < step.size) elements.push(fill);
        continue;
      }
      const index = step.index === END_INDEX ? elements.length : place(step.index);
      if (index < 0 || index > elements.length - (step.op === 'insert' ? 0 : 1)) continue;
      if (step.op === 'erase') {
        elements.splice(index, 1);
      } else {
        const element = step.from === undefined ? literals[step.literal ?? -1] : elements[place(step.from)];
        if (element) elements.splice(index, step.op === 'write' ? 1 : 0, element);
      }
    }
    return arrayOf(elements.flat(), scalar);
  }
}

/** The array value that has these components. */
export function arrayOf(components: readonly unknown[], scalar: ValueType['scalar']): Value {
  return isNumeric(scalar)
    ? new ARRAY_OF[scalar as 'double'](components as number[])
    : (components as string[]);
}

function elementsOf(array: Value, size: number): unknown[][] {
  const components = Array.from(array as ArrayLike<unknown>);
  return Array.from({ length: components.length / size }, (_, i) =>
    components.slice(i * size, (i + 1) * size),
  );
}

function zeroOf({ scalar }: ValueType): unknown {
  if (scalar === 'int64' || scalar === 'uint64') return 0n;
  if (scalar === 'asset') return { assetPath: '' };
  return isNumeric(scalar) ? 0 : '';
}
