import { render } from 'preact';
import { FEATURES } from './features.ts';
import { App } from './shell/app.ts';
import type { Connection } from './shell/connection.ts';
import { Frame } from './shell/frame.tsx';
import { AppContext } from './shell/hooks.ts';
import { listenForShortcuts } from './shell/keyboard.ts';
import './styles/index.css';

/** Fills `element` with the app, until that is disposed. A page may hold several. */
export function mountApp(
  element: HTMLElement,
  connection: Connection,
  features = FEATURES,
  Layout = Frame,
): App {
  const root = Object.assign(document.createElement('div'), { className: 'fl-app', tabIndex: -1 });
  element.append(root);
  const app = new App(connection, root, features);
  listenForShortcuts(app);
  render(
    <AppContext.Provider value={app}>
      <Layout />
    </AppContext.Provider>,
    root,
  );
  app.onDispose(() => {
    render(null, root);
    root.remove();
  });
  return app;
}
