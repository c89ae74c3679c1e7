import { open, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { FileSource } from '../usd/assets/resolver.ts';
import { LIMITS } from '../usd/limits.ts';
import { fileError, isMissingFile } from './file-errors.ts';

/** The identifier of a path as the user typed it: absolute, and with `/` on Windows too. */
export function fileIdentifier(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

/** `readFile` goes by steps of half a megabyte, each a round trip to another thread. */
async function readWhole(path: string, size: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(size);
    for (let length = 0; length < size;) {
      const { bytesRead } = await file.read(bytes, length, size - length);
      if (bytesRead === 0) return bytes.subarray(0, length);
      length += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** This machine's files. */
export const nodeFiles: FileSource = {
  async read(path) {
    try {
      const stats = await stat(path);
      // A device or a pipe that a scene names might never end.
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a plain file');
      if (stats.size > LIMITS.unpackedBytes) throw new Error('it is larger than 2 GiB');
      return await readWhole(path, stats.size);
    } catch (error) {
      if (isMissingFile(error)) return undefined;
      throw fileError('read the file', path, error);
    }
  },

  exists: (path) =>
    stat(path).then(
      (stats) => stats.isFile(),
      () => false,
    ),
};
