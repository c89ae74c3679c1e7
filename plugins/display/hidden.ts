import type { Prim } from 'footlight/plugin-api';

/** A flattened prim that is not drawn, not even as an instancer's prototype beneath an invisible prim. */
export function hidden(prim: Prim): Prim {
  return prim.with('visibility', false).with('own/visibility', false);
}
