/** `edit [append 1; write [0] to [-1]; resize 4 fill 0]`, read and written. */

import { ArrayEdit, type ArrayEditStep, arrayOf, END_INDEX } from '../../layer/array-edit.ts';
import type { ValueType } from '../../layer/value-types.ts';
import { LIMITS } from '../../limits.ts';
import * as Char from './characters.ts';
import { readNumber } from './read-numbers.ts';
import { readValue } from './read-value.ts';
import type { Scanner } from './scanner.ts';
import { formatElement } from './write-value.ts';

const VERBS = ['write', 'insert', 'prepend', 'append', 'erase', 'minsize', 'resize', 'maxsize'] as const;

/** The word `edit` is already taken. */
export function readArrayEdit(scanner: Scanner, type: ValueType): ArrayEdit {
  if (!type.isArray) scanner.fail(`only an array can be edited, not a ${type.name}`);
  const literals: unknown[] = [];

  function readInteger(): number {
    const start = scanner.at;
    const number = readNumber(scanner);
    return Number.isSafeInteger(number) ? number : scanner.expected('a whole number', start);
  }

  function readIndex(): number {
    scanner.expect(Char.OPEN_BRACKET, 'before an index');
    const index = readInteger();
    scanner.expect(Char.CLOSE_BRACKET, 'after an index');
    return index;
  }

  function readLiteral(): { literal: number } {
    return { literal: literals.push(readValue(scanner, type.name.slice(0, -2))) - 1 };
  }

  function readStep(): ArrayEditStep {
    const op = scanner.choice(VERBS);
    if (op === 'erase') return { op, index: readIndex() };
    if (op === 'minsize' || op === 'resize' || op === 'maxsize') {
      const start = scanner.at;
      const size = readInteger();
      if (size < 0 || size > LIMITS.editedLength)
        scanner.expected(`a size from 0 to ${LIMITS.editedLength}`, start);
      return { op, size, ...(op !== 'maxsize' && scanner.takeWord('fill') && readLiteral()) };
    }
    const source = scanner.peek() === Char.OPEN_BRACKET ? { from: readIndex() } : readLiteral();
    if (op === 'prepend' || op === 'append')
      return { op: 'insert', index: op === 'append' ? END_INDEX : 0, ...source };
    scanner.choice([op === 'write' ? 'to' : 'at']);
    return { op, index: readIndex(), ...source };
  }

  const steps: ArrayEditStep[] = [];
  scanner.statements(Char.OPEN_BRACKET, Char.CLOSE_BRACKET, 'array edit', () => steps.push(readStep()));
  return new ArrayEdit(type, arrayOf(literals.flat(), type.scalar), steps);
}

export function formatArrayEdit({ type, literals, steps }: ArrayEdit): string {
  const formatLiteral = (index = 0): string => formatElement(literals as number[], index * type.size, type);

  function formatStep(step: ArrayEditStep): string {
    if ('size' in step) {
      return `${step.op} ${step.size}${step.literal === undefined ? '' : ` fill ${formatLiteral(step.literal)}`}`;
    }
    if (step.op === 'erase') return `erase [${step.index}]`;
    const source = step.from === undefined ? formatLiteral(step.literal) : `[${step.from}]`;
    if (step.op === 'write') return `write ${source} to [${step.index}]`;
    if (step.index === END_INDEX) return `append ${source}`;
    return step.index === 0 ? `prepend ${source}` : `insert ${source} at [${step.index}]`;
  }

  return `edit [${steps.map(formatStep).join('; ')}]`;
}
