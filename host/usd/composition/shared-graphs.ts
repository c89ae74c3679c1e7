import { field, type Fields, type ListOp, type Reference } from '../layer/fields.ts';
import type { PrimSpec } from '../layer/specs.ts';
import type { Graph } from './graph.ts';
import type { PrimOpinion } from './node.ts';
import { hasSpecPrefix, isRootPrimPath, owningPrimPath } from './site-path.ts';

/**
 * Graphs by the arcs that caused them, so that a thousand references to one asset are followed once. It serves
 * the prims that have no arcs on their ancestors.
 */
export class SharedGraphs {
  readonly #graphs = new Map<string, Graph>();
  /** By a description of some arcs, and by the metadata that has them, which many specs may share. */
  readonly #numbers = new Map<string | Fields, number>();

  constructor(private readonly isLoaded: (path: string) => boolean) {}

  /** The graph for the prim at `path`, whose opinions in the stage's own layers are `local`. */
  obtain(path: string, local: readonly PrimOpinion[], build: () => Graph): Graph {
    // A variant's site lies in the prim's own spec, which no other prim has.
    if (local.some(({ spec }) => spec.metadata.has('variantSetNames'))) return build();
    let key = `${depthOf(path)} ${this.isLoaded(path)}`;
    for (const { node, stacked, spec } of local) {
      const arcs = this.#numberOf(spec);
      if (arcs > 0) key += ` ${node.stack.layers.indexOf(stacked)}:${arcs}`;
    }
    const known = this.#graphs.get(key);
    if (known && standsApart(known, path)) return known;
    const graph = build();
    if (graph.warnings.length === 0 && standsApart(graph, path)) this.#graphs.set(key, graph);
    return graph;
  }

  clear(): void {
    this.#graphs.clear();
    this.#numbers.clear();
  }

  /** The same number for the specs that author the same arcs, and 0 for those that author none. */
  #numberOf(spec: PrimSpec): number {
    let number = this.#numbers.get(spec.metadata);
    if (number === undefined) {
      const text = describeArcs(spec);
      number = text ? (this.#numbers.get(text) ?? this.#numbers.size + 1) : 0;
      this.#numbers.set(text, number).set(spec.metadata, number);
    }
    return number;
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

function depthOf(path: string): number {
  let depth = 0;
  for (let slash = 0; slash >= 0; slash = path.indexOf('/', slash + 1)) depth++;
  return depth;
}

function describeArcs(spec: PrimSpec): string {
  let text = '';
  for (const key of ['references', 'payload'] as const) {
    text += describeListOp(key, field(spec, key), describeReference);
  }
  for (const key of ['inheritPaths', 'specializes'] as const)
    text += describeListOp(key, field(spec, key), String);
  for (const [set, name] of field(spec, 'variantSelection') ?? []) text += `{${set}=${name}}`;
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
