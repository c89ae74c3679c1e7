import type { FileStore } from '../../editing/storage/stores.ts';
import { normalizePath } from '../../usd/assets/asset-paths.ts';
import type { FileSource } from '../../usd/assets/resolver.ts';
import { InputError } from '../../usd/diagnostic.ts';

/** The folder of the files that the user handed to the page. A browser never tells where they really are. */
const FOLDER = 'browser:/';

export function isBrowserFile(path: string): boolean {
  return path.startsWith(FOLDER);
}

/** The files that only the page can reach: those dropped on it or saved in it, and those at a URL. */
export class BrowserFiles {
  readonly #held = new Map<string, Blob>();
  readonly #saved = new Map<string, Uint8Array>();

  readonly source: FileSource = {
    read: async (path) => {
      const held = this.#held.get(path) ?? (await fetchAsset(path, 'GET'));
      return held && new Uint8Array(await held.arrayBuffer());
    },
    exists: async (path) =>
      this.#held.has(path) || Boolean(await fetchAsset(path, 'HEAD').catch(() => false)),
  };

  readonly store: FileStore = {
    write: async (path, bytes) => {
      this.#held.set(path, new Blob([bytes as BlobPart]));
      this.#saved.set(path, bytes);
    },
    remove: async (path) => {
      this.#held.delete(path);
      this.#saved.delete(path);
    },
  };

  /** Takes files by their relative paths, and gives the paths by which the engine knows them. */
  add(files: ReadonlyMap<string, Blob>): string[] {
    return [...files].map(([name, content]) => {
      const path = normalizePath(FOLDER + name);
      this.#held.set(path, content);
      return path;
    });
  }

  /** What has been saved here, by path. */
  get saved(): ReadonlyMap<string, Uint8Array> {
    return this.#saved;
  }
}

/** Identifiers hold names as scenes spell them, so `#` and `%` are a file's own characters. */
async function fetchAsset(file: string, method: 'GET' | 'HEAD'): Promise<Response | undefined> {
  if (!/^https?:/i.test(file)) return undefined;
  const response = await fetch(encodeURI(file).replaceAll('#', '%23'), { method }).catch(() => {
    throw new InputError({
      file,
      message: 'cannot fetch the file: the server is out of reach, or CORS forbids it',
    });
  });
  // The server of a single-page site answers every unknown path with its page.
  if (response.status === 404 || response.headers.get('Content-Type')?.startsWith('text/html'))
    return undefined;
  if (!response.ok) throw new InputError({ file, message: `cannot fetch the file: HTTP ${response.status}` });
  return response;
}
