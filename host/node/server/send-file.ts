import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { once } from 'node:events';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileError, isMissingFile } from '../file-errors.ts';
import { packagePath } from '../package-root.ts';
import { WORKER_POLICY } from './admission.ts';
import { HttpError } from './http.ts';

const WEB_FOLDER = packagePath('dist/web');

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** Sends a user's file as opaque bytes, so that a browser never shows or runs it. */
export async function sendFile(
  response: ServerResponse,
  file: string,
  headers: OutgoingHttpHeaders = { 'Content-Type': 'application/octet-stream' },
): Promise<void> {
  try {
    const stats = await stat(file);
    // A device or a pipe that a scene names might never end.
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a plain file');
    const stream = createReadStream(file, { highWaterMark: 2 ** 20 });
    await once(stream, 'open');
    response.writeHead(200, { ...headers, 'Content-Length': stats.size });
    await pipeline(stream, response);
  } catch (error) {
    if (isMissingFile(error)) throw new HttpError(404, { file, message: 'there is no such file' });
    throw fileError('read the file', file, error);
  }
}

/** Sends one of the app's own files, which all lie in one folder. */
export async function sendAppFile(response: ServerResponse, name: string): Promise<void> {
  const type = CONTENT_TYPES[extname(name)];
  if (!type || !/^[\w.-]+$/.test(name)) throw new HttpError(404, { message: 'there is no such page' });
  await sendFile(response, join(WEB_FOLDER, name), {
    'Content-Type': type,
    ...(name.endsWith('-worker.js') && { 'Content-Security-Policy': WORKER_POLICY }),
  });
}
