import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Refusal } from '../../engine/server-protocol.ts';
import { type Diagnostic, InputError } from '../../usd/diagnostic.ts';

/** A request that the server will not answer. */
export class HttpError extends InputError {
  constructor(
    readonly status: number,
    diagnostic: Diagnostic,
  ) {
    super(diagnostic);
  }
}

/** The most that a request may carry, which is also the largest file that can be saved. */
const MOST_BODY_BYTES = 2 ** 31 - 1;

export async function readBody(request: IncomingMessage): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > MOST_BODY_BYTES) throw new HttpError(413, { message: 'the request is larger than 2 GiB' });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  const isInput = error instanceof InputError;
  if (!isInput) console.error(error);
  const status = error instanceof HttpError ? error.status : isInput ? 422 : 500;
  const refusal: Refusal = isInput ? error.diagnostic : { message: `the server failed: ${String(error)}` };
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(refusal));
}
