import { parentPath, pathName } from 'footlight/plugin-api';
import { field } from '../layer/fields.ts';
import type { PrimSpec } from '../layer/specs.ts';
import { reorder } from './list-editing.ts';
import type { PrimOpinion } from './node.ts';
import { contributingNodes, opinionsOnChildren, type PrimIndex, sitePath } from './prim-index.ts';
import type { RelocationTable } from './relocation-table.ts';

/** The names of a prim's children. Weaker opinions name theirs first, and each may reorder those so far. */
export function composeChildNames(index: PrimIndex): string[] {
  const opinions = opinionsOnChildren(index);
  if (!index.graph.hasRelocates) return plainChildNames(opinions);

  let names = new Set<string>();
  const vacated = new Set<string>();
  for (const node of contributingNodes(index, true).reverse()) {
    const { relocations } = node.stack;
    if (relocations) names = relocate(names, relocations, sitePath(index, node), vacated);
    names = opinions.filter((opinion) => opinion.node === node).reduceRight(addChildren, names);
  }
  return [...names].filter((name) => !vacated.has(name));
}

/** Most children are named by the weakest opinion that has any, so only the others are checked for repeats. */
function plainChildNames(opinions: readonly PrimOpinion[]): string[] {
  let weakest: ReadonlyMap<string, PrimSpec> | undefined;
  let others: Set<string> | undefined;
  for (let i = opinions.length - 1; i >= 0; i--) {
    const { spec } = opinions[i];
    if (spec.metadata.size > 0 && field(spec, 'primOrder'))
      return [...opinions.reduceRight(addChildren, new Set<string>())];
    if (weakest && spec.children) {
      for (const name of spec.children.keys()) if (!weakest.has(name)) (others ??= new Set()).add(name);
    }
    weakest ??= spec.children;
  }
  const names = weakest ? [...weakest.keys()] : [];
  return others ? [...names, ...others] : names;
}

function addChildren(names: Set<string>, { spec }: PrimOpinion): Set<string> {
  if (spec.children) for (const name of spec.children.keys()) names.add(name);
  const order = field(spec, 'primOrder');
  return order ? new Set(reorder([...names], order)) : names;
}

/** A renamed child keeps its place. Those that come from another parent go last, by name. */
function relocate(
  names: Set<string>,
  table: RelocationTable,
  path: string,
  vacated: Set<string>,
): Set<string> {
  const renamed = new Map<string, string>();
  const arrived: string[] = [];
  for (const [source, target] of table.targets) {
    const endsHere = target !== '' && parentPath(target) === path;
    if (parentPath(source) === path) {
      vacated.add(pathName(source));
      if (endsHere && !names.has(pathName(target))) renamed.set(pathName(source), pathName(target));
    } else if (endsHere) {
      arrived.push(pathName(target));
    }
  }
  return new Set([...[...names].map((name) => renamed.get(name) ?? name), ...arrived.sort()]);
}
