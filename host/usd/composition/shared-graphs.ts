import { field, type ListOp, type Reference } from '../layer/fields.ts';
import type { Graph } from './graph.ts';
import { hasArcs, type PrimOpinion } from './node.ts';
import { hasSpecPrefix, isRootPrimPath, owningPrimPath, stepCount } from './site-path.ts';

/**
 * Graphs by the arcs that caused them, so that a thousand references to one asset are followed once. It serves
 * the prims that have no arcs on their ancestors.
 */
export class SharedGraphs {
  readonly #graphs = new Map<string, Graph>();

  constructor(private readonly isLoaded: (path: string) => boolean) {}

  /** The graph for the prim at `path`, whose opinions in the stage's own layers are `local`. */
  obtain(path: string, local: readonly PrimOpinion[], build: () => Graph): Graph {
    // A variant's site lies in the prim's own spec, which no other prim has.
    if (local.some(({ spec }) => spec.metadata.has('variantSetNames'))) return build();
    const key = `${stepCount(path)} ${this.isLoaded(path)} ${local.map(describeArcs).join('')}`;
    const known = this.#graphs.get(key);
    if (known && standsApart(known, path)) return known;
    const graph = build();
    if (graph.warnings.length === 0 && standsApart(graph, path)) this.#graphs.set(key, graph);
    return graph;
  }

  clear(): void {
    this.#graphs.clear();
  }
}

/** Whether all that the graph uses of the stage's own layers is whole root prims, and `path` lies in none. */
function standsApart({ nodes, consulted }: Graph, path: string): boolean {
  const { stack } = nodes[0];
  const isApart = (site: string): boolean => isRootPrimPath(site) && !hasSpecPrefix(path, site);
  return (
    consulted.every((site) => site.stack !== stack) &&
    nodes.every((node) => node.stack !== stack || !node.parent || isApart(owningPrimPath(node.path)))
  );
}

function describeArcs({ node, stacked, spec }: PrimOpinion): string {
  const selections = field(spec, 'variantSelection');
  if (!selections && !hasArcs(spec)) return '';
  let text = `\n${node.stack.layers.indexOf(stacked)}`;
  for (const key of ['references', 'payload'] as const) {
    text += describeListOp(key, field(spec, key), describeReference);
  }
  for (const key of ['inheritPaths', 'specializes'] as const)
    text += describeListOp(key, field(spec, key), String);
  for (const [set, name] of selections ?? []) text += `{${set}=${name}}`;
  return text;
}

function describeListOp<T>(key: string, op: ListOp<T> | undefined, describe: (item: T) => string): string {
  if (!op) return '';
  let text = key;
  for (const [edit, items] of Object.entries<readonly T[] | undefined>({ ...op })) {
    if (items) text += ` ${edit} ${items.map(describe).join()}`;
  }
  return text;
}

function describeReference({ assetPath, primPath, offset, scale }: Reference): string {
  return `@${assetPath}@<${primPath}>${offset};${scale}`;
}
