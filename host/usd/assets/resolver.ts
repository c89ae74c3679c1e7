import { InputError } from '../diagnostic.ts';
import { readLayer } from '../formats/read-layer.ts';
import type { Layer } from '../layer/layer.ts';
import { anchorPath, isSearchPath } from './asset-paths.ts';

/**
 * A shell's access to files. Paths are absolute and use `/`, also on Windows; in a page that embeds footlight
 * they may be URLs.
 */
export interface FileSource {
  /** Undefined when there is no such file. */
  read(path: string): Promise<Uint8Array | undefined>;
  exists(path: string): Promise<boolean>;
}

/** Finds and reads assets. An identifier is a file's path, or `package.usdz[inner/path]` at any depth. */
export interface AssetResolver {
  /** The identifier of the asset that `assetPath` names when `anchor` authors it, if there is such an asset. */
  resolve(assetPath: string, anchor?: string): Promise<string | undefined>;
  /** Rejects with an `InputError` when the asset cannot be read. */
  read(identifier: string): Promise<Uint8Array>;
  /** Reads and parses a layer of any format. Rejects with an `InputError` when it is malformed. */
  readLayer(identifier: string): Promise<Layer>;
}

export interface ResolverOptions {
  /** Absolute folders in which to look for a path such as `props/chair.usda` that is not beside its layer. */
  readonly searchPaths?: readonly string[];
  /** Replacements for the starts of asset paths: `{ 'studio://assets/': '/mnt/assets/' }`. The longest applies. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

export function createResolver(files: FileSource, options: ResolverOptions = {}): AssetResolver {
  const prefixes = Object.entries(options.prefixes ?? {}).sort(([a], [b]) => b.length - a.length);

  function candidates(authored: string, anchor?: string): string[] {
    const mapping = prefixes.find(([prefix]) => authored.startsWith(prefix));
    const assetPath = mapping ? mapping[1] + authored.slice(mapping[0].length) : authored;
    const folders = isSearchPath(assetPath) ? (options.searchPaths ?? []) : [];
    return [anchor, ...folders.map((folder) => `${folder}/`)].map((base) => anchorPath(assetPath, base));
  }

  async function resolve(assetPath: string, anchor?: string): Promise<string | undefined> {
    for (const identifier of candidates(assetPath, anchor)) {
      if (await files.exists(identifier)) return identifier;
    }
    return undefined;
  }

  async function read(identifier: string): Promise<Uint8Array> {
    const bytes = await files.read(identifier);
    if (!bytes) throw new InputError({ file: identifier, message: 'there is no such file' });
    return bytes;
  }

  return { resolve, read, readLayer: async (identifier) => readLayer(identifier, await read(identifier)) };
}
