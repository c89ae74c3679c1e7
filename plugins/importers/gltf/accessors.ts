import type { Accessor } from '@gltf-transform/core';

/** An accessor's elements as floats, laid flat. Normalized integers become what they stand for. */
export function floatsOf(accessor: Accessor): ArrayLike<number> {
  const array = accessor.getArray() ?? [];
  if (!accessor.getNormalized() || array instanceof Float32Array) return array;
  const isSigned = array instanceof Int8Array || array instanceof Int16Array;
  const greatest = 2 ** (8 * accessor.getComponentSize() - Number(isSigned)) - 1;
  return Float32Array.from(array as ArrayLike<number>, (value) => Math.max(value / greatest, -1));
}

/** glTF puts a quaternion's real part last, and USD first. */
export function realPartFirst(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, i) => values[i % 4 === 0 ? i + 3 : i - 1]);
}
