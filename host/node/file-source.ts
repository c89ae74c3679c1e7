import { readFile, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { FileSource } from '../usd/assets/resolver.ts';
import { InputError } from '../usd/diagnostic.ts';
import { describeFileError, isMissingFile } from './file-errors.ts';

/** The identifier of a path as the user typed it: absolute, and with `/` on Windows too. */
export function fileIdentifier(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

/** This machine's files. */
export const nodeFiles: FileSource = {
  async read(path) {
    try {
      const stats = await stat(path);
      // A device or a pipe that a scene names might never end.
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a plain file');
      const { buffer, byteOffset, byteLength } = await readFile(path);
      return new Uint8Array(buffer, byteOffset, byteLength);
    } catch (error) {
      if (isMissingFile(error)) return undefined;
      throw new InputError({ file: path, message: `cannot read the file: ${describeFileError(error)}` });
    }
  },

  exists: (path) =>
    stat(path).then(
      (stats) => stats.isFile(),
      () => false,
    ),
};
