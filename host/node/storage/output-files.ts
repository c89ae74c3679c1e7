import { mkdir, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { OutputFile } from '../../convert/output-files.ts';
import { failTo } from '../file-errors.ts';
import { writeFileAtomically } from './atomic-file.ts';

/** Writes the textures and then the layer. If one cannot be written, those that are new are removed again. */
export async function writeOutputFiles(files: readonly OutputFile[]): Promise<void> {
  const made: string[] = [];
  const isNew = (path: string): Promise<boolean> =>
    stat(path).then(
      () => false,
      () => true,
    );
  try {
    for (const file of files) {
      const folder = dirname(file.path);
      if (file !== files.at(-1) && (await isNew(folder))) {
        await mkdir(folder).catch(failTo('make the folder', folder));
        made.push(folder);
      }
      if (await isNew(file.path)) made.push(file.path);
      await writeFileAtomically(file.path, file.bytes);
    }
  } catch (error) {
    for (const path of made) await rm(path, { recursive: true, force: true }).catch(() => undefined);
    throw error;
  }
}
