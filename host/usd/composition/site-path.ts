import { appendSpecStep, type SpecPath, withoutVariants } from '../layer/spec-path.ts';

/** One step up: `/A{v=x}B` gives `/A{v=x}`, which gives `/A`, which gives `/`. */
export function parentSpecPath(path: SpecPath): SpecPath {
  if (path.endsWith('}')) return path.slice(0, path.lastIndexOf('{'));
  const slash = path.lastIndexOf('/');
  const brace = path.lastIndexOf('}');
  return brace > slash ? path.slice(0, brace + 1) : path.slice(0, slash) || '/';
}

/** Without the selections at its end: `/A{v=x}B{w=y}` gives `/A{v=x}B`. */
export function owningPrimPath(path: SpecPath): SpecPath {
  return path.endsWith('}') ? owningPrimPath(parentSpecPath(path)) : path;
}

/** Up to its last selection: `/A{v=x}B/C` gives `/A{v=x}`. Empty when it has none. */
export function enclosingVariant(path: SpecPath): SpecPath {
  return path.slice(0, path.lastIndexOf('}') + 1);
}

export function hasSpecPrefix(path: SpecPath, prefix: SpecPath): boolean {
  if (!path.startsWith(prefix)) return false;
  const next = path.charAt(prefix.length);
  return next === '' || next === '/' || next === '{' || prefix === '/' || prefix.endsWith('}');
}

/** Moves `path` from beneath `from` to beneath `to`. A path that lies elsewhere is returned as it is. */
export function replaceSpecPrefix(path: SpecPath, from: SpecPath, to: SpecPath): SpecPath {
  if (from === to || !hasSpecPrefix(path, from)) return path;
  const rest = path.slice(path[from.length] === '/' ? from.length + 1 : from.length);
  return rest === '' || rest.startsWith('{') ? to + rest : appendSpecStep(to, { name: rest });
}

/** The path inside `variant` that speaks about the prim at `path`, if that is at or below the variant's prim. */
export function intoVariant(path: string, variant: SpecPath): SpecPath {
  return variant ? replaceSpecPrefix(path, withoutVariants(variant), variant) : path;
}

/** The number of names and selections in a path. */
export function stepCount(path: SpecPath): number {
  let count = 0;
  for (let rest = path; rest !== '/'; rest = parentSpecPath(rest)) count++;
  return count;
}

export function isRootPrimPath(path: SpecPath): boolean {
  return path.lastIndexOf('/') === 0 && !path.includes('{');
}
