import type { Path } from 'footlight/plugin-api';
import type { StagePrim } from '../../usd/stage/types.ts';

/** A large scene is walked in slices this long, between which the engine answers and draws. */
const SLICE_MS = 20;

/** Every word must be in the prim's name or type, in any case; a word with a `/`, in its path. */
export function primMatcher(text: string): (prim: StagePrim) => boolean {
  const words = text.toLowerCase().trim().split(/\s+/);
  return ({ name, path, typeName }) =>
    words.every((word) => (word.includes('/') ? path : `${name} ${typeName}`).toLowerCase().includes(word));
}

/** The paths of the first `most` descendants that match, in the tree's order. Undefined once `isStale` says so. */
export async function findPrims(
  root: StagePrim,
  matches: (prim: StagePrim) => boolean,
  { most = Infinity, isStale }: { readonly most?: number; readonly isStale: () => boolean },
): Promise<Path[] | undefined> {
  const found: Path[] = [];
  const stack = [{ parent: root, names: root.childNames().values() }];
  let sliceEnds = performance.now() + SLICE_MS;
  for (let steps = 1; stack.length > 0 && found.length < most; steps++) {
    if (steps % 256 === 0 && performance.now() > sliceEnds) {
      await new Promise((resolve) => setTimeout(resolve));
      if (isStale()) return undefined;
      sliceEnds = performance.now() + SLICE_MS;
    }
    const { parent, names } = stack[stack.length - 1];
    const name = names.next().value;
    if (name === undefined) stack.pop();
    const prim = name === undefined ? undefined : parent.child(name);
    if (prim && matches(prim)) found.push(prim.path);
    if (prim) stack.push({ parent: prim, names: prim.childNames().values() });
  }
  return found;
}
