/** Whether the lists of a piece of geometry fit each other. Each check throws a `TypeError` that says how they do not. */

import type { GeometryValues, NumberArray, PolymeshAttributes } from 'footlight/plugin-api';
import { survey } from './bulk-attributes.ts';

type Interpolation = GeometryValues['interpolation'];

/** How many values each interpolation takes. Where two take as many, the earlier is assumed. */
export type Counts = { readonly [Name in Interpolation]?: number };

export interface GivenValues {
  readonly values: NumberArray;
  readonly indices?: NumberArray;
  readonly interpolation?: Interpolation;
}

const EACH: Record<Interpolation, string> = {
  vertex: 'one for each point',
  faceVarying: 'one for each corner',
  uniform: 'one for each face or curve',
  constant: 'one for all',
};

export function checkIndices(name: string, indices: NumberArray, count: number, what: string): void {
  const { greatest } = survey(indices);
  if (greatest >= count)
    throw new TypeError(`${name}: ${greatest} is out of range, since there are ${count} ${what}`);
}

/** For the numbers of points in each face or curve, which together use up `total`. */
export function checkCounts(
  name: string,
  counts: NumberArray,
  fewest: number,
  total: number,
  what: string,
): void {
  const { least, sum } = survey(counts);
  if (least < fewest) throw new TypeError(`${name}: each must be at least ${fewest}, and one is ${least}`);
  if (sum !== total) throw new TypeError(`${name}: they add up to ${sum}, but there are ${total} ${what}`);
}

export function checkSubsets(subsets: NonNullable<PolymeshAttributes['subsets']>, faceCount: number): void {
  const hasMaterial = new Uint8Array(faceCount);
  for (const [index, { faces, material }] of subsets.entries()) {
    checkIndices(`subsets.${index}.faces`, faces, faceCount, 'faces');
    for (let i = 0; material !== undefined && i < faces.length; i++) {
      if (hasMaterial[faces.at(i)]++)
        throw new TypeError(`subsets.${index}.faces: face ${faces.at(i)} has two materials`);
    }
  }
}

/** The same values, with the interpolation that their number implies. */
export function withInterpolation(
  name: string,
  given: GivenValues,
  size: number,
  counts: Counts,
): GeometryValues {
  const { values, indices, interpolation: stated } = given;
  if (indices) checkIndices(`${name}.indices`, indices, values.length / size, 'values');
  const count = indices?.length ?? values.length / size;
  const all = Object.entries(counts) as [Interpolation, number][];
  const [interpolation] = all.find(([each, needed]) => needed === count && each === (stated ?? each)) ?? [];
  if (interpolation) return { values, indices, interpolation };
  const allowed = stated && stated in counts ? all.filter(([each]) => each === stated) : all;
  const expected = allowed.map(([each, needed]) => `${needed} (${EACH[each]})`).join(' or ');
  throw new TypeError(
    `${name}: there are ${count} ${indices ? 'indices' : 'values'}, and there must be ${expected}`,
  );
}
