import { isNumberArray, type NumberArray, numbers, type Primvar } from 'footlight/plugin-api';

/** A primvar's numbers with its indices worked in, or `undefined` when it is not made of numbers. */
export function flatValues(primvar: Primvar | undefined): NumberArray | undefined {
  if (!primvar || !isNumberArray(primvar.value)) return undefined;
  const { value, indices, components } = primvar;
  if (!indices) return value;
  const flat = new Float64Array(indices.length * components);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < components; k++)
      flat[i * components + k] = value.at(indices.at(i) * components + k) || 0;
  }
  return numbers(flat);
}
