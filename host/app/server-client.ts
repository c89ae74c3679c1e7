import type { FileStore, JournalStore } from '../editing/storage/stores.ts';
import {
  decodeMessage,
  encodeMessage,
  type Refusal,
  type ServerCalls,
  type ServerEvents,
} from '../engine/server-protocol.ts';
import type { FileSource } from '../usd/assets/resolver.ts';
import { InputError } from '../usd/diagnostic.ts';

type Result<Name extends keyof ServerCalls> = Awaited<ReturnType<ServerCalls[Name]>>;

/** The local server, as the page or its Worker sees it. What it refuses rejects with an `InputError`. */
export interface ServerClient {
  readonly url: string;
  readonly files: FileSource;
  readonly store: FileStore;
  readonly journals: JournalStore;
  call<Name extends keyof ServerCalls>(
    name: Name,
    ...args: Parameters<ServerCalls[Name]>
  ): Promise<Result<Name>>;
  on<Name extends keyof ServerEvents>(name: Name, listener: (data: ServerEvents[Name]) => void): void;
  /** After `on`: resolves once no event can be missed. */
  listening(): Promise<unknown>;
  close(): void;
}

/** Chromium fails requests when thousands are pending, as they would be for a large set. */
const MOST_READS_AT_ONCE = 32;

/** `url` is the one that the server printed, with its token. */
export function connectServer(url: string): ServerClient {
  let events: EventSource | undefined;

  async function request(route: string, init?: RequestInit): Promise<Response> {
    return fetch(new URL(route, url), init).catch(() => {
      throw new InputError({
        message: 'the footlight server does not answer. Is "footlight view" still running?',
      });
    });
  }

  async function bodyOf(response: Response): Promise<Uint8Array> {
    if (!response.ok) throw new InputError((await response.json()) as Refusal);
    return new Uint8Array(await response.arrayBuffer());
  }

  async function call<Name extends keyof ServerCalls>(
    name: Name,
    ...args: Parameters<ServerCalls[Name]>
  ): Promise<Result<Name>> {
    const response = await request(`call/${name}`, { method: 'POST', body: new Blob([encodeMessage(args)]) });
    return decodeMessage(await bodyOf(response)) as Result<Name>;
  }

  async function read(path: string): Promise<Uint8Array | undefined> {
    const response = await request(`file?${new URLSearchParams({ path })}`);
    return response.status === 404 ? undefined : bodyOf(response);
  }

  return {
    url,
    files: { read: limited(read, MOST_READS_AT_ONCE), exists: batched((paths) => call('exists', paths)) },
    store: { write: (...args) => call('writeFile', ...args), remove: (path) => call('removeFile', path) },
    journals: {
      list: (file) => call('listJournals', file),
      start: (...args) => call('startJournal', ...args),
      append: (...args) => call('appendJournal', ...args),
      remove: (...args) => call('removeJournal', ...args),
    },
    call,
    on(name, listener) {
      events ??= new EventSource(new URL('events', url));
      events.addEventListener(name, ({ data }: MessageEvent<string>) =>
        listener(JSON.parse(data) as ServerEvents[typeof name]),
      );
    },
    listening: () => new Promise((resolve) => events?.addEventListener('open', resolve)),
    close: () => events?.close(),
  };
}

/** Asks all the questions of one task together. */
function batched<T, R>(ask: (items: T[]) => Promise<R[]>): (item: T) => Promise<R> {
  let items: T[] = [];
  let answers: Promise<R[]>;
  return async (item) => {
    if (items.length === 0) {
      answers = Promise.resolve().then(() => {
        const batch = items;
        items = [];
        return ask(batch);
      });
    }
    const index = items.push(item) - 1;
    return (await answers)[index];
  };
}

/** Runs at most `most` calls at once, in turns. */
function limited<T, R>(run: (item: T) => Promise<R>, most: number): (item: T) => Promise<R> {
  const waiting: (() => void)[] = [];
  let free = most;
  return async (item) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await run(item);
    } finally {
      const next = waiting.pop();
      if (next) next();
      else free++;
    }
  };
}
