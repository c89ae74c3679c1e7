import type { Stage } from '../types.ts';
import { globTest } from './glob.ts';
import type { Test } from './logic.ts';
import { compilePredicate } from './predicates.ts';

/** `//`, `/` or `.`, then a name with wildcards, then a predicate in braces. */
const STEP = /(\/\/|\/|\.)((?:\[[^\]]*\]|[^/.{])*)(?:\{((?:"[^"]*"|'[^']*'|[^}])*)\})?/gy;

interface Step {
  /** Any number of prims may come before it. */
  readonly stretches: boolean;
  /** Undefined for the `//` at the end of a pattern. */
  readonly matches: ((element: string, path: string) => boolean) | undefined;
}

/** The test for an absolute pattern, such as `/World//Lamp*{kind:component}.size`. Undefined if it is malformed. */
export function compilePattern(pattern: string, stage: Stage): Test<string> | undefined {
  if (pattern === '/') return (path) => path === '/';
  const parts = [...pattern.matchAll(STEP)];
  if (parts.map(([text]) => text).join('') !== pattern) return undefined;
  const steps: Step[] = [];
  for (const [, separator, glob, predicate] of parts) {
    const holds = predicate === undefined ? () => true : compilePredicate(predicate, stage);
    if (!holds) return undefined;
    const fits = globTest(glob || '*');
    // A bare predicate, as in `//{model}`, speaks of prims; after `//` a name also matches only prims.
    const matches = (element: string, path: string): boolean =>
      element.startsWith('.') === (separator === '.') && fits(element.slice(1)) && holds(path);
    steps.push({
      stretches: separator === '//',
      matches: glob || predicate !== undefined ? matches : undefined,
    });
  }
  return (path) => matchSteps(steps, path);
}

/** Follows all the ways to match at once: `reached` holds how many of the path's elements each has used. */
function matchSteps(steps: readonly Step[], path: string): boolean {
  const elements = path.match(/[/.][^/.]+/g) ?? [];
  let reached = [0];
  for (const { stretches, matches } of steps) {
    if (reached.length === 0) return false;
    const [first] = reached;
    const starts = stretches
      ? Array.from({ length: elements.length - first + 1 }, (_, i) => first + i)
      : reached;
    const fitsAt = (i: number): boolean =>
      i < elements.length && !!matches?.(elements[i], elements.slice(0, i + 1).join(''));
    reached = matches ? starts.filter(fitsAt).map((i) => i + 1) : starts;
  }
  return reached.includes(elements.length);
}
