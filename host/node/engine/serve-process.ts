import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import { runningTicket } from '../../../sandbox/run/watchdog.ts';
import { createEndpoint } from '../../engine/rpc.ts';
import { serveEngine } from '../../engine/serve.ts';
import type { Shell } from '../../engine/shell.ts';
import { nodeFiles } from '../file-source.ts';
import { printLogLine } from '../reports/plugin-log.ts';
import { nodeFileStore } from '../storage/file-store.ts';

interface ProcessOptions {
  /** The script of the watchdog's thread, if there is to be one. */
  readonly sampler: string | undefined;
  /** Those that the parent listens to. */
  readonly topics: readonly string[];
  /** Called whenever the plugins have been loaded. */
  loaded(): void;
}

/** Offers an engine to the parent process. It reads files itself, so that they are never copied between the two. */
export function serveProcess({ sampler, topics, loaded }: ProcessOptions): void {
  const endpoint = createEndpoint((message) => process.send?.(message));
  process.on('message', endpoint.receive);
  process.on('disconnect', () => process.exit());
  const parent = wrap<Pick<Shell, 'publish'>>(endpoint);

  if (sampler) new Worker(sampler, { workerData: runningTicket }).unref();

  serveEngine({
    endpoint,
    createShell: () => ({
      files: nodeFiles,
      store: nodeFileStore,
      publish(topic, state) {
        if (topic === 'plugins') loaded();
        if (topics.includes(topic)) void parent.publish(topic, state);
      },
      log: printLogLine,
    }),
    trapErrors(report) {
      process.on('uncaughtException', report).on('unhandledRejection', report);
    },
  });
}
