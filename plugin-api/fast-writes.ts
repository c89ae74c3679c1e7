type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/**
 * A view of `array` for loops that fill it by index. After SES's lockdown, Node 20 writes the elements of a typed
 * array up to 200 times slower, unless the array has no prototype. So the view has no methods, and no `length`.
 */
export function fastWrites(array: NumberArray): Record<number, number> {
  return Object.setPrototypeOf(array.subarray(), null) as Record<number, number>;
}
