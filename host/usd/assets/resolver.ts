import type { Layer } from '../layer/layer.ts';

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
