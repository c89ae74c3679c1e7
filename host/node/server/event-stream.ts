import type { ServerResponse } from 'node:http';
import type { ServerEvents } from '../../engine/server-protocol.ts';

/** Server-sent events, to every page that listens. */
export class EventStream {
  readonly #listeners = new Set<ServerResponse>();

  add(response: ServerResponse): void {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
    this.#listeners.add(response);
    response.on('close', () => this.#listeners.delete(response));
  }

  send<Name extends keyof ServerEvents>(name: Name, data: ServerEvents[Name]): void {
    for (const response of this.#listeners)
      response.write(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);
  }
}
