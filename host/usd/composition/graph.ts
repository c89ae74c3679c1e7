import type { Diagnostic } from '../diagnostic.ts';
import { sameOffset } from './layer-offset.ts';
import { retargetMap } from './map-function.ts';
import { Node, type Site } from './node.ts';

/**
 * The arcs that lead from a prim to every site that may have opinions on it. One graph serves the prim and all
 * its descendants that add no arcs, and may also serve other prims that author the same arcs.
 */
export interface Graph {
  /** Strongest first, beginning with the root. */
  readonly nodes: readonly Node[];
  /** Sites beside the nodes' own on which the shape of the graph depends. */
  readonly consulted: readonly Site[];
  readonly warnings: readonly Diagnostic[];
  /** How many prims with arcs of their own lead down to this one. */
  readonly generation: number;
  readonly hasPayload: boolean;
  readonly hasRelocates: boolean;
  /** False when a layer had yet to be fetched. */
  readonly complete: boolean;
}

/** A copy to build on, for the prim at `path`, without opinions. Returns the nodes by position. */
export function copyNodes({ nodes }: Graph, path: string): Node[] {
  const [root] = nodes;
  const copies = nodes.map((node) => new Node(node.stack, node === root ? path : node.path));
  for (const node of nodes) {
    const copy = copies[node.position];
    copy.arc = node.arc;
    copy.parent = node.parent && copies[node.parent.position];
    copy.parent?.children.push(copy);
    copy.origin = node.origin && copies[node.origin.position];
    copy.map = node.parent === root ? retargetMap(node.map, root.path, path) : node.map;
    copy.arcNumber = node.arcNumber;
    copy.levelsBelowArc = node.levelsBelowArc;
    copy.ancestral = node.ancestral;
    copy.inertFrom = node.inertFrom;
    copy.position = node.position;
  }
  return copies;
}

/** Whether two graphs lead to the same sites in the same way. */
export function sameShape(a: Graph, b: Graph): boolean {
  if (a === b) return true;
  return (
    a.nodes.length === b.nodes.length && a.nodes.every((node, position) => sameNode(node, b.nodes[position]))
  );
}

function sameNode(a: Node, b: Node): boolean {
  return (
    a.arc === b.arc &&
    a.stack === b.stack &&
    (a.path === b.path || a.arc === 'root') &&
    a.parent?.position === b.parent?.position &&
    a.origin?.position === b.origin?.position &&
    a.levelsBelowArc === b.levelsBelowArc &&
    a.ancestral === b.ancestral &&
    a.inertFrom === b.inertFrom &&
    a.map.rootIdentity === b.map.rootIdentity &&
    sameOffset(a.map.offset, b.map.offset)
  );
}
