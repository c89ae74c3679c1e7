/** What the local server offers to the page and its Worker. Files themselves are read with `GET file?path=`. */

import type { LogLine } from '../../sandbox/run/endowments/console.ts';
import type { PluginPackage } from '../../sandbox/run/packages.ts';
import type { FileStore, JournalStore } from '../editing/storage/stores.ts';
import type { Diagnostic } from '../usd/diagnostic.ts';
import type { RemoteEngine } from './rpc.ts';
import type { EngineOptions } from './shell.ts';

/** What `footlight view` was asked for. */
export interface Session {
  /** The scene to open first. */
  readonly file?: string;
  /** The demo scene, unless `--root` puts it out of reach. */
  readonly demo?: string;
  /** Where the file dialogs start when no scene is open. */
  readonly folder: string;
  readonly options: EngineOptions;
}

export interface FolderListing {
  readonly folder: string;
  /** Absent at the top of the disk, and at `--root`. */
  readonly parent?: string;
  readonly folders: readonly string[];
  /** Only the kinds that the server reads. */
  readonly files: readonly string[];
}

/** `POST call/NAME`. Arguments and results are JSON, in which a `Uint8Array` may stand anywhere. */
export interface ServerCalls {
  session(): Promise<Session>;
  plugins(): Promise<PluginPackage[]>;
  /** Prints on standard error. */
  log(line: LogLine): Promise<void>;
  /** Hands a message to the command that started the server. */
  relay(message: unknown): Promise<void>;
  exists(paths: readonly string[]): Promise<boolean[]>;
  listFolder(folder: string): Promise<FolderListing>;
  writeFile: FileStore['write'];
  removeFile: FileStore['remove'];
  isFileAmong: Required<FileStore>['isAmong'];
  listJournals: JournalStore['list'];
  startJournal: JournalStore['start'];
  appendJournal: JournalStore['append'];
  removeJournal: JournalStore['remove'];
}

/** `GET events`, a stream of server-sent events. */
export interface ServerEvents {
  /** Files that were read have been changed or removed by another program. */
  filesChanged: readonly string[];
  /** The `plugins` call has another answer now. */
  pluginsChanged: true;
  /** A message from the command that started the server. */
  relayed: unknown;
}

/** What the render page offers to `footlight render`, by comlink over relayed messages. */
export interface RenderEngine {
  readonly document: Pick<RemoteEngine['document'], 'open'>;
  readonly timeline: Pick<RemoteEngine['timeline'], 'state'>;
  readonly problems: Pick<RemoteEngine['problems'], 'list'>;
  readonly plugins: Pick<RemoteEngine['plugins'], 'list'>;
  readonly viewports: Pick<RemoteEngine['viewports'], 'renderImage'>;
}

/** What `footlight render` offers in return. */
export interface RenderCommand {
  /** An engine is ready, unless there is a `fault`. `without` names the plugin that hung the one before it. */
  started(news: { readonly fault?: string; readonly without?: string }): void;
}

/** The body of every response that is not a success. */
export type Refusal = Diagnostic;

const HEADER_BYTES = 4;

/** The length of the JSON, the JSON, and then the byte arrays that it refers to by place. */
export function encodeMessage(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: (Uint8Array | Uint8ClampedArray)[] = [];
  let length = 0;
  const json = JSON.stringify({ value }, function (this: Record<string, unknown>, key, item: unknown) {
    // `item` has been through `toJSON`, which Node's Buffer has.
    const original = this[key];
    if (!(original instanceof Uint8Array || original instanceof Uint8ClampedArray)) return item;
    arrays.push(original);
    return { $bytes: [length, (length += original.length)] };
  });
  const text = new TextEncoder().encode(json);
  const message = new Uint8Array(HEADER_BYTES + text.length + length);
  new DataView(message.buffer).setUint32(0, text.length);
  let offset = HEADER_BYTES;
  for (const part of [text, ...arrays]) {
    message.set(part, offset);
    offset += part.length;
  }
  return message;
}

export function decodeMessage(message: Uint8Array): unknown {
  const end = HEADER_BYTES + new DataView(message.buffer, message.byteOffset).getUint32(0);
  const json = new TextDecoder().decode(message.subarray(HEADER_BYTES, end));
  const revive = (_key: string, item: { $bytes?: [number, number] } | null): unknown =>
    item?.$bytes ? new Uint8Array(message.subarray(end + item.$bytes[0], end + item.$bytes[1])) : item;
  return (JSON.parse(json, revive) as { value: unknown }).value;
}
