import { hasArcs } from '../composition/node.ts';
import { opinionsOnChildren } from '../composition/prim-index.ts';
import type { Fields } from '../layer/fields.ts';
import type { PrimSpec } from '../layer/specs.ts';
import type { ComposedPrim } from './prim.ts';

/**
 * Composes the prims below some others that have arcs or clips, which is how a stage learns what layers it needs
 * and what is wrong with them. All other prims, and all but one instance of a prototype, wait until they are read.
 *
 * Of the prims that author the same arcs, one is enough to ask for a layer. The others would be composed in vain
 * until it is there, so they are put off: this returns the paths of their parents, from which to go on then.
 */
export function discover(tops: readonly ComposedPrim[]): Set<string> {
  const prototypes = new Set<string>();
  const leadsByParent = new Map<PrimSpec, readonly string[]>();
  const stalled = new Set<Fields>();
  const unfinished = new Set<string>();

  /** The names of the children of a spec that have arcs or clips, or descendants that do. */
  function leadsIn(parent: PrimSpec): readonly string[] {
    if (!parent.children) return [];
    let leads = leadsByParent.get(parent);
    if (!leads) {
      const isLead = (spec: PrimSpec): boolean =>
        hasArcs(spec) || spec.metadata.has('clips') || leadsIn(spec).length > 0;
      const names: string[] = [];
      parent.children.forEach((spec, name) => isLead(spec) && names.push(name));
      leads = names;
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
    if (index.graph.hasRelocates) return prim.children().forEach(visit);
    const parents = opinionsOnChildren(index).filter(({ spec }) => leadsIn(spec).length > 0);
    const visited = parents.length > 1 ? new Set<string>() : undefined;
    for (const { spec: parent } of parents) {
      for (const name of leadsIn(parent)) {
        if (!visited?.has(name)) visitChild(prim, name, parent.children?.get(name) as PrimSpec);
        visited?.add(name);
      }
    }
  }

  function visitChild(parent: ComposedPrim, name: string, spec: PrimSpec): void {
    if (stalled.has(spec.metadata)) return void unfinished.add(parent.path);
    const child = parent.child(name);
    if (child?.index.graph.complete === false && hasArcs(spec)) stalled.add(spec.metadata);
    visit(child);
  }

  tops.forEach(visit);
  return unfinished;
}
