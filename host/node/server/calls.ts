import type { PluginWatch } from '../../../sandbox/build/watch.ts';
import type { ServerCalls, Session } from '../../engine/server-protocol.ts';
import { nodeFiles } from '../file-source.ts';
import { printLogLine } from '../plugin-log.ts';
import type { EventStream } from './event-stream.ts';
import type { FileAccess } from './file-access.ts';
import type { FileWatch } from './file-watch.ts';

export interface CallContext {
  readonly session: Session;
  readonly plugins: PluginWatch;
  readonly access: FileAccess;
  readonly watch: FileWatch;
  readonly events: EventStream;
  readonly receive?: (message: unknown) => void;
}

/** What a page can ask for. Every path that it names goes through `access` first. */
export function createCalls({ session, plugins, access, receive }: CallContext): ServerCalls {
  const exists = (path: string): Promise<boolean> =>
    access.checkRead(path).then(
      () => nodeFiles.exists(path),
      () => false,
    );

  return {
    session: async () => session,
    plugins: plugins.packages,
    log: async (line) => printLogLine(line),
    relay: async (message) => receive?.(message),
    exists: (paths) => Promise.all(paths.map(exists)),
    listFolder: access.listFolder,
  };
}
