import { constants } from 'node:fs';
import { access, mkdir, realpath, rm, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { FileStore } from '../../editing/storage/stores.ts';
import { writeFileAtomically } from './atomic-file.ts';
import { failTo, fileError, isMissingFile } from '../file-errors.ts';

const isLayerFolder = (folder: string): boolean => folder.endsWith('.layers');

/** This machine's files, for saving. */
export const nodeFileStore: Required<FileStore> = {
  async write(path, bytes) {
    const folder = dirname(path);
    if (isLayerFolder(folder)) {
      await mkdir(folder).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'EEXIST') throw fileError('make the folder', folder, error);
      });
    }
    // Renaming a draft would replace a file that its owner has made read-only.
    await access(path, constants.W_OK).catch((error: unknown) => {
      if (!isMissingFile(error)) throw fileError('write the file', path, error);
    });
    await writeFileAtomically(path, bytes, { flush: true });
  },

  async isAmong(path, others) {
    const realOf = (each: string): Promise<string | undefined> => realpath(each).catch(() => undefined);
    const real = await realOf(path);
    return real !== undefined && (await Promise.all(others.map(realOf))).includes(real);
  },

  async remove(path) {
    await rm(path, { force: true }).catch(failTo('remove the file', path));
    // This succeeds only once the folder is empty.
    if (isLayerFolder(dirname(path))) await rmdir(dirname(path)).catch(() => undefined);
  },
};
