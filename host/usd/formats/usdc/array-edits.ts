/**
 * An array edit is stored as its literals and its instructions. Those are 64-bit integers: an opcode in the top
 * byte with a count of repeats below it, and then the arguments of each repeat.
 */

import { ArrayEdit, type ArrayEditStep, arrayOf } from '../../layer/array-edit.ts';
import { type ValueType, valueType } from '../../layer/value-types.ts';
import { LIMITS } from '../../limits.ts';
import type { Crate } from './crate.ts';
import { type Rep, repPayload } from './crate-format.ts';
import { readValue, repValueType } from './read-values.ts';

type Argument = 'literal' | 'from' | 'index' | 'size';

/** By opcode. */
const INSTRUCTIONS: readonly (readonly [ArrayEditStep['op'], ...Argument[]])[] = [
  ['write', 'literal', 'index'],
  ['write', 'from', 'index'],
  ['insert', 'literal', 'index'],
  ['insert', 'from', 'index'],
  ['erase', 'index'],
  ['minsize', 'size'],
  ['minsize', 'size', 'literal'],
  ['resize', 'size'],
  ['resize', 'size', 'literal'],
  ['maxsize', 'size'],
];

export const INSTRUCTIONS_TYPE = valueType('int64[]') as ValueType;

export function readArrayEdit(crate: Crate, rep: Rep, type: ValueType): ArrayEdit {
  const start = repPayload(rep);
  if (start === 0) return new ArrayEdit(type, arrayOf([], type.scalar), []);
  const fail = (): never => crate.fail('this array edit is damaged', start);
  const [literalsRep, wordsRep] = [crate.seek(start).rep(), crate.rep()];
  if (repValueType(literalsRep)?.name !== type.plainName || repValueType(wordsRep) !== INSTRUCTIONS_TYPE)
    fail();
  const literals = readValue(crate, literalsRep, type);
  const words = readValue(crate, wordsRep, INSTRUCTIONS_TYPE) as BigInt64Array;
  const most = { literal: (literals as unknown[]).length / type.size - 1, size: LIMITS.editedLength };

  const steps: ArrayEditStep[] = [];
  for (let at = 0; at < words.length;) {
    const [op, ...names] = INSTRUCTIONS[Number(words[at] >> 56n)] ?? fail();
    for (let repeats = BigInt.asUintN(56, words[at++]); repeats > 0; repeats--) {
      const entries = names.map((name) => {
        const value = Number(words[at++] ?? fail());
        return [
          name,
          (name === 'literal' || name === 'size') && (value < 0 || value > most[name]) ? fail() : value,
        ];
      });
      steps.push({ op, ...Object.fromEntries(entries) } as ArrayEditStep);
    }
  }
  return new ArrayEdit(type, literals, steps);
}

export function instructionsOf({ steps }: ArrayEdit): BigInt64Array {
  return new BigInt64Array(
    steps.flatMap((step) => {
      const values: Partial<Record<Argument, number>> = step;
      const opcode = INSTRUCTIONS.findLastIndex(
        ([op, ...names]) => op === step.op && names.every((name) => values[name] !== undefined),
      );
      const [, ...names] = INSTRUCTIONS[opcode];
      return [(BigInt(opcode) << 56n) | 1n, ...names.map((name) => BigInt(values[name] ?? 0))];
    }),
  );
}
