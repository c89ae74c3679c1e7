import { lineage, type Node } from './node.ts';
import { compareStrength } from './strength.ts';

/** In the order that they run. A variant is chosen only when no other arc can add an opinion on the choice. */
const PHASES = [
  'relocate',
  'impliedRelocate',
  'reference',
  'payload',
  'inherit',
  'specialize',
  'propagateSpecializes',
  'impliedClasses',
  'ancestralVariant',
  'unselectedAncestralVariant',
  'variant',
  'unselectedVariant',
] as const;

type Phase = (typeof PHASES)[number];

interface Task {
  phase: Phase;
  readonly node: Node;
  readonly run: () => void;
}

/** The work left to do on a graph. Tasks that tie run in the order that they were added. */
export class TaskQueue {
  readonly #tasks: Task[] = [];

  add(phase: Phase, node: Node, run: () => void): void {
    this.#tasks.push({ phase, node, run });
  }

  addOnce(phase: Phase, node: Node, run: () => void): void {
    if (!this.#tasks.some((task) => task.node === node && task.phase === phase)) this.add(phase, node, run);
  }

  /** Gives the tasks that wait in one phase another turn in an earlier one. */
  promote(from: Phase, to: Phase): void {
    for (const task of this.#tasks) if (task.phase === from) task.phase = to;
  }

  /** Runs tasks, and those that they add, until none is left or `shouldStop` says so. */
  drain(shouldStop: () => boolean): void {
    while (this.#tasks.length > 0 && !shouldStop()) {
      const next = this.#tasks.reduce((first, task) => (compareTasks(task, first) < 0 ? task : first));
      this.#tasks.splice(this.#tasks.indexOf(next), 1);
      if (!next.phase.startsWith('unselected')) next.run();
    }
  }
}

function compareTasks(a: Task, b: Task): number {
  if (a.phase !== b.phase) return PHASES.indexOf(a.phase) - PHASES.indexOf(b.phase);
  if (a.node === b.node) return 0;
  switch (a.phase) {
    case 'impliedClasses':
      // Classes travel toward the root, so a node goes after those that are below it.
      if (lineage(a.node).includes(b.node)) return -1;
      return lineage(b.node).includes(a.node) ? 1 : compareStrength(a.node, b.node);
    case 'ancestralVariant':
    case 'variant':
      return compareStrength(a.node, b.node);
    default:
      return a.node.position - b.node.position;
  }
}
