/** The Worker in which the engine runs. */

import { type Endpoint, wrap } from 'comlink';
import { runningTicket } from '../../sandbox/run/watchdog.ts';
import '../engine/rpc.ts';
import { serveEngine } from '../engine/serve.ts';
import type { Shell } from '../engine/shell.ts';
import { connectServer } from './server-client.ts';

const endpoint = globalThis as Endpoint;
const page = wrap(endpoint) as unknown as Shell;

/** With a local server, files go straight to this thread. Without one, the page supplies everything. */
function createShell(serverUrl: string | undefined): Shell {
  const server = serverUrl === undefined ? undefined : connectServer(serverUrl);
  return {
    files: server?.files ?? page.files,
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
