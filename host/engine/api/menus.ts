import type { Path } from 'footlight/plugin-api';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { type ListedItem, menuItems } from '../../editing/menus.ts';
import { SceneDocument } from '../../editing/scene-document.ts';
import { NodeTree } from '../../editing/tree/node-tree.ts';
import { InputError } from '../../usd/diagnostic.ts';
import type { Registries } from '../registries.ts';
import { REGISTRIES } from '../tokens.ts';
import { asUserEdit, DocumentApi } from './document.ts';

export interface MenuRow extends Omit<ListedItem, 'run'> {
  /** Its submenus and its label: `Add Light/Area/Rect`. */
  readonly id: string;
}

/** The context menus that plugins describe. */
@scoped(Lifecycle.ContainerScoped)
export class MenusApi {
  constructor(
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(DocumentApi) private readonly edits: DocumentApi,
    @inject(NodeTree) private readonly tree: NodeTree,
    @inject(REGISTRIES) private readonly registries: Registries,
  ) {}

  items(paths: readonly Path[]): MenuRow[] {
    return this.#items(paths).map(({ run, ...item }) => ({ ...item, id: idOf(item) }));
  }

  /** `answer` is for an item that has a prompt. Returns what the item made the selection, if anything. */
  async run(id: string, paths: readonly Path[] = [], answer = ''): Promise<readonly Path[] | undefined> {
    const item = this.#items(paths).find((each) => idOf(each) === id);
    if (!item || item.disabled)
      throw new InputError({ message: `"${id}" is not on offer for this node and selection` });
    const label = [item.submenu?.[0], item.label].filter(Boolean).join(': ');
    const selected =
      asUserEdit(() => this.document.transact(label, (transaction) => item.run(transaction, answer))) ??
      undefined;
    // At once, since the user's next key is meant for the new selection.
    if (selected) this.tree.select(selected);
    await this.edits.settled();
    return selected;
  }

  #items(paths: readonly Path[]): ListedItem[] {
    return this.document.scene ? menuItems(this.document, this.registries.menus, paths) : [];
  }
}

function idOf({ submenu = [], label }: Omit<ListedItem, 'run'>): string {
  return [...submenu, label].join('/');
}
