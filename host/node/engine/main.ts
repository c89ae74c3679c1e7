/** The engine's own process. It reads files itself, so that they are never copied between processes. */

import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import { runningTicket } from '../../../sandbox/run/watchdog.ts';
import { createEndpoint } from '../../engine/rpc.ts';
import { serveEngine } from '../../engine/serve.ts';
import type { Shell } from '../../engine/shell.ts';
import { nodeFiles } from '../file-source.ts';
import { printLogLine } from '../plugin-log.ts';
import { nodeFileStore } from '../stores.ts';

const [watched, ...topics] = process.argv.slice(2);

const endpoint = createEndpoint((message) => process.send?.(message));
process.on('message', endpoint.receive);
process.on('disconnect', () => process.exit());
const parent = wrap<Pick<Shell, 'publish'>>(endpoint);

if (watched === 'watched') {
  new Worker(new URL('./engine-sampler.js', import.meta.url), { workerData: runningTicket }).unref();
}

serveEngine({
  endpoint,
  createShell: () => ({
    files: nodeFiles,
    store: nodeFileStore,
    publish(topic, state) {
      if (topics.includes(topic)) void parent.publish(topic, state);
    },
    log: printLogLine,
  }),
  trapErrors(report) {
    process.on('uncaughtException', report).on('unhandledRejection', report);
  },
});
