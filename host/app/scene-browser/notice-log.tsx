import type { Notice, Path } from 'footlight/plugin-api';
import { Ban } from 'lucide-preact';
import type { VNode } from 'preact';
import { useApp } from '../shell/hooks.ts';
import { IconButton } from '../widgets/buttons.tsx';
import { Badge } from '../widgets/layout.tsx';
import { VirtualTree } from '../widgets/virtual-tree.tsx';

const TONES = { added: 'good', removed: 'error', dirtied: undefined, renamed: 'accent' } as const;

function detailOf(notice: Notice): string {
  if (notice.type === 'renamed') return `to ${notice.to}`;
  return notice.type === 'dirtied' ? notice.locators.join(', ') : '';
}

/** The notices that the watched scene index sends, as they come. */
export function NoticeLog({ onChoose }: { readonly onChoose: (path: Path) => void }): VNode {
  const app = useApp();
  const notices = app.topic('sceneBrowser')?.notices ?? [];
  return (
    <div class="fl-column">
      <div class="fl-tree-heading">
        <span class="fl-spacer">
          {notices.length > 0 ? 'Notices, by batch' : 'Edit the scene to see its notices'}
        </span>
        <IconButton
          icon={Ban}
          label="Clear the notices"
          onClick={() => app.attempt(app.engine.sceneBrowser.clearLog())}
        />
      </div>
      <VirtualTree
        label="Notices"
        followsEnd
        count={notices.length}
        rowAt={(index) => ({ key: String(index), notice: notices[index] })}
        onSelect={(index) => onChoose(notices[index].path)}
      >
        {({ notice }) => (
          <>
            <code class="fl-dim">{notice.batch}</code>
            <Badge tone={TONES[notice.type]}>{notice.type}</Badge>
            <span class="fl-ellipsis" title={`${notice.path} ${detailOf(notice)}`}>
              {notice.path} <span class="fl-dim">{detailOf(notice)}</span>
            </span>
          </>
        )}
      </VirtualTree>
    </div>
  );
}
