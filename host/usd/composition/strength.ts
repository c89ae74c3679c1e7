import { withoutVariants } from '../layer/spec-path.ts';
import { ARC_TYPES, isClassArc, isPropagated, lineage, type Node, originChain, sameSite } from './node.ts';
import { stepCount } from './site-path.ts';

/** Negative when `a` is stronger than `b`. Both are in one graph. */
export function compareStrength(a: Node, b: Node): number {
  const [towardA, towardB] = [lineage(a).reverse(), lineage(b).reverse()];
  const fork = towardA.findIndex((node, level) => node !== towardB[level]);
  if (fork < 0 || fork === towardB.length) return towardA.length - towardB.length;
  const siblings = towardA[fork].parent?.children ?? [];
  return siblings.indexOf(towardA[fork]) - siblings.indexOf(towardB[fork]);
}

/** Puts a new node among its parent's children: behind every one that is not weaker. */
export function insertByStrength(siblings: Node[], node: Node): void {
  const last = siblings.at(-1);
  const isWeaker = (sibling: Node): boolean => compareSiblings(node, sibling) < 0;
  if (last && (isWeaker(siblings[0]) || isWeaker(last)))
    siblings.splice(siblings.findIndex(isWeaker), 0, node);
  else siblings.push(node);
}

/** By the type of arc; then an arc on the prim beats one on an ancestor; then as their origins; then as listed. */
function compareSiblings(a: Node, b: Node): number {
  if (a.arc !== b.arc) return ARC_TYPES.indexOf(a.arc) - ARC_TYPES.indexOf(b.arc);
  if (a.arc === 'specialize') return compareSpecializes(a, b);
  return a.levelsBelowArc - b.levelsBelowArc || compareOrigins(a, b) || a.arcNumber - b.arcNumber;
}

function compareOrigins(a: Node, b: Node): number {
  return a.origin && b.origin && a.origin !== b.origin ? compareStrength(a.origin, b.origin) : 0;
}

/** Specializes from all over a graph meet below its root, where each ranks as the place that authored it. */
function compareSpecializes(a: Node, b: Node): number {
  const [originsA, originsB] = [originChain(a), originChain(b)];
  const [authoredA, authoredB] = [originsA[originsA.length - 1], originsB[originsB.length - 1]];
  const nested = liesBelow(authoredA, authoredB) || liesBelow(authoredB, authoredA);
  if (!nested && a.levelsBelowArc !== b.levelsBelowArc) return a.levelsBelowArc - b.levelsBelowArc;

  // An implied arc is at a more local site than its origin, whereas a propagated one is at the same.
  const impliedFirst = Number(sameSite(a, a.origin)) - Number(sameSite(b, b.origin));
  if (a.origin === b.origin) return a.origin === a.parent ? a.arcNumber - b.arcNumber : impliedFirst;
  if (authoredA !== authoredB) return compareAuthored(authoredA, authoredB, a);

  const rootStack = lineage(a).at(-1)?.stack;
  const bothLocal = [a, b].every((node) => node.stack === rootStack && node.origin !== node.parent);
  return (
    hierarchyDepth(a) - hierarchyDepth(b) ||
    originsB.length - originsA.length ||
    (bothLocal ? impliedFirst : 0) ||
    compareOrigins(a, b)
  );
}

/** The new node has no place in the graph yet, so one that is authored where it stands comes after the other. */
function compareAuthored(a: Node, b: Node, newcomer: Node): number {
  return a === newcomer ? 1 : compareStrength(a, b);
}

/** A propagated node counts as standing where it came from. */
function placeOf(node: Node): Node {
  return (isPropagated(node) && node.origin) || node;
}

/** Whether `node` is `top` or was reached through it. */
function liesBelow(node: Node | undefined, top: Node): boolean {
  return (
    node !== undefined && (node === top || liesBelow(isPropagated(node) ? node.origin : node.parent, top))
  );
}

/** How deep in namespace the arc is that brings in the instance of the class hierarchy behind `node`. */
function hierarchyDepth({ origin, parent }: Node): number {
  if (!origin || origin === parent) return 0;
  const instance = lineage(classHierarchyOf(origin).instance).find(({ arc }) => arc !== 'relocate');
  return instance?.parent ? stepCount(withoutVariants(instance.parent.path)) - instance.levelsBelowArc : 0;
}

/** Follows the class arcs that come from one level of namespace, up to the first of them and what has it. */
export function classHierarchyOf(member: Node): { instance: Node; firstClass: Node } {
  const start = placeOf(member);
  let [instance, firstClass] = [start, start];
  while (instance.parent && isClassArc(instance) && instance.levelsBelowArc === start.levelsBelowArc) {
    [instance, firstClass] = [placeOf(instance.parent), instance];
  }
  return { instance, firstClass };
}
