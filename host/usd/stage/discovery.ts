import type { Composer } from '../composition/composer.ts';
import type { Graph } from '../composition/graph.ts';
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
export function discover(composer: Composer, tops: readonly ComposedPrim[]): Set<string> {
  return new Discovery().run(composer, tops);
}

class Discovery {
  readonly #prototypes = new Set<string>();
  readonly #leads = new Map<PrimSpec, readonly string[]>();
  /** The metadata of the prims that wait for a layer. */
  readonly #stalled = new Set<Fields>();
  readonly #unfinished = new Set<string>();
  /** How many prims are composed below each prim that has all its children from this graph. */
  readonly #sizes = new Map<Graph, number>();
  /**
   * Prims that are like one seen before. They are counted first and entered last, so that a few lines of references
   * which double at each level are refused before the work is done.
   */
  #repeats: ComposedPrim[] | undefined = [];
  #countInRepeats = 0;

  run(composer: Composer, tops: readonly ComposedPrim[]): Set<string> {
    for (const top of tops) this.#visit(top);
    const repeats = this.#repeats ?? [];
    this.#repeats = undefined;
    if (repeats.length > 0 && composer.expectArcs(this.#countInRepeats, repeats[0].path)) {
      for (const prim of repeats) this.#visit(prim);
    }
    return this.#unfinished;
  }

  /** Returns how many prims it has composed or counted below this one. */
  #visit(prim: ComposedPrim): number {
    const { index, prototype } = prim;
    const { graph } = index;
    if (!graph.complete || (prototype && this.#prototypes.has(prototype))) return 0;
    if (prototype) this.#prototypes.add(prototype);
    if (graph.hasRelocates) return prim.children().reduce((size, child) => size + 1 + this.#visit(child), 0);

    const parents = opinionsOnChildren(index).filter(({ spec }) => this.#leadsIn(spec).length > 0);
    if (parents.length === 0) return 0;
    const isAsItsGraph =
      !prototype &&
      index.home === index.path &&
      index.opinions.every(({ node, spec }) => node.carriedNames === 0 || !spec.children);
    let size = isAsItsGraph ? this.#sizes.get(graph) : undefined;
    if (size !== undefined && this.#repeats) {
      this.#repeats.push(prim);
      this.#countInRepeats += size;
      return size;
    }
    size = this.#visitChildren(
      prim,
      parents.map(({ spec }) => spec),
    );
    if (isAsItsGraph) this.#sizes.set(graph, size);
    return size;
  }

  #visitChildren(prim: ComposedPrim, parents: readonly PrimSpec[]): number {
    const visited = parents.length > 1 ? new Set<string>() : undefined;
    let size = 0;
    for (const parent of parents) {
      for (const name of this.#leadsIn(parent)) {
        if (!visited?.has(name)) size += this.#visitChild(prim, name, parent.children?.get(name) as PrimSpec);
        visited?.add(name);
      }
    }
    return size;
  }

  #visitChild(parent: ComposedPrim, name: string, spec: PrimSpec): number {
    if (this.#stalled.has(spec.metadata)) {
      this.#unfinished.add(parent.path);
      return 0;
    }
    const child = parent.child(name);
    if (child?.index.graph.complete === false && hasArcs(spec)) this.#stalled.add(spec.metadata);
    return child ? 1 + this.#visit(child) : 0;
  }

  /** The names of the children of a spec that have arcs or clips, or descendants that do. */
  #leadsIn(parent: PrimSpec): readonly string[] {
    if (!parent.children) return [];
    const known = this.#leads.get(parent);
    if (known) return known;
    const names: string[] = [];
    parent.children.forEach((spec, name) => {
      if (hasArcs(spec) || spec.metadata.has('clips') || this.#leadsIn(spec).length > 0) names.push(name);
    });
    this.#leads.set(parent, names);
    return names;
  }
}
