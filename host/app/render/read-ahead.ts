import { transfer } from '../../engine/transport/channel.ts';
import type { FileSource } from '../../usd/assets/resolver.ts';

/** A large file comes quicker in one response than through the channel. */
async function fetchFile(path: string): Promise<Uint8Array> {
  const response = await fetch(`file?${new URLSearchParams({ path })}`);
  if (!response.ok) throw new Error(response.statusText);
  const buffer = await response.arrayBuffer();
  return transfer(new Uint8Array(buffer), [buffer]);
}

/**
 * Starts to read a file now, for the first who asks for it. If that fails, it is read again: the server
 * serves a plugin's format only once the plugin is loaded.
 */
export function readingAhead(files: FileSource, file: string): FileSource {
  let ahead: Promise<Uint8Array> | undefined = fetchFile(file);
  ahead.catch(() => undefined);
  return {
    ...files,
    read(path) {
      if (path !== file || !ahead) return files.read(path);
      const bytes = ahead;
      ahead = undefined;
      return bytes.catch(() => files.read(path));
    },
  };
}
