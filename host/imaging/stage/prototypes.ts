import { parentPath, type Path } from 'footlight/plugin-api';
import type { StagePrim } from '../../usd/stage/types.ts';
import type { StageColors } from '../color/stage-colors.ts';
import type { LocatorSets } from './read-log.ts';

/** Whether prims beneath may read a property, other than by what flattening passes on. */
export const reachesDescendants = (property: string): boolean =>
  property.startsWith('inputs:') || property.startsWith('collection:') || property.endsWith('Visibility');

function isInRig(prim: StagePrim | undefined): boolean {
  if (!prim) return false;
  return (
    prim.typeName === 'SkelRoot' || prim.appliedSchemas().includes('SkelBindingAPI') || isInRig(prim.parent)
  );
}

/** Gives a `prototype` to instances, and to the references that are as good as instances until they are edited. */
export class Prototypes {
  /** For each such reference that has been read, whether it is still untouched. */
  readonly #references = new Map<Path, boolean>();

  of(prim: StagePrim, colors: StageColors, properties = prim.authoredPropertyNames()): string | undefined {
    const shared = prim.descendantsKey();
    if (shared === undefined || isInRig(prim) || properties.some(reachesDescendants)) return undefined;
    const scopes = colors.describeScopes(prim);
    const key = scopes ? `${shared} ${scopes}` : shared;
    if (prim.isInstance) return key;
    if (this.#references.get(prim.path) === false) return undefined;
    this.#references.set(prim.path, true);
    return key;
  }

  /** Takes it from the references above a prim that has changed, and adds those to `dirty`. */
  touch(path: Path, dirty: LocatorSets): void {
    if (this.#references.size === 0) return;
    for (let at = parentPath(path); at !== '/'; at = parentPath(at)) {
      if (!this.#references.get(at)) continue;
      this.#references.set(at, false);
      dirty.add(at, 'prototype');
    }
  }
}
