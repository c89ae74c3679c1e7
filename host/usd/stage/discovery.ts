import { hasArcs } from '../composition/node.ts';
import { opinionsOnChildren } from '../composition/prim-index.ts';
import type { PrimSpec } from '../layer/specs.ts';
import type { ComposedPrim } from './prim.ts';

/**
 * Composes the prims below some others that have arcs or clips, which is how a stage learns what layers it needs
 * and what is wrong with them. All other prims, and all but one instance of a prototype, wait until they are read.
 */
export function discover(tops: readonly ComposedPrim[]): void {
  const prototypes = new Set<string>();
  const leadsByParent = new Map<PrimSpec, readonly string[]>();

  /** The names of the children of a spec that have arcs or clips, or descendants that do. */
  function leadsIn(parent: PrimSpec): readonly string[] {
    if (!parent.children) return [];
    let leads = leadsByParent.get(parent);
    if (!leads) {
      const isLead = (spec: PrimSpec): boolean =>
        hasArcs(spec) || spec.metadata.has('clips') || leadsIn(spec).length > 0;
      leads = [...parent.children].filter(([, spec]) => isLead(spec)).map(([name]) => name);
      leadsByParent.set(parent, leads);
    }
    return leads;
  }

  function visit(prim: ComposedPrim | undefined): void {
    if (!prim?.index.graph.complete) return;
    if (prim.prototype) {
      if (prototypes.has(prim.prototype)) return;
      prototypes.add(prim.prototype);
    }
    const { index } = prim;
    const names = index.graph.hasRelocates
      ? prim.childNames()
      : opinionsOnChildren(index).flatMap(({ spec }) => leadsIn(spec));
    if (names.length > 0) for (const name of new Set(names)) visit(prim.child(name));
  }

  tops.forEach(visit);
}
