import { lineage, type Node, originChain, subtree } from './node.ts';
import { isRootPrimPath } from './site-path.ts';

/**
 * Takes out of a graph the nodes that can say nothing more about its prim or the descendants, and returns them.
 * Beside saving work, this ends the effect of their relocates and classes, as it does in OpenUSD.
 */
export function cull(root: Node): Node[] {
  const nodes = subtree(root);
  const spent = new Set<Node>();
  for (const node of nodes.toReversed()) {
    if (node.elided || (isIdle(node, root) && node.children.every((child) => spent.has(child))))
      spent.add(node);
  }
  if (spent.size === 0) return [];

  // The strength of an implied arc goes by where its origin stands, so that must stay, though it is silent.
  const kept = new Set(nodes.filter((node) => !spent.has(node)));
  for (const node of kept) {
    if (node.origin && node.origin !== node.parent) for (const above of lineage(node.origin)) kept.add(above);
  }
  for (const node of kept) {
    if (spent.has(node)) node.makeInert();
    node.children = node.children.filter((child) => kept.has(child));
  }
  return [...spent].filter((node) => !node.elided);
}

function isIdle(node: Node, root: Node): boolean {
  if (node.levelsBelowArc === 0 || node.opinions.length > 0) return false;
  // A class below a root prim may be on the stage through some arc, though the stage's own layers do not have it.
  const isLocalClass = node.arc === 'inherit' && node.stack === root.stack;
  return !isLocalClass || isRootPrimPath((originChain(node).at(-1) ?? node).arcPath);
}
