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
  /** The URLs that say more than their paths, such as with a signature. */
  readonly #urls = new Map<string, string>();
  readonly #saved = new Map<string, Uint8Array>();

  readonly source: FileSource = {
    read: async (path) => {
      const held = this.#held.get(path) ?? (await fetchAsset(path, 'GET', this.#urls.get(path)));
      return held && new Uint8Array(await held.arrayBuffer());
    },
    exists: async (path) =>
      this.#held.has(path) ||
      this.#urls.has(path) ||
      Boolean(await fetchAsset(path, 'HEAD').catch(() => false)),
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

  /** Gives the path by which the engine knows a URL. */
  addUrl(url: URL): string {
    if (!isUrl(url.href)) throw new Error(`cannot open ${url.href}: give an http or https URL, or a File`);
    const path = url.origin + decodeURIComponent(url.pathname);
    if (url.search) this.#urls.set(path, url.href);
    return path;
  }

  /** What has been saved here, by path. */
  get saved(): ReadonlyMap<string, Uint8Array> {
    return this.#saved;
  }
}

function isUrl(path: string): boolean {
  return /^https?:/i.test(path);
}

/** A path holds names as scenes spell them, so `#`, `?` and `%` are a file's own characters. */
function urlOf(path: string): string {
  return encodeURI(path).replace(/[#?]/g, encodeURIComponent);
}

async function fetchAsset(
  file: string,
  method: 'GET' | 'HEAD',
  url = urlOf(file),
): Promise<Response | undefined> {
  if (!isUrl(file)) return undefined;
  const response = await fetch(url, { method }).catch(() => {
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
