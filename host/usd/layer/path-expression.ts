import { absolutePath } from './path-syntax.ts';

const PREDICATE = String.raw`\{(?:"[^"]*"|'[^']*'|[^}])*\}`;
/** What stands between operators: a pattern such as `../Set//Lamp*{isa:Light}`, or a reference such as `%../Set:lights`. */
const OPERAND = new RegExp(String.raw`(?:${PREDICATE}|\[[^\]]*\]|[^\s()~+&\-{[])+`, 'g');

/** Makes the relative patterns of a path expression absolute, as seen from the prim at `anchor`. */
export function anchorPathExpression(expression: string, anchor: string): string {
  return expression.replace(OPERAND, (operand) => {
    if (/^(?:\/|%[/_:])/.test(operand)) return operand;
    const [, mark, dots = '.', rest] = /^(%?)(\.\.(?:\/\.\.)*|\.)?(.*)$/s.exec(operand) as RegExpExecArray;
    const base = absolutePath(dots, anchor);
    if (base === undefined) return operand;
    const tail = /^(?:[/:]|$)/.test(rest) ? rest : `/${rest}`;
    return mark + (base === '/' && tail.startsWith('/') ? '' : base) + tail;
  });
}
