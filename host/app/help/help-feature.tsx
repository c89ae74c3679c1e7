import { Keyboard, Search } from 'lucide-preact';
import type { App } from '../shell/app.ts';
import type { Command, Contribution } from '../shell/feature.ts';
import { CommandPalette } from './command-palette.tsx';
import { ShortcutList } from './shortcut-list.tsx';

/** The two ways to find a command: by its name, and by its key. */
export function helpFeature(app: App): Contribution {
  async function showPalette(): Promise<void> {
    const commands = app.commands().filter(({ id, disabled }) => !disabled && id !== 'help.palette');
    const chosen = await app.showDialog<Command>((close) => (
      <CommandPalette commands={commands} onClose={close} />
    ));
    await chosen?.run();
  }

  const showShortcuts = (): Promise<void> =>
    app.showDialog<void>((close) => <ShortcutList commands={app.commands()} onClose={close} />);

  const menu = 'Help';
  return {
    commands: () => [
      {
        id: 'help.palette',
        label: 'Find a Command…',
        menu,
        icon: Search,
        shortcut: 'Ctrl+K',
        run: showPalette,
      },
      {
        id: 'help.shortcuts',
        label: 'Keyboard Shortcuts',
        menu,
        icon: Keyboard,
        shortcut: '?',
        run: showShortcuts,
      },
    ],
  };
}
