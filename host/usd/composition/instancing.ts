import { field } from '../layer/fields.ts';
import type { Node, PrimOpinion } from './node.ts';

/** Whether a node comes through an arc on the prim itself. Only those are shared between instances. */
export function isShared(node: Node): boolean {
  return node.parent !== undefined && (!node.ancestral || isShared(node.parent));
}

/** Whether the opinions of a prim that has arcs of its own make it an instance. */
export function isInstanceable(opinions: readonly PrimOpinion[]): boolean {
  const strongest = opinions.find(({ spec }) => spec.metadata.has('instanceable'));
  if (!strongest || !field(strongest.spec, 'instanceable')) return false;
  return opinions.some(({ node }) => isShared(node));
}

/** Silences the nodes of an instance's graph that may say nothing about its descendants. */
export function sealInstance(node: Node): void {
  if (isShared(node)) return;
  node.makeInert();
  node.children.forEach(sealInstance);
}
