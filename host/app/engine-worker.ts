/** The Worker in which the engine runs. */

import { type Endpoint, wrap } from 'comlink';
import { runningTicket } from '../../sandbox/run/watchdog.ts';
import '../engine/rpc.ts';
import { serveEngine } from '../engine/serve.ts';
import type { Shell } from '../engine/shell.ts';
import { isBrowserFile } from './files/browser-files.ts';
import { connectServer } from './server-client.ts';

const endpoint = globalThis as Endpoint;
const page = wrap(endpoint) as unknown as Required<Shell>;

/** With a local server, its files go straight to this thread. The page supplies all the others. */
function createShell(serverUrl: string | undefined): Shell {
  const server = serverUrl === undefined ? undefined : connectServer(serverUrl);
  const holderOf = (path: string): Pick<typeof page, 'files' | 'store'> =>
    server && !isBrowserFile(path) ? server : page;
  return {
    files: {
      read: (path) => holderOf(path).files.read(path),
      exists: (path) => holderOf(path).files.exists(path),
    },
    store: {
      write: (path, bytes) => holderOf(path).store.write(path, bytes),
      remove: (path) => holderOf(path).store.remove(path),
      isAmong: async (path, others) => holderOf(path) === server && server.call('isFileAmong', path, others),
    },
    journals: server?.journals ?? page.journals,
    publish: (topic, state) => void page.publish(topic, state),
    log(line) {
      void page.log(line);
      server?.call('log', line).catch(() => undefined);
    },
  };
}

serveEngine({
  endpoint,
  createShell,
  ticket: crossOriginIsolated ? runningTicket : undefined,
  trapErrors(report) {
    addEventListener('unhandledrejection', (event) => {
      event.preventDefault();
      report(event.reason);
    });
    addEventListener('error', (event) => {
      event.preventDefault();
      report(event.error);
    });
  },
});
