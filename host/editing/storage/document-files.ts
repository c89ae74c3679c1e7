import { fileExtension, fileName, folderOf, splitPackagePath } from '../../usd/assets/asset-paths.ts';
import { InputError } from '../../usd/diagnostic.ts';
import type { OpenScene, SceneDocument } from '../scene-document.ts';
import { changedOnDisk, type Disk, snapshotOf, writeStack } from './save.ts';

export interface SaveResult {
  readonly file: string;
  /** Files that are somebody else's work. If there are any, nothing was written: ask, and save with `overwrite`. */
  readonly conflicts: readonly string[];
}

/** The stack's own root layer, or until it has one, the scene. */
export function fileOf({ saved, stack }: OpenScene): string {
  return saved?.root.path ?? stack.sceneFile;
}

export function isModified({ editor, savedAt }: OpenScene): boolean {
  return editor.history.last !== savedAt;
}

/** A name for a stack that has none yet: `shot.lighting.usda` beside `shot.usd`. */
export function suggestedFile({ saved, stack }: OpenScene): string {
  const [scene] = splitPackagePath(stack.sceneFile);
  return saved?.root.path ?? `${folderOf(scene)}${fileName(scene).replace(/\.[^.]*$/, '')}.lighting.usda`;
}

/** Keeps a document and its files in step, one operation at a time. */
export class DocumentFiles {
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly document: SceneDocument,
    private readonly disk: Disk,
  ) {}

  /** Without a file, saves to the stack's own, or to the suggested one. If it fails, the edits are kept. */
  save(target?: string, { overwrite = false } = {}): Promise<SaveResult> {
    const scene = this.document.requireScene();
    return this.#inTurn(async () => {
      const file = target ?? suggestedFile(scene);
      const previous = scene.saved?.root.path === file ? scene.saved : undefined;
      await checkTarget(scene, file, this.disk);
      const conflicts = overwrite ? [] : await this.#conflicts(file, previous);
      if (conflicts.length > 0) return { file, conflicts };

      const step = scene.editor.history.last;
      const snapshot = scene.editor.withoutOverlay(() => snapshotOf(scene.stack));
      scene.saved = await writeStack(this.disk, snapshot, file, previous);
      scene.savedAt = step;
      this.document.notify();
      return { file, conflicts };
    });
  }

  /** Writes the stack as it is now, and goes on as if it had not. */
  async saveCopy(file: string): Promise<void> {
    const { editor, stack } = this.document.requireScene();
    await writeStack(
      this.disk,
      editor.withoutOverlay(() => snapshotOf(stack)),
      file,
      undefined,
    );
  }

  /**
   * Takes in files that have changed on the disk, and passes over those that are not the document's. The stack's own
   * are opened again only if no edits would be lost; otherwise the next save reports the conflict.
   */
  reload(files: readonly string[]): Promise<void> {
    return this.#inTurn(async () => {
      const scene = this.document.scene;
      if (!scene) return;
      const { stack, saved } = scene;
      const own = saved ? [saved.root, ...saved.layers.values()].map(({ path }) => path) : [];
      if (saved && files.some((file) => own.includes(file))) {
        const changed = await changedOnDisk(this.disk.files, saved);
        if (changed.length > 0 && !isModified(scene)) return this.document.open(saved.root.path);
      }
      const upstream = files.filter(
        (file) => stack.cache.get(file) && !(stack.isOverModel && file === stack.sceneFile),
      );
      const reads = await Promise.allSettled(upstream.map((file) => stack.cache.reload(file)));
      stack.cache.retryFaults();
      stack.followScene();
      this.document.refresh();
      await this.document.settle();
      for (const read of reads) if (read.status === 'rejected') throw read.reason;
    });
  }

  async #conflicts(file: string, previous: OpenScene['saved']): Promise<string[]> {
    if (previous) return changedOnDisk(this.disk.files, previous);
    return (await this.disk.files.exists(file)) ? [file] : [];
  }

  #inTurn<R>(work: () => Promise<R>): Promise<R> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

async function checkTarget({ stack }: OpenScene, file: string, { store }: Disk): Promise<void> {
  if (!['usda', 'usdc', 'usd'].includes(fileExtension(file))) {
    throw new InputError({ file, message: 'edits are saved as .usda, .usdc or .usd' });
  }
  if (stack.cache.get(file) || (await store.isAmong?.(file, stack.cache.identifiers()))) {
    throw new InputError({
      file,
      message:
        'the scene is made from this file, and footlight never changes those. Save under another name.',
    });
  }
}
