import type { DockviewGroupPanel, IHeaderActionsRenderer } from 'dockview';
import { Maximize2, Minimize2 } from 'lucide-preact';
import { render } from 'preact';
import { IconButton } from '../widgets/buttons.tsx';

/** The button at the end of a row of tabs, which gives that group the whole dock. */
export function createGroupActions({ api }: DockviewGroupPanel): IHeaderActionsRenderer {
  const element = Object.assign(document.createElement('div'), { className: 'fl-group-actions' });
  let listeners: { dispose(): void }[] = [];

  function show(): void {
    const button = api.isMaximized() ? (
      <IconButton
        icon={Minimize2}
        label="Restore the layout"
        pressed
        tabIndex={-1}
        onClick={() => api.exitMaximized()}
      />
    ) : (
      <IconButton icon={Maximize2} label="Maximize" tabIndex={-1} onClick={() => api.maximize()} />
    );
    render(api.location.type === 'grid' && button, element);
  }

  return {
    element,
    init({ containerApi }) {
      listeners = [containerApi.onDidMaximizedGroupChange(show), api.onDidLocationChange(show)];
      show();
    },
    dispose() {
      for (const listener of listeners) listener.dispose();
      render(null, element);
    },
  };
}
