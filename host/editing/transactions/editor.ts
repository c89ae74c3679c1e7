import type { Transaction } from 'footlight/plugin-api';
import { unbindLostMaterials } from '../stack/lost-materials.ts';
import { migrateNodes } from '../stack/migration.ts';
import type { Change } from '../stack/node-stack.ts';
import { keepNodesApart, type StackContext } from '../stack/stand-alone.ts';
import type { TransactionContext } from './context.ts';
import { DragTable } from './drag-table.ts';
import { History } from './history.ts';
import { ImpliedAncestors } from './implied-ancestors.ts';
import { Outcome } from './outcome.ts';
import { type Applied, partOvers, partUsed } from './overlay.ts';
import { createTransaction } from './transaction.ts';

type Edit<R = void> = (transaction: Transaction) => R;

/** The last step of a drag leaves nothing in the table. */
type Kind = 'transaction' | 'step' | 'last step';

/** A drag. Each edit runs against the document as it was before the drag; one that throws changes nothing. */
export interface Gesture {
  /** Shows values that are not final, in place of the last preview. */
  preview(edit: Edit): void;
  /** Ends the drag as one undo step: of `edit`, or else of the last preview. */
  commit(edit?: Edit): void;
  cancel(): void;
}

interface EditorContext extends Omit<
  TransactionContext,
  'record' | 'assertOpen' | 'isDrag' | 'outcome' | 'ancestors' | 'table' | 'leaveTable'
> {
  /** A layer has changed, and the stage has yet to take it in. */
  touched(): void;
  committed(changes: readonly Change[]): void;
}

/**
 * Runs transactions and drags, and undoes them. A drag's values go to a table, and its other edits form an overlay on
 * the active node's own layer. Both have that node's strength, and are lifted off before anything else is done, so
 * that they never reach the history, the journal or a file.
 */
export class Editor {
  readonly history = new History();
  #gesture: Gesture | undefined;
  #overlay: readonly Applied[] = [];
  #table: DragTable | undefined;
  #isPreviewing = false;
  #running: Transaction | undefined;

  constructor(private readonly context: EditorContext) {}

  /** Whether the layers hold values that are not final. */
  get isPreviewing(): boolean {
    return this.#isPreviewing;
  }

  /** The drag that has begun and not ended. */
  get gesture(): Gesture | undefined {
    return this.#gesture;
  }

  /** Inside another transaction, it becomes part of that one. */
  transact<R>(label: string, edit: Edit<R>): R {
    if (this.#running) return edit(this.#running);
    this.#lift();
    const activeBefore = this.context.stack.active.id;
    try {
      const [applied, result] = this.#inOneBatch(() => this.#run(edit, 'transaction'));
      this.#commit(label, applied, activeBefore);
      return result;
    } finally {
      this.context.stage();
    }
  }

  begin(label: string): Gesture {
    this.endGesture();
    const gesture: Gesture = {
      preview: (edit) => {
        if (this.#gesture === gesture) this.#preview(edit);
      },
      commit: (edit) => {
        if (this.#gesture !== gesture) return;
        if (edit || this.#table) this.#inOneBatch(() => this.#finishDrag(edit));
        const applied = this.#overlay;
        this.#gesture = undefined;
        this.#endPreview();
        this.#commit(label, applied, this.context.stack.active.id);
      },
      cancel: () => {
        if (this.#gesture === gesture) this.endGesture();
      },
    };
    return (this.#gesture = gesture);
  }

  /** Cancels the drag, if there is one. */
  endGesture(): void {
    this.#gesture = undefined;
    this.#lift();
    this.context.stage();
  }

  /** During a drag, it takes back the drag and no more. */
  undo(): void {
    if (this.#gesture) return this.endGesture();
    const step = this.history.back();
    if (step) this.#replay(step.inverses, step.activeBefore);
  }

  redo(): void {
    this.endGesture();
    const step = this.history.forward();
    if (step) this.#replay(step.changes, step.activeAfter);
  }

  /** Runs `read` on the layers as they were last committed. */
  withoutOverlay<R>(read: () => R): R {
    const [table, overlay, wasPreviewing] = [this.#table, this.#overlay, this.#isPreviewing];
    const putBack = table?.take();
    this.#table = undefined;
    this.#lift();
    this.context.stage();
    try {
      return read();
    } finally {
      this.#overlay = this.#apply(changesOf(overlay));
      [this.#table, this.#isPreviewing] = [table, wasPreviewing];
      putBack?.();
      this.context.stage();
    }
  }

  /** Commits changes that were worked out beforehand, such as a journal's. */
  commitChanges(label: string, changes: readonly Change[]): void {
    this.endGesture();
    const activeBefore = this.context.stack.active.id;
    const applied = this.#apply(changes);
    migrateNodes(this.#addingTo(applied));
    this.#commit(label, applied, activeBefore);
  }

  /** Observers hear of a step once, however often it reads the stage between its writes. */
  #inOneBatch<R>(work: () => R): R {
    return this.context.stage().inOneBatch(() => {
      try {
        return work();
      } finally {
        this.context.stage();
      }
    });
  }

  #preview(edit: Edit): void {
    // A node's layer joins the stage at its first edit. Told apart from that, the step's changes can be repeated.
    const { stack } = this.context;
    if (!this.#isPreviewing) {
      stack.link(stack.active.id, stack.layersOf(stack.active.id).authored);
      this.context.touched();
    }
    this.#inOneBatch(() => this.#replaceOverlay(edit));
  }

  /** Leaves all of the last step in the overlay. */
  #finishDrag(edit: Edit | undefined): void {
    if (edit) return this.#replaceOverlay(edit, 'last step');
    const [applied] = this.#run(() => undefined, 'last step');
    this.#overlay = [...this.#overlay, ...applied];
  }

  #replaceOverlay(edit: Edit, kind: Kind = 'step'): void {
    this.#isPreviewing = true;
    if (this.#table?.node !== this.context.stack.active.id) this.#dropTable();
    const putBack = this.#table?.take();
    const [overs, values] = partOvers(this.#overlay);
    this.#takeBack(values);
    try {
      const [applied] = this.#run(edit, kind);
      const [used, idle] = partUsed(overs, applied);
      this.#takeBack(idle);
      this.#overlay = [...used, ...applied];
    } catch (error) {
      this.#overlay = [...overs, ...this.#apply(changesOf(values))];
      if (putBack) putBack();
      else this.#table?.take();
      throw error;
    }
  }

  #run<R>(edit: Edit<R>, kind: Kind): [Applied[], R] {
    const isDrag = kind !== 'transaction';
    const { stack } = this.context;
    const activeBefore = stack.active.id;
    const applied: Applied[] = [];
    const assertOpen = (): void => {
      if (this.#running !== transaction)
        throw new Error('a transaction works only during the call that it was handed to');
    };
    const record = (change: Change): Applied => {
      const [made] = this.#apply([change]);
      applied.push(made);
      return made;
    };
    const outcome = new Outcome(stack, this.context.stage);
    const ancestors = new ImpliedAncestors(stack);
    const follow = (change: Change): void => {
      assertOpen();
      outcome.follow(change, record);
    };
    let usesTable = isDrag;
    const leaveTable = (): void => {
      if (!usesTable || this.#running !== transaction) return;
      usesTable = false;
      this.#table?.author(follow);
    };
    const transaction = createTransaction({
      ...this.context,
      isDrag,
      outcome,
      ancestors,
      assertOpen,
      record: follow,
      table: () => (usesTable ? (this.#table ??= new DragTable(this.context)) : undefined),
      leaveTable,
    });
    this.#running = transaction;
    try {
      const result = edit(transaction);
      if (kind === 'last step') leaveTable();
      else if (isDrag) this.context.touched();
      unbindLostMaterials(this.#addingTo(applied), this.context.stage, applied);
      keepNodesApart(this.#addingTo(applied), applied);
      ancestors.definitions(this.context.stage()).forEach(record);
      outcome.check();
      return [applied, result];
    } catch (error) {
      this.#takeBack(applied);
      stack.activate(activeBefore);
      throw error;
    } finally {
      this.#running = undefined;
    }
  }

  /** For the host's own additions to a step. */
  #addingTo(applied: Applied[]): StackContext {
    return { ...this.context, record: (change) => void applied.push(...this.#apply([change])) };
  }

  #commit(label: string, applied: readonly Applied[], activeBefore: string): void {
    const [changes, inverses] = [changesOf(applied), inversesOf(applied)];
    const activeAfter = this.context.stack.active.id;
    if (changes.length > 0) this.history.push({ label, changes, inverses, activeBefore, activeAfter });
    this.context.stage();
    this.context.committed(changes);
  }

  #replay(changes: readonly Change[], active: string): void {
    this.#apply(changes);
    this.context.stack.activate(active);
    this.context.stage();
    this.context.committed(changes);
  }

  #lift(): void {
    const overlay = this.#overlay;
    this.#endPreview();
    this.#takeBack(overlay);
  }

  #dropTable(): void {
    this.#table?.dispose();
    this.#table = undefined;
  }

  /** What was derived in haste for the preview is then derived in full. */
  #endPreview(): void {
    if (this.#isPreviewing) this.context.touched();
    this.#isPreviewing = false;
    this.#overlay = [];
    this.#dropTable();
  }

  #takeBack(applied: readonly Applied[]): void {
    this.#apply(inversesOf(applied));
  }

  #apply(changes: readonly Change[]): Applied[] {
    if (changes.length > 0) this.context.touched();
    return changes.map((change) => [change, this.context.stack.apply(change)]);
  }
}

function changesOf(applied: readonly Applied[]): Change[] {
  return applied.map(([change]) => change);
}

function inversesOf(applied: readonly Applied[]): Change[] {
  return applied.map(([, inverse]) => inverse).reverse();
}
