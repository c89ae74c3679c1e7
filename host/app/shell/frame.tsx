import { Search, Spotlight } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatShortcut } from '../widgets/shortcut.ts';
import { ActionMenu, CommandButton, MenuBar } from './command-menus.tsx';
import type { Slot } from './feature.ts';
import { useApp } from './hooks.ts';
import { ToastStack } from './toasts.tsx';

/** The whole app: the menu bar, the dock and the status bar. */
export function Frame(): VNode {
  const app = useApp();
  const dock = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => app.dock.mount(dock.current as HTMLDivElement), [app]);

  return (
    <>
      <header class="fl-top-bar">
        <div>
          <Spotlight class="fl-logo" aria-label="footlight" />
          <MenuBar />
        </div>
        <div>
          <SlotContents slot="title" />
        </div>
        <div>
          <CommandButton id="edit.undo" />
          <CommandButton id="edit.redo" />
          <button type="button" class="fl-palette-button" onClick={() => app.run('help.palette')}>
            <Search />
            Commands
            <kbd>{formatShortcut('Ctrl+K')}</kbd>
          </button>
        </div>
      </header>
      <SlotContents slot="banner" />
      <main ref={dock} class="fl-dock" />
      <SlotContents slot="footer" />
      <footer class="fl-status-bar">
        <div>
          <SlotContents slot="status" />
        </div>
        <div>
          <SlotContents slot="statusEnd" />
        </div>
      </footer>
      <Overlays />
    </>
  );
}

/** Only the central panel, with nothing around it. */
export function BareFrame(): VNode {
  const app = useApp();
  const panel = app.panels().find(({ place }) => place === 'center');
  return (
    <>
      <SlotContents slot="banner" />
      <div class="fl-panel">{panel && <panel.component key={app.connection.restarts()} />}</div>
      <Overlays />
    </>
  );
}

function SlotContents({ slot }: { readonly slot: Slot }): ComponentChildren {
  return useApp().contributions.map(({ slots }, index) => {
    const Content = slots?.[slot];
    return Content && <Content key={index} />;
  });
}

function Overlays(): VNode {
  const { dialogs, menu, toasts } = useApp();
  return (
    <>
      <SlotContents slot="overlay" />
      {dialogs.value}
      {menu.value && <ActionMenu {...menu.value} onClose={() => (menu.value = undefined)} />}
      <ToastStack toasts={toasts} />
    </>
  );
}
