/** The page in which `footlight render` runs an engine that has WebGL. It shows nothing. */

import { expose, wrap } from 'comlink';
import { createEndpoint } from '../../engine/rpc.ts';
import type { RenderCommand, RenderEngine } from '../../engine/server-protocol.ts';
import { connectEngine } from '../connect-engine.ts';
import { connectServer } from '../server-client.ts';

const serverUrl = new URL('.', location.href).href;
const server = connectServer(serverUrl);
const endpoint = createEndpoint((message) => void server.call('relay', message));
const command = wrap<RenderCommand>(endpoint);

const startWorker = (): Worker => new Worker('engine-worker.js', { type: 'module' });
/** The first one loads its code while the server is asked for the session. */
const earlyWorkers = [startWorker()];

try {
  server.on('relayed', endpoint.receive);
  const listening = server.listening();
  const [{ options }, plugins] = await Promise.all([server.call('session'), server.call('plugins')]);
  const connecting = connectEngine({
    createWorker: () => earlyWorkers.pop() ?? startWorker(),
    serverUrl,
    shell: { publish: () => undefined, log: () => undefined },
    options,
    plugins,
    onRestart: (without) => void command.started({ without }),
  });
  // The first context starts the GPU's driver, which can happen while the engine starts.
  new OffscreenCanvas(1, 1).getContext('webgl2');
  const { engine } = await connecting;
  const offered: RenderEngine = {
    document: { open: (file) => engine.document.open(file) },
    timeline: { state: () => engine.timeline.state() },
    problems: { list: () => engine.problems.list() },
    plugins: { list: () => engine.plugins.list() },
    viewports: { renderImage: (image) => engine.viewports.renderImage(image) },
  };
  expose(offered, endpoint);
  await listening;
  await command.started({});
} catch (error) {
  await command.started({ fault: error instanceof Error ? error.message : String(error) });
}
