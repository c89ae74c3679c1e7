const KEY = Symbol('Asset');

export let anchorOf: (asset: Asset) => string | undefined;
/** Whether some data is an `Asset`. */
export let isAsset: (value: unknown) => value is Asset;

/**
 * A file that the scene refers to, such as a texture. Only the host makes these, so a plugin can load the scene's
 * images and no others.
 */
export class Asset {
  readonly #anchor: string | undefined;
  /** As it was authored. */
  readonly path: string;

  /** @internal */
  constructor(key: symbol, path: string, anchor: string | undefined) {
    if (key !== KEY) throw new TypeError('assets come from the scene');
    this.path = path;
    this.#anchor = anchor;
    Object.freeze(this);
  }

  /** Whether both name the same file in the same way. */
  equals(other: Asset): boolean {
    return this.path === other.path && this.#anchor === other.#anchor;
  }

  toString(): string {
    return `@${this.path}@`;
  }

  static {
    anchorOf = (asset) => asset.#anchor;
    isAsset = (value): value is Asset => typeof value === 'object' && value !== null && #anchor in value;
  }
}

/** `anchor` is the identifier of the layer that authored the path. */
export function createAsset(path: string, anchor: string | undefined): Asset {
  return new Asset(KEY, path, anchor);
}
