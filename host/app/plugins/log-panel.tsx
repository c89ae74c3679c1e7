import { Ban, Terminal } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useApp } from '../shell/hooks.ts';
import { IconButton } from '../widgets/buttons.tsx';
import { EmptyState, SearchField, Spacer, Toolbar } from '../widgets/layout.tsx';
import { VirtualTree } from '../widgets/virtual-tree.tsx';

/** What plugins write to their `console`. */
export function LogPanel(): VNode {
  const { log } = useApp().connection;
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState<(typeof log.value)[number]>();
  if (log.value.length === 0) {
    return (
      <EmptyState icon={Terminal} title="Nothing has been logged">
        What a plugin writes with <code>console.log</code> shows here, under its name.
      </EmptyState>
    );
  }

  const wanted = search.toLowerCase();
  const lines = log.value.filter(({ plugin, text }) => `${plugin} ${text}`.toLowerCase().includes(wanted));
  const cursor = chosen ? lines.indexOf(chosen) : -1;
  return (
    <>
      <Toolbar>
        <IconButton icon={Ban} label="Clear the log" onClick={() => (log.value = [])} />
        <Spacer />
        <SearchField label="Filter" value={search} onInput={setSearch} />
      </Toolbar>
      <VirtualTree
        label="Log"
        followsEnd
        count={lines.length}
        rowAt={(index) => ({ key: String(index), ...lines[index] })}
        cursor={cursor < 0 ? undefined : cursor}
        onSelect={(index) => setChosen(lines[index])}
      >
        {({ plugin, level, text }) => (
          <>
            <code class="fl-dim">{plugin}</code>
            <code class="fl-ellipsis" data-tone={level}>
              {text}
            </code>
          </>
        )}
      </VirtualTree>
      {cursor >= 0 && <code class="fl-detail">{chosen?.text}</code>}
    </>
  );
}
