/** A prim's path within a layer, which may pass through variants: `/Chair{look=red}Seat`. */
export type SpecPath = string;

/** One step down from a spec: to the child `name`, or with `set`, to that set's variant `name`. */
export interface SpecStep {
  readonly name: string;
  readonly set?: string;
}

const STEP = /\{([^=}]*)=([^}]*)\}|[^/{]+/g;

/** Edits come in runs on one prim, and each looks its path up several times. */
let latest: { readonly path: SpecPath; readonly steps: readonly SpecStep[] } = { path: '/', steps: [] };

export function specSteps(path: SpecPath): readonly SpecStep[] {
  if (path !== latest.path) latest = { path, steps: parseSteps(path) };
  return latest.steps;
}

function parseSteps(path: SpecPath): SpecStep[] {
  if (!path.includes('{'))
    return path
      .split('/')
      .filter(Boolean)
      .map((name) => ({ name }));
  return Array.from(path.matchAll(STEP), ([text, set, name]) =>
    set === undefined ? { name: text } : { set, name },
  );
}

export function appendSpecStep(path: SpecPath, { name, set }: SpecStep): SpecPath {
  if (set !== undefined) return `${path}{${set}=${name}}`;
  return path === '/' || path.endsWith('}') ? path + name : `${path}/${name}`;
}

/** The path of the prim that a spec speaks about: `/Chair/Seat` for `/Chair{look=red}Seat`. */
export function withoutVariants(path: SpecPath): string {
  if (!path.includes('{')) return path;
  const names = specSteps(path).flatMap((step) => (step.set === undefined ? [step.name] : []));
  return `/${names.join('/')}`;
}
