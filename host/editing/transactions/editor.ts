import type { Transaction } from 'footlight/plugin-api';
import type { Change } from '../stack/node-stack.ts';
import { History, type Step } from './history.ts';
import { createTransaction, type TransactionContext } from './transaction.ts';

type Edit<R = void> = (transaction: Transaction) => R;

/** A drag. Each edit runs against the document as it was before the drag; one that throws changes nothing. */
export interface Gesture {
  /** Shows values that are not final, in place of the last preview. */
  preview(edit: Edit): void;
  /** Ends the drag as one undo step: of `edit`, or else of the last preview. */
  commit(edit?: Edit): void;
  cancel(): void;
}

export interface EditorContext extends Omit<TransactionContext, 'record' | 'assertOpen' | 'isDrag'> {
  /** A layer has changed, and the stage has yet to take it in. */
  touched(): void;
  committed(changes: readonly Change[]): void;
}

/**
 * Runs transactions and drags, and undoes them. A drag's values form an overlay on the active node's own layer:
 * they have that node's strength, and are lifted off before anything else is done, so that they never reach the
 * history, the journal or a file.
 */
export class Editor {
  readonly history = new History();
  #gesture: Gesture | undefined;
  #overlay: Step | undefined;
  #running: Transaction | undefined;

  constructor(private readonly context: EditorContext) {}

  /** Inside another transaction, it becomes part of that one. */
  transact<R>(label: string, edit: Edit<R>): R {
    if (this.#running) return edit(this.#running);
    this.#lift();
    try {
      const [step, result] = this.#run(label, edit, false);
      this.#commit(step);
      return result;
    } finally {
      this.context.stage();
    }
  }

  begin(label: string): Gesture {
    this.endGesture();
    const gesture: Gesture = {
      preview: (edit) => {
        if (this.#gesture === gesture) this.#preview(label, edit);
      },
      commit: (edit) => {
        if (this.#gesture !== gesture) return;
        if (edit) this.#preview(label, edit);
        const step = this.#overlay;
        this.#gesture = this.#overlay = undefined;
        if (step) this.#commit(step);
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

  undo(): void {
    this.endGesture();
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
    const overlay = this.#lift();
    this.context.stage();
    try {
      return read();
    } finally {
      this.#lay(overlay);
      this.context.stage();
    }
  }

  /** Commits changes that were worked out beforehand, such as a journal's. */
  commitChanges(label: string, changes: readonly Change[]): void {
    this.endGesture();
    const activeBefore = this.context.stack.active.id;
    const inverses = this.#applyAll(changes).reverse();
    this.#commit({ label, changes, inverses, activeBefore, activeAfter: this.context.stack.active.id });
  }

  #preview(label: string, edit: Edit): void {
    const previous = this.#lift();
    try {
      [this.#overlay] = this.#run(label, edit, true);
    } catch (error) {
      this.#lay(previous);
      throw error;
    } finally {
      this.context.stage();
    }
  }

  #run<R>(label: string, edit: Edit<R>, isDrag: boolean): [Step, R] {
    const { stack } = this.context;
    const activeBefore = stack.active.id;
    const changes: Change[] = [];
    const inverses: Change[] = [];
    const assertOpen = (): void => {
      if (this.#running !== transaction)
        throw new Error('a transaction works only during the call that it was handed to');
    };
    const record = (change: Change): void => {
      assertOpen();
      inverses.push(...this.#applyAll([change]));
      changes.push(change);
    };
    const transaction = createTransaction({ ...this.context, isDrag, record, assertOpen });
    this.#running = transaction;
    try {
      const result = edit(transaction);
      return [
        { label, changes, inverses: inverses.reverse(), activeBefore, activeAfter: stack.active.id },
        result,
      ];
    } catch (error) {
      this.#applyAll(inverses.reverse());
      stack.activate(activeBefore);
      throw error;
    } finally {
      this.#running = undefined;
    }
  }

  #commit(step: Step): void {
    if (step.changes.length > 0) this.history.push(step);
    this.context.stage();
    this.context.committed(step.changes);
  }

  #replay(changes: readonly Change[], active: string): void {
    this.#applyAll(changes);
    this.context.stack.activate(active);
    this.context.stage();
    this.context.committed(changes);
  }

  #lift(): Step | undefined {
    const overlay = this.#overlay;
    this.#overlay = undefined;
    this.#applyAll(overlay?.inverses ?? []);
    return overlay;
  }

  #lay(overlay: Step | undefined): void {
    this.#applyAll(overlay?.changes ?? []);
    this.#overlay = overlay;
  }

  #applyAll(changes: readonly Change[]): Change[] {
    if (changes.length > 0) this.context.touched();
    return changes.map((change) => this.context.stack.apply(change));
  }
}
