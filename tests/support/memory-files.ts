import { createResolver, type FileSource, type ResolverOptions } from '../../host/usd/assets/resolver.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';

export type Files = Record<string, string | Uint8Array>;

const toBytes = (content: string | Uint8Array) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

/** Serves `{ '/shot.usda': text }`. The record is read anew each time, so a test may change it. */
export function memoryFiles(files: Files): FileSource {
  return {
    read: async (path) => (path in files ? toBytes(files[path]) : undefined),
    exists: async (path) => path in files,
  };
}

export function memoryResolver(files: Files, options?: ResolverOptions) {
  return createResolver(memoryFiles(files), options);
}

/** Parses usda text. The header line may be left out, which does not shift the line numbers of what follows a newline. */
export function layerOf(text: string, identifier = '/test.usda') {
  return readLayer(
    identifier,
    toBytes(text.startsWith('#usda') ? text : `#usda 1.0${text.startsWith('\n') ? '' : '\n'}${text}`),
  );
}
