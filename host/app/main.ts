/** The page that `footlight view` serves. */

import { mountApp } from './mount-app.tsx';
import { connectServer } from './server-client.ts';
import { connect } from './shell/connection.ts';

async function start(): Promise<void> {
  const server = connectServer(new URL('.', location.href).href);
  const [{ options }, plugins] = await Promise.all([server.call('session'), server.call('plugins')]);
  const createWorker = (): Worker => new Worker('engine-worker.js', { type: 'module' });
  const connection = await connect({ createWorker, server, options, plugins });
  const app = mountApp(document.body, connection);
  server.on('pluginsChanged', () =>
    app.attempt(async () => connection.setPlugins(await server.call('plugins'))),
  );
}

start().catch((error: Error) => (document.body.textContent = `footlight could not start: ${error.message}`));
