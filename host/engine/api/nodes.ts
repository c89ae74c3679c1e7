import type { Path } from 'footlight/plugin-api';
import { merge } from 'rxjs';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { type FieldState, Forms } from '../../editing/parameters/forms.ts';
import { SceneDocument } from '../../editing/scene-document.ts';
import type { StackNode } from '../../editing/stack/node-stack.ts';
import { NodeTree, type OutlineRow } from '../../editing/tree/node-tree.ts';
import { cycleVisibility, type RowState, rowState } from '../../editing/tree/row-state.ts';
import { WorkingSets } from '../../editing/working-sets.ts';
import type { Shell } from '../shell.ts';
import { SHELL } from '../tokens.ts';
import { DocumentApi } from './document.ts';

/** The topic `nodes`. Change the stack with `document.edit`. */
export interface NodesState {
  /** In the order in which they apply. None until a scene is open. */
  readonly nodes: readonly StackNode[];
  readonly active: string | undefined;
  readonly types: readonly { readonly name: string; readonly label: string; readonly description?: string }[];
}

export interface NodeTreeRow extends Omit<OutlineRow, 'path'>, RowState {
  /** The prim's path. */
  readonly key: Path;
  readonly type: string;
  readonly isSelected: boolean;
  readonly isPinned: boolean;
  readonly columns: readonly FieldState[];
}

/** Some consecutive rows of the active node's tree. */
export interface NodeTreeWindow {
  readonly count: number;
  readonly start: number;
  readonly rows: readonly NodeTreeRow[];
  readonly root: Path;
  readonly selected: readonly Path[];
  /** The place of the last selected row that shows. */
  readonly cursor: number | undefined;
}

/** The node stack, and the active node's tree. The topic `nodeTree` says when to ask for rows again. */
@scoped(Lifecycle.ContainerScoped)
export class NodesApi {
  #anchor: Path | undefined;

  constructor(
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(DocumentApi) private readonly edits: DocumentApi,
    @inject(NodeTree) private readonly tree: NodeTree,
    @inject(Forms) private readonly forms: Forms,
    @inject(WorkingSets) private readonly sets: WorkingSets,
    @inject(SHELL) shell: Shell,
  ) {
    merge(document.changes, document.nodeTypes.registry.changes).subscribe(() =>
      shell.publish('nodes', this.state()),
    );
    let revision = 0;
    let isDue = false;
    tree.changes.subscribe(() => {
      if (isDue) return;
      isDue = true;
      queueMicrotask(() => {
        isDue = false;
        shell.publish('nodeTree', { revision: ++revision });
      });
    });
  }

  state(): NodesState {
    const { scene, nodeTypes } = this.document;
    const types = nodeTypes.registry
      .entries()
      .map(({ entry: { name, label = name, description } }) => ({ name, label, description }));
    return { nodes: scene?.stack.nodes ?? [], active: scene?.stack.active.id, types };
  }

  rows(start = 0, end = Infinity): NodeTreeWindow {
    const { tree, document } = this;
    const outline = tree.rows();
    const selected = tree.selection.paths();
    const rows = outline.slice(start, end).flatMap(({ path, ...row }) => {
      const { stack, stage } = document.requireScene();
      const prim = stage.prim(path);
      if (!prim) return [];
      const columns = this.forms.read({ of: 'row', path }).flatMap(({ fields }) => fields);
      const membership = { isSelected: tree.selection.has(path), isPinned: this.sets.pinned.has(path) };
      return {
        ...row,
        key: path,
        ...rowState(stack, prim, document.timeline.time),
        ...membership,
        type: prim.typeName,
        columns,
      };
    });
    const cursor = selected.length > 0 ? outline.findIndex(({ path }) => path === selected.at(-1)) : -1;
    return {
      count: outline.length,
      start,
      rows,
      root: tree.options().root ?? '/',
      selected,
      cursor: cursor < 0 ? undefined : cursor,
    };
  }

  /** As a plain click on a row, one with Ctrl, or one with Shift. */
  selectRow(index: number, mode: 'replace' | 'toggle' | 'range' = 'replace'): void {
    const paths = this.tree.rows().map(({ path }) => path);
    const path = paths.at(index);
    if (path === undefined) return;
    const selected = this.tree.selection.paths();
    const from = mode === 'range' && this.#anchor ? paths.indexOf(this.#anchor) : -1;
    if (from >= 0) {
      return this.tree.select(
        from <= index ? paths.slice(from, index + 1) : paths.slice(index, from + 1).reverse(),
      );
    }
    this.#anchor = path;
    if (mode !== 'toggle') this.tree.select([path]);
    else
      this.tree.select(
        selected.includes(path) ? selected.filter((each) => each !== path) : [...selected, path],
      );
  }

  setOpen(path: Path, isOpen: boolean): void {
    this.tree.setOpen(path, isOpen);
  }

  search(text: string): void {
    this.tree.search(text);
  }

  cycleVisibility(paths: readonly Path[]): Promise<void> {
    return this.edits.transact('Change visibility', (transaction) => cycleVisibility(transaction, paths));
  }
}
