import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { watchPlugins } from '../../../sandbox/build/watch.ts';
import {
  decodeMessage,
  encodeMessage,
  type ServerCalls,
  type Session,
} from '../../engine/server-protocol.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { describeFileError } from '../file-errors.ts';
import { admit, SECURITY_HEADERS } from './admission.ts';
import { createCalls } from './calls.ts';
import { EventStream } from './event-stream.ts';
import { createFileAccess } from './file-access.ts';
import { createFileWatch } from './file-watch.ts';
import { HttpError, readBody, sendError } from './http.ts';
import { sendAppFile, sendFile } from './send-file.ts';

interface ServerOptions {
  readonly session: Session;
  /** The first of these that is free is taken. 0, the default, stands for any free port. */
  readonly ports?: readonly number[];
  /** The only folder whose files may be read and written. */
  readonly root?: string;
  /** The plugins in these are served, and watched for changes. */
  readonly pluginFolders?: readonly string[];
  /** Takes what a page sends with the `relay` call. */
  readonly receive?: (message: unknown) => void;
}

interface LocalServer {
  /** The app's address, with its token. Any other page of `dist/web` is found by adding its name. */
  readonly url: string;
  readonly events: EventStream;
  close(): Promise<void>;
}

/** Serves the app and the user's files on loopback. */
export async function startServer({
  session,
  ports = [0],
  root,
  pluginFolders = [],
  receive,
}: ServerOptions): Promise<LocalServer> {
  const token = randomBytes(16).toString('hex');
  const events = new EventStream();
  const access = await createFileAccess(root);
  const watch = createFileWatch((paths) => events.send('filesChanged', paths));
  const plugins = watchPlugins(pluginFolders, () => events.send('pluginsChanged', true));
  const calls = createCalls({ session, plugins, access, watch, receive });

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = admit(request, token);
    const route = url.pathname.slice(1);
    if (request.method === 'POST' && route.startsWith('call/')) {
      const result = await runCall(calls, route.slice('call/'.length), await readBody(request));
      response.writeHead(200, { 'Content-Type': 'application/octet-stream' }).end(encodeMessage(result));
    } else if (request.method !== 'GET') {
      throw new HttpError(405, { message: `${request.method} is not allowed here` });
    } else if (route === 'events') {
      events.add(response);
    } else if (route === 'file') {
      const path = url.searchParams.get('path') ?? '';
      await access.checkRead(path);
      await watch.remember(path);
      await sendFile(response, path);
    } else {
      await sendAppFile(response, route || 'index.html');
    }
  }

  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    answer(request, response).catch((error: unknown) => sendError(response, error));
  });
  await listen(server, ports).catch(async (error: unknown) => {
    await plugins.close();
    throw error;
  });

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    events,
    async close() {
      watch.close();
      server.close().closeAllConnections();
      await Promise.all([once(server, 'close'), plugins.close()]);
    },
  };
}

async function runCall(calls: ServerCalls, name: string, body: Uint8Array): Promise<unknown> {
  if (!Object.hasOwn(calls, name)) throw new HttpError(404, { message: `there is no call "${name}"` });
  const call = calls[name as keyof ServerCalls] as (...args: unknown[]) => Promise<unknown>;
  return call(...argumentsIn(body));
}

function argumentsIn(body: Uint8Array): unknown[] {
  try {
    return [...(decodeMessage(body) as unknown[])];
  } catch {
    throw new HttpError(400, { message: 'the request is malformed' });
  }
}

async function listen(server: Server, [port, ...others]: readonly number[]): Promise<void> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    if (others.length > 0) return listen(server, others);
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = isTaken ? 'another program uses it' : describeFileError(error);
    throw new InputError({ message: `cannot listen on port ${port}: ${cause}. Choose another with --port.` });
  }
}
