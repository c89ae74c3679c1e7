import { absolutePath } from './path-syntax.ts';

/**
 * An operand of a path expression: a pattern such as `/World//Lamp*{kind:component}`, or a reference to another
 * expression, such as `%/Lights:keys` or `%_`.
 */
export const OPERAND = String.raw`(?:\{(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^}"'])*\}|\[[^\]]*\]|[^\s()~+&\-{[])+`;

/** The reference to the next weaker opinion. */
const WEAKER = '%_';
const NOTHING = '~//';

/** The whole names at the start of a pattern, before any wildcard, predicate or `//`. */
const LITERAL_PREFIX = /^\/?(?:(?:\.\.|[^/.*?[{]+)(?:\/(?!\/)|(?=\/\/|\.|$)))*/;

/** Makes the paths in an expression absolute from the prim at `owner`, and passes each through `map`. */
export function mapPathExpression(
  text: string,
  owner: string,
  map: (path: string) => string | undefined,
): string {
  return text.replace(new RegExp(OPERAND, 'g'), (operand) => {
    if (operand.startsWith('//') || operand === WEAKER) return operand;
    if (operand.startsWith('%')) {
      const colon = operand.indexOf(':');
      const path = colon > 1 && map(absolutePath(operand.slice(1, colon), owner) ?? '/');
      return colon <= 1 ? operand : path ? `%${path}${operand.slice(colon)}` : NOTHING;
    }
    const pattern = operand.replace(/^\.(?:\/(?!\/)|(?=\/\/|$))/, '');
    const prefix = LITERAL_PREFIX.exec(pattern)?.[0] ?? '';
    const rest = pattern.slice(prefix.length);
    const path = map(absolutePath(prefix.replace(/(?<=.)\/$/, ''), owner) ?? '/');
    if (!path) return NOTHING;
    return /^[^/.]/.test(rest) && path !== '/' ? `${path}/${rest}` : path + rest;
  });
}

/** Puts the weaker opinion where the stronger one refers to it. */
export function composeOverWeaker(stronger: string, weaker: string): string {
  const replacement = weaker.trim() ? `(${weaker})` : NOTHING;
  if (stronger.trim() === WEAKER) return weaker;
  return stronger.replace(new RegExp(OPERAND, 'g'), (operand) =>
    operand === WEAKER ? replacement : operand,
  );
}
