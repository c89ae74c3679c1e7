import { type Diagnostic, InputError } from '../../usd/diagnostic.ts';
import type { LayerEdit } from '../../usd/layer/layer.ts';
import type { OpenScene, SceneDocument } from '../scene-document.ts';
import type { Change, NodeStack } from '../stack/node-stack.ts';
import { STAGE_KEYS } from '../stack/stage-metadata.ts';
import { fileOf, isModified } from './document-files.ts';
import { JOURNAL_HEADER, journalLine, readJournal } from './journal-format.ts';
import type { JournalStore } from './stores.ts';

/** Unsaved edits that an earlier run left behind. */
export interface Recovery {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly modified: number;
}

/** The journal that is being written. */
interface Written {
  readonly scene: OpenScene;
  readonly file: string;
  readonly id: string;
  /** An append has failed, so later ones would leave a gap. */
  isBroken?: boolean;
}

/**
 * Keeps a document's unsaved edits in a store. A journal starts with all that the nodes hold and goes on with
 * differences, so it replays without any plugin, and whatever has become of the saved files.
 */
export class Journal {
  #written: Written | undefined;
  #lines: string[] = [];
  #queue: Promise<boolean> = Promise.resolve(true);

  /** `report` hears why edits could not be written, and `undefined` once they have been. */
  constructor(
    private readonly document: SceneDocument,
    private readonly store: JournalStore,
    private readonly report: (fault: Diagnostic | undefined) => void,
  ) {
    document.commits.subscribe((changes) => this.#lines.push(journalLine(changes)));
    document.changes.subscribe(() => void this.flush());
  }

  /** Resolves when every commit so far is in the store: to false, if that has failed. */
  flush(): Promise<boolean> {
    const finish = (error?: Error): boolean => {
      this.report(error && { message: `edits would not survive a crash, so save them: ${error.message}` });
      return !error;
    };
    return (this.#queue = this.#queue.then(() => this.#write().then(() => finish(), finish)));
  }

  /** The latest first. */
  async recoveries(): Promise<Recovery[]> {
    const journals = await this.store.list(fileOf(this.document.requireScene()));
    return journals
      .filter(({ id, text }) => id !== this.#written?.id && readJournal(text).length > 0)
      .map(({ id, modified }) => ({ id, modified }))
      .sort((a, b) => b.modified - a.modified);
  }

  /** Makes the nodes what a journal says they were, as one undo step. */
  async recover(id: string): Promise<void> {
    const scene = this.document.requireScene();
    const file = fileOf(scene);
    const text = (await this.store.list(file)).find((each) => each.id === id)?.text ?? '';
    const changes = readJournal(text).flat();
    if (changes.length === 0)
      throw new InputError({ file, message: 'those edits are no longer in the journal' });
    scene.editor.endGesture();
    scene.editor.commitChanges('Recover edits', [...contentsOf(scene.stack).map(removal), ...changes]);
    if (await this.flush()) await this.store.remove(file, id);
  }

  discard(id: string): Promise<void> {
    return this.store.remove(fileOf(this.document.requireScene()), id);
  }

  async #write(): Promise<void> {
    const { scene } = this.document;
    const lines = this.#lines.splice(0).join('');
    // The journal of a scene that was closed unsaved stays, and is offered when that is next opened.
    const written = this.#written?.scene === scene ? this.#written : undefined;
    this.#written = written;
    if (!scene) return;
    const file = fileOf(scene);
    if (!isModified(scene)) this.#written = undefined;
    else if (written?.file === file && (await this.#append(written, lines))) return;
    else await this.#start({ scene, file, id: randomId() });
    if (written) await this.store.remove(written.file, written.id);
  }

  /** False when the journal has gone or has a gap, and must be started anew. */
  async #append(written: Written, lines: string): Promise<boolean> {
    try {
      if (lines && !written.isBroken) await this.store.append(written.file, written.id, lines);
    } catch {
      written.isBroken = true;
    }
    return !written.isBroken;
  }

  async #start(written: Written): Promise<void> {
    const { stack, editor } = written.scene;
    const all = editor.withoutOverlay(() => journalLine([{ nodes: stack.nodes }, ...contentsOf(stack)]));
    this.#lines = [];
    await this.store.start(written.file, written.id, `${JOURNAL_HEADER}\n${all}`);
    this.#written = written;
  }
}

/** `crypto.randomUUID` is absent from a page on plain http, as a studio's own often is. */
function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

type LayerChange = Extract<Change, { edit: LayerEdit }>;

/** The changes that would fill empty layers with what the nodes hold. A deleted node's too: undo may bring it back. */
function contentsOf(stack: NodeStack): LayerChange[] {
  return stack.ids.flatMap((node) => {
    const { metadata, children = [] } = stack.layersOf(node).authored.root;
    const fields = [...metadata].filter(([key]) => !STAGE_KEYS.includes(key));
    const edits: LayerEdit[] = [
      ...fields.map(([key, value]): LayerEdit => ({ kind: 'field', path: '/', key, value })),
      ...[...children].map(([name, spec]): LayerEdit => ({ kind: 'prim', path: `/${name}`, spec })),
    ];
    return edits.map((edit) => ({ node, edit }));
  });
}

function removal({ node, edit }: LayerChange): Change {
  return {
    node,
    edit: edit.kind === 'field' ? { ...edit, value: undefined } : { kind: 'prim', path: edit.path },
  };
}
