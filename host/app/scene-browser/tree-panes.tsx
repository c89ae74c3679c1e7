import { parentPath, type Path, pathName } from 'footlight/plugin-api';
import { Braces } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { PrimRow, SceneAddress } from '../../engine/api/scene-browser.ts';
import { PrimIcon } from '../scene-tree/prim-icon.tsx';
import { useApp } from '../shell/hooks.ts';
import { EmptyState } from '../widgets/layout.tsx';
import { type TreeRow, VirtualTree } from '../widgets/virtual-tree.tsx';
import { type LazyTree, useLazyTree } from './lazy-tree.ts';

export interface PaneProps {
  readonly address: SceneAddress;
  /** Changes whenever the address, or what is there, does. */
  readonly version: string;
}

interface Choosing {
  readonly chosen: string | undefined;
  readonly onChoose: (key: string) => void;
}

/** With `omitted`, it stands for that many more children of `path`. */
type PrimItem = PrimRow & { readonly key: string; readonly omitted?: number };

function ancestorsOf(path: Path): Path[] {
  return path === '/' ? [] : [parentPath(path), ...ancestorsOf(parentPath(path))];
}

/** The scene index's prims. It goes to whatever is selected in the scene. */
export function PrimPane({ address, version, chosen, onChoose }: PaneProps & Choosing): VNode {
  const app = useApp();
  async function childrenOf(parent: Path): Promise<PrimItem[]> {
    const { rows, omitted } = await app.engine.sceneBrowser.children(address, parent);
    const items = rows.map((prim) => ({ ...prim, key: prim.path }));
    const rest = { key: `${parent} omitted`, path: parent, type: '', hasChildren: false, omitted };
    return omitted > 0 ? [...items, rest] : items;
  }
  const tree = useLazyTree('/', childrenOf, [version]);
  const selected = app.topic('selection')?.paths.at(-1);
  useEffect(() => void (selected && onChoose(selected)), [selected]);
  useEffect(() => tree.open(ancestorsOf(chosen ?? '/')), [chosen]);

  return (
    <Pane label="Prims" tree={tree} chosen={chosen} onChoose={(key) => onChoose(key.split(' ')[0])}>
      {({ path, type, omitted }) =>
        omitted ? (
          <span class="fl-dim fl-ellipsis">{omitted.toLocaleString('en')} more: select one in the scene</span>
        ) : (
          <>
            <PrimIcon type={type} />
            <span class="fl-ellipsis">{pathName(path)}</span>
            <span class="fl-dim fl-ellipsis fl-secondary">{type}</span>
          </>
        )
      }
    </Pane>
  );
}

/** One prim's data sources, down to the leaves. */
export function DataPane(props: PaneProps & Choosing & { readonly path: Path | undefined }): VNode {
  const { address, version, path, chosen, onChoose } = props;
  const { sceneBrowser } = useApp().engine;
  const tree = useLazyTree(
    '',
    async (parent) => {
      const data = path === undefined ? [] : await sceneBrowser.data(address, path, parent);
      return data.map((row) => ({ ...row, key: row.locator, hasChildren: row.value === undefined }));
    },
    [version, path],
  );
  if (tree.rows.length === 0) {
    return (
      <EmptyState icon={Braces} title={path === undefined ? 'Choose a prim' : 'No data here'}>
        {path ?? 'Its data sources show here.'}
      </EmptyState>
    );
  }
  return (
    <Pane label="Data sources" tree={tree} chosen={chosen} onChoose={onChoose}>
      {({ name, value }) => (
        <>
          <span>{name}</span>
          <code class="fl-dim fl-ellipsis fl-secondary">{value}</code>
        </>
      )}
    </Pane>
  );
}

interface TreePaneProps<T> extends Choosing {
  readonly label: string;
  readonly tree: LazyTree<T>;
  readonly children: (row: T) => ComponentChildren;
}

function Pane<T>({ label, tree: { rows, toggle }, chosen, onChoose, children }: TreePaneProps<T>): VNode {
  const cursor = rows.findIndex(({ key }) => key === chosen);
  return (
    <VirtualTree<T & TreeRow>
      label={label}
      count={rows.length}
      rowAt={(index) => rows[index]}
      cursor={cursor < 0 ? undefined : cursor}
      onSelect={(index) => onChoose(rows[index].key)}
      onToggle={toggle}
      onActivate={toggle}
      onLeave={({ key, depth }) => depth && onChoose(parentPath(key))}
    >
      {children}
    </VirtualTree>
  );
}
