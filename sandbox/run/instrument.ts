import { type AnyNode, type CallExpression, type Node, parse } from 'acorn';
import { simple as walk } from 'acorn-walk';
import MagicString from 'magic-string';
import type { Bundle } from './packages.ts';

const PROMISE_METHODS = ['then', 'catch', 'finally'];

/**
 * What SES refuses even in a string or a comment. Each match is one character, whose escape means the same in an
 * identifier, a string and a regular expression. Operators are safe, since esbuild prints them with spaces.
 */
const REFUSED_TEXT = /(?<=\bi)m(?=port\s*[(/])|(?<=\be)v(?=al\s*\()|(?<=--)>|(?<=<!-)-/g;

/**
 * Makes a bundle of a CommonJS script that has no `await` and no template literals. Every loop turn and function call
 * burns fuel, and asks the host for more; promise callbacks go through the host, which runs them as the plugin.
 */
export function instrument(script: string, sourceMap: string): Bundle {
  // The plugin's own code must not be able to name these.
  let prefix = '$guard';
  while (script.includes(prefix)) prefix += Math.floor(Math.random() * 10);
  const [fuel, refuel, continuation] = ['Fuel', 'Refuel', 'Continuation'].map((name) => prefix + name);
  const burn = `--${fuel} < 0 && (${fuel} = ${refuel}())`;

  const text = new MagicString(script);
  for (const { 0: character, index } of script.matchAll(REFUSED_TEXT)) {
    text.update(index, index + 1, `\\u00${character.charCodeAt(0).toString(16)}`);
  }

  // The walk meets inner nodes first, so what is added later has to end up outside.
  const surround = ({ start, end }: Node, before: string, after: string): void =>
    void text.prependRight(start, before).appendLeft(end, after);
  const guardBlock = ({ start }: Node): void => void text.prependRight(start + 1, `${burn};`);
  const guardLoop = ({ body }: { body: AnyNode }): void =>
    body.type === 'BlockStatement' ? guardBlock(body) : surround(body, `{${burn};`, '}');

  walk(parse(script, { ecmaVersion: 'latest' }), {
    ForStatement: guardLoop,
    ForInStatement: guardLoop,
    ForOfStatement: guardLoop,
    WhileStatement: guardLoop,
    DoWhileStatement: guardLoop,
    Function: ({ body }) =>
      body.type === 'BlockStatement' ? guardBlock(body) : surround(body, `(${burn}, `, ')'),
    CallExpression(call) {
      for (const callback of promiseCallbacks(call)) surround(callback, `${continuation}((`, '))');
    },
  });

  text.prepend(
    `(function (module, require, ${refuel}, ${continuation}) { var ${fuel} = 0, exports = module.exports;\n`,
  );
  text.append('\n})');
  const guardMap = text.generateMap({ hires: 'boundary', source: 'script' });
  return { code: text.toString(), maps: [guardMap.toString(), sourceMap] };
}

function promiseCallbacks({ callee, arguments: given }: CallExpression): Node[] {
  const method = callee.type === 'MemberExpression' && !callee.computed ? callee.property : undefined;
  if (method?.type !== 'Identifier' || !PROMISE_METHODS.includes(method.name)) return [];
  return given.filter(({ type }) => type !== 'SpreadElement');
}
