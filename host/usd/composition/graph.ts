import type { Diagnostic } from '../diagnostic.ts';
import { type SpecPath, withoutVariants } from '../layer/spec-path.ts';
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
  /** Sites beside the nodes' own, and beside those of its ancestors' arcs, on which its shape depends. */
  readonly consulted: readonly Site[];
  readonly warnings: readonly Diagnostic[];
  /** How many prims with arcs of their own lead down to this one. */
  readonly generation: number;
  readonly hasPayload: boolean;
  readonly hasRelocates: boolean;
  /** False when a layer had yet to be fetched. */
  readonly complete: boolean;
}

/** The path of a node's site when the graph describes the arcs of the prim at `home`. */
export function pathAtHome({ nodes }: Graph, home: string, { path, carriedNames }: Node): SpecPath {
  const builtFor = nodes[0].path;
  if (carriedNames === 0 || builtFor === home) return path;
  return path.slice(0, -lastNames(builtFor, carriedNames).length) + lastNames(home, carriedNames);
}

function lastNames(path: string, count: number): string {
  let slash = path.length;
  for (let i = 0; i < count; i++) slash = path.lastIndexOf('/', slash - 1);
  return path.slice(slash + 1);
}

/** A copy to build on, for the prim at `path`, without opinions. Returns the nodes by position. */
export function copyNodes(graph: Graph, path: string): Node[] {
  const { nodes } = graph;
  const copies = nodes.map((node) => new Node(node.stack, pathAtHome(graph, path, node)));
  for (const node of nodes) {
    const copy = copies[node.position];
    copy.arc = node.arc;
    copy.parent = node.parent && copies[node.parent.position];
    copy.parent?.children.push(copy);
    copy.origin = node.origin && copies[node.origin.position];
    const [from, to] = [node.parent?.path ?? '', copy.parent?.path ?? ''];
    copy.map = from === to ? node.map : retargetMap(node.map, withoutVariants(from), withoutVariants(to));
    copy.carriedNames = node.carriedNames;
    copy.positionAbove = node.position;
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
    a.carriedNames === b.carriedNames &&
    (a.carriedNames > 0 ? a.positionAbove === b.positionAbove : a.path === b.path) &&
    a.parent?.position === b.parent?.position &&
    a.origin?.position === b.origin?.position &&
    a.levelsBelowArc === b.levelsBelowArc &&
    a.ancestral === b.ancestral &&
    a.inertFrom === b.inertFrom &&
    a.map.rootIdentity === b.map.rootIdentity &&
    sameOffset(a.map.offset, b.map.offset)
  );
}
