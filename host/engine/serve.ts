import { type Endpoint, expose } from 'comlink';
import { lockDown } from '../../sandbox/run/lockdown.ts';
import type { Engine } from './engine.ts';
import type { EngineStarter } from './rpc.ts';
import type { Shell } from './shell.ts';

/** What differs between a Worker and a process. */
interface EngineThread {
  readonly endpoint: Endpoint;
  createShell(serverUrl: string | undefined): Shell;
  /** What `start` answers with. */
  readonly ticket?: Int32Array;
  /** Has the errors and rejections that nothing handles passed to `report`. */
  trapErrors(report: (error: unknown) => void): void;
}

/** Locks this thread down, and offers an engine on it. Nothing that uses tsyringe may have been imported yet. */
export function serveEngine(thread: EngineThread): void {
  const loading = lockDown().then(() => import('./engine.ts'));
  const offered: EngineStarter & Partial<Engine> = {
    async start(options, serverUrl) {
      const engine = (await loading).createEngine(thread.createShell(serverUrl), options);
      thread.trapErrors((error) => engine.plugins.reportUncaught(error));
      Object.assign(offered, engine);
      return thread.ticket;
    },
  };
  expose(offered, thread.endpoint);
}
