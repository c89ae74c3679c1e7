import type { App } from './app.ts';
import type { Command, Contribution } from './feature.ts';

/** The Window menu. */
export function windowFeature(app: App): Contribution {
  const { dock } = app;
  const menu = 'Window';
  return {
    commands: () => [
      ...app.panels().map(({ id, title, shortcut }): Command => ({
        id: `window.${id}`,
        label: title,
        menu,
        group: 'panels',
        shortcut,
        checked: dock.isOpen(id),
        run: () => dock.focus(id),
      })),
      {
        id: 'window.maximize',
        label: 'Maximize or Restore Panel',
        menu,
        shortcut: 'Shift+Space',
        run: () => dock.toggleMaximized(),
      },
      {
        id: 'window.menuBar',
        label: 'Go to Menu Bar',
        menu,
        shortcut: 'F10',
        run: () => app.root.querySelector<HTMLElement>('.fl-menu-bar > button')?.focus(),
      },
      { id: 'window.reset', label: 'Reset Layout', menu, run: () => dock.reset() },
    ],
  };
}
