import { Check } from 'lucide-preact';
import type { VNode } from 'preact';
import { type Command, menusOf } from '../shell/feature.ts';
import { shortcutsOf } from '../shell/keyboard.ts';
import { Dialog } from '../widgets/dialog.tsx';
import { SearchField } from '../widgets/layout.tsx';
import { useSearchList } from '../widgets/search-list.ts';
import { formatShortcut } from '../widgets/shortcut.ts';
import { VirtualTree } from '../widgets/virtual-tree.tsx';

interface CommandPaletteProps {
  readonly commands: readonly Command[];
  readonly onClose: (chosen?: Command) => void;
}

function placeOf({ menu, submenu }: Command): string {
  return submenu ? `${menu} › ${submenu}` : menu;
}

/** The commands that have every word, with those whose label starts with the text first. */
function matching(commands: readonly Command[], text: string): Command[] {
  const wanted = text.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const menus = menusOf(commands);
  const rank = ({ label }: Command): number => (label.toLowerCase().startsWith(wanted) ? 0 : 1);
  return commands
    .filter((command) =>
      words.every((word) => `${placeOf(command)} ${command.label}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b) || menus.indexOf(a.menu) - menus.indexOf(b.menu));
}

export function CommandPalette({ commands, onClose }: CommandPaletteProps): VNode {
  const { text, found, cursor, current, search, onKeyDown } = useSearchList(
    (typed) => matching(commands, typed),
    onClose,
  );

  return (
    <Dialog title="Commands" size="palette" onSubmit={() => onClose(current)} onClose={() => onClose()}>
      <SearchField label="Type a command" value={text} onInput={search} onKeyDown={onKeyDown} />
      {found.length === 0 && <p class="fl-dim">No command matches.</p>}
      <VirtualTree
        label="Commands"
        count={found.length}
        rowAt={(index) => ({ key: found[index].id, command: found[index] })}
        cursor={cursor}
        onSelect={(index) => onClose(found[index])}
      >
        {({ command }) => (
          <>
            <span class="fl-menu-icon">{command.checked ? <Check /> : command.icon && <command.icon />}</span>
            <span class="fl-ellipsis">{command.label}</span>
            <span class="fl-dim fl-spacer">{placeOf(command)}</span>
            <kbd>{shortcutsOf(command).map(formatShortcut)[0]}</kbd>
          </>
        )}
      </VirtualTree>
    </Dialog>
  );
}
