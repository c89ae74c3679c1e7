import type { VNode } from 'preact';
import { useCallback } from 'preact/hooks';
import { SearchField } from '../widgets/layout.tsx';
import { type Anchor, Popover } from '../widgets/popover.tsx';
import { useSearchList } from '../widgets/search-list.ts';
import { VirtualTree } from '../widgets/virtual-tree.tsx';
import { typeClass } from './board.ts';
import { findNodes, type LooseEnd, variantOf } from './search.ts';
import type { OfferedNode } from '../../engine/api/shading-graph.ts';

interface NodeSearchProps {
  readonly offered: readonly OfferedNode[];
  readonly anchor: Anchor;
  readonly end?: LooseEnd;
  /** With the chosen shader id, if any. */
  readonly onClose: (id?: string) => void;
}

export function NodeSearch({ offered, anchor, end, onClose }: NodeSearchProps): VNode {
  const find = useCallback((typed: string) => findNodes(offered, typed, end), [offered, end]);
  const { text, found, cursor, current, search, onKeyDown: onListKey } = useSearchList(find, onClose);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== 'Tab') return onListKey(event);
    onClose(current?.id);
    event.preventDefault();
  }

  const label = !end
    ? 'Add a node'
    : 'from' in end
      ? `Add a node that takes ${end.from.type}`
      : `Add a node that gives ${end.to.type}`;
  return (
    <Popover anchor={anchor} onClose={() => onClose()}>
      <div class="fl-node-search">
        <SearchField
          label={label}
          value={text}
          inputRef={(input) => input?.setAttribute('data-autofocus', '')}
          onInput={search}
          onKeyDown={onKeyDown}
        />
        {found.length === 0 && <p class="fl-dim">No node matches.</p>}
        <VirtualTree
          label="Kinds of node"
          count={found.length}
          rowAt={(index) => ({ key: found[index].id, node: found[index] })}
          cursor={cursor}
          onSelect={(index) => onClose(found[index].id)}
        >
          {({ node }) => (
            <>
              <i class={typeClass(node.sources.at(0)?.type)} />
              <span class="fl-ellipsis" title={node.id}>
                {node.label} <span class="fl-dim">{variantOf(node)}</span>
              </span>
              <span class="fl-dim fl-ellipsis fl-secondary">{node.group}</span>
            </>
          )}
        </VirtualTree>
      </div>
    </Popover>
  );
}
