import type { Path } from 'footlight/plugin-api';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { type ListedItem, Menus } from '../../editing/menus.ts';
import { SceneDocument } from '../../editing/scene-document.ts';
import { NodeTree } from '../../editing/tree/node-tree.ts';
import { asUserEdit, DocumentApi } from './document.ts';

export type MenuRow = Omit<ListedItem, 'run'>;

/** The context menus that plugins describe. */
@scoped(Lifecycle.ContainerScoped)
export class MenusApi {
  constructor(
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(DocumentApi) private readonly edits: DocumentApi,
    @inject(NodeTree) private readonly tree: NodeTree,
    @inject(Menus) private readonly menus: Menus,
  ) {}

  items(paths: readonly Path[]): MenuRow[] {
    return this.menus.items(paths).map(({ run, ...item }) => item);
  }

  /** `answer` is for an item that has a prompt. Returns what the item made the selection, if anything. */
  async run(id: string, paths: readonly Path[] = [], answer = ''): Promise<readonly Path[] | undefined> {
    const item = asUserEdit(() => this.menus.item(id, paths));
    const label = [item.submenu?.[0], item.label].filter(Boolean).join(': ');
    const selected =
      asUserEdit(() => this.document.transact(label, (transaction) => item.run(transaction, answer))) ??
      undefined;
    // At once, since the user's next key is meant for the new selection.
    if (selected) this.tree.select(selected);
    await this.edits.settled();
    return selected;
  }
}
