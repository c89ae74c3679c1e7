import { randomUUID } from 'node:crypto';
import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileError } from '../file-errors.ts';

/**
 * Writes a file whole or not at all, by renaming a draft. A file that is there keeps its permissions, and a
 * symbolic link still leads to it. With `flush`, the data is on the disk before it replaces anything.
 */
export async function writeFileAtomically(
  path: string,
  data: Uint8Array | string,
  { flush = false } = {},
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  // Machines that share a folder may have processes with the same id.
  const draft = join(dirname(target), `.footlight-${randomUUID()}.tmp`);
  try {
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) return await writeFile(target, data);
    await writeFile(draft, data, { flush });
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError('write the file', path, error);
  }
}
