export type Test<T> = (subject: T) => boolean;

interface Operators {
  readonly not: string;
  /** Weakest first. The empty word joins operands that stand side by side. */
  readonly levels: readonly { readonly word: string; readonly combine: keyof typeof COMBINE }[];
}

const COMBINE = {
  or: <T>(tests: Test<T>[], subject: T): boolean => tests.some((test) => test(subject)),
  and: <T>(tests: Test<T>[], subject: T): boolean => tests.every((test) => test(subject)),
  andNot: <T>(tests: Test<T>[], subject: T): boolean => tests.every((test, i) => test(subject) === (i === 0)),
};

const MOST_NESTING = 100;

/** Parses operands that are joined by operators and parentheses. Undefined when they, or one of them, is malformed. */
export function parseLogic<T>(
  tokens: readonly string[],
  { not, levels }: Operators,
  compileOperand: (text: string) => Test<T> | undefined,
): Test<T> | undefined {
  let position = 0;
  const take = (word: string): boolean => tokens[position] === word && ++position > 0;
  const startsOperand = (token: string | undefined): boolean =>
    token !== undefined && token !== ')' && !levels.some(({ word }) => word === token);

  function parse(level: number, depth: number): Test<T> | undefined {
    if (level === levels.length) return parseOperand(depth);
    const { word, combine } = levels[level];
    const tests: Test<T>[] = [];
    do {
      const test = parse(level + 1, depth);
      if (!test) return undefined;
      tests.push(test);
    } while (word ? take(word) : startsOperand(tokens[position]));
    return tests.length === 1 ? tests[0] : (subject) => COMBINE[combine](tests, subject);
  }

  function parseOperand(depth: number): Test<T> | undefined {
    if (depth > MOST_NESTING || !startsOperand(tokens[position])) return undefined;
    if (take(not)) {
      const test = parseOperand(depth + 1);
      return test && ((subject) => !test(subject));
    }
    if (!take('(')) return compileOperand(tokens[position++]);
    const test = parse(0, depth + 1);
    return take(')') ? test : undefined;
  }

  const test = parse(0, 0);
  return position === tokens.length ? test : undefined;
}
