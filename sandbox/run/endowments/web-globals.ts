/**
 * The globals that ordinary npm libraries expect, and that carry no authority. The platform's own classes are
 * wrapped: Node's have internals that lead out of the sandbox, and a browser's `URL` can reach blobs.
 */

const URL_PARTS = [
  'href',
  'origin',
  'protocol',
  'username',
  'password',
  'host',
  'hostname',
  'port',
  'pathname',
  'search',
  'hash',
];

/** A platform's error has a prototype that is not frozen, so plugins get a plain one. */
function withPlainErrors<R>(code: () => R): R {
  try {
    return code();
  } catch (error) {
    // With no `cause`, since that is what must not get through.
    throw new TypeError((error as Error).message);
  }
}

class PluginUrl {
  readonly #url: URL;

  constructor(url: unknown, base?: unknown) {
    this.#url = withPlainErrors(() => new URL(String(url), base === undefined ? undefined : String(base)));
  }

  toString(): string {
    return this.#url.href;
  }

  toJSON(): string {
    return this.#url.href;
  }

  static canParse(url: unknown, base?: unknown): boolean {
    return URL.canParse(String(url), base === undefined ? undefined : String(base));
  }

  static {
    for (const part of URL_PARTS) {
      Object.defineProperty(this.prototype, part, {
        get(this: PluginUrl): unknown {
          return Reflect.get(this.#url, part);
        },
        set(this: PluginUrl, value: unknown) {
          withPlainErrors(() => Reflect.set(this.#url, part, String(value)));
        },
      });
    }
  }
}

class PluginTextEncoder {
  readonly encoding = 'utf-8';

  encode(text: unknown = ''): Uint8Array {
    return new TextEncoder().encode(String(text));
  }

  encodeInto(text: unknown, target: Uint8Array): TextEncoderEncodeIntoResult {
    return withPlainErrors(() => new TextEncoder().encodeInto(String(text), viewOnly(target)));
  }
}

class PluginTextDecoder {
  readonly #decoder: TextDecoder;
  readonly encoding: string;

  constructor(label: unknown = 'utf-8', { fatal, ignoreBOM }: TextDecoderOptions = {}) {
    const options = { fatal: Boolean(fatal), ignoreBOM: Boolean(ignoreBOM) };
    this.#decoder = withPlainErrors(() => new TextDecoder(String(label), options));
    this.encoding = this.#decoder.encoding;
  }

  decode(
    bytes: ArrayBuffer | ArrayBufferView = new Uint8Array(),
    { stream }: TextDecodeOptions = {},
  ): string {
    const view = ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes);
    return withPlainErrors(() => this.#decoder.decode(view as Uint8Array, { stream: Boolean(stream) }));
  }
}

/** Node describes a wrong argument by inspecting it, which would hand its own functions to the plugin's object. */
function viewOnly(target: Uint8Array): Uint8Array {
  if (!ArrayBuffer.isView(target)) throw new TypeError('expected a Uint8Array');
  return new Uint8Array(target.buffer, Number(target.byteOffset), Number(target.byteLength));
}

let globals: object | undefined;

/** Hardened, so that all plugins can share them. */
export function webGlobals(): object {
  return (globals ??= harden({
    Float32Array,
    Float64Array,
    // A compartment's own have no clock and no random numbers.
    Date,
    Math,
    performance: { now: () => performance.now() },
    URL: PluginUrl,
    TextEncoder: PluginTextEncoder,
    TextDecoder: PluginTextDecoder,
    atob: (text: unknown) => withPlainErrors(() => atob(String(text))),
    btoa: (text: unknown) => withPlainErrors(() => btoa(String(text))),
    structuredClone: (value: unknown) => withPlainErrors(() => structuredClone(value)),
  }));
}
