import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Bundle } from '../run/packages.ts';
import { cachePath, writeCacheFile } from './cache-folder.ts';
import { packageFolderOf } from './confinement.ts';

interface CacheRecord {
  readonly inputs: readonly string[];
  readonly fingerprint: string;
  readonly bundle: Bundle;
}

export function sha256(...parts: readonly (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

/** Once built, this file names the bundler's by its content, so another footlight never takes these bundles. */
const BUILDER = sha256(readFileSync(new URL(import.meta.url)));

/** One record for each plugin folder, so the cache does not grow with edits. */
function recordPath(folder: string): string {
  return cachePath('plugins', folder);
}

/** The content of the inputs, and of all that decides which files an import leads to. */
function fingerprintOf(folder: string, inputs: readonly string[]): string {
  const roots = [folder, ...inputs.flatMap((path) => packageFolderOf(path) ?? [])];
  const files = new Set([...inputs, ...roots.map((root) => join(root, 'package.json'))]);
  files.add(join(folder, 'tsconfig.json'));
  const folders = new Set(inputs.filter((path) => !packageFolderOf(path)).map(dirname));
  return sha256(BUILDER, ...[...files].map(contentHash), ...[...folders].map(listing));
}

function contentHash(path: string): string {
  try {
    return sha256(readFileSync(path));
  } catch {
    return 'missing';
  }
}

function listing(folder: string): string {
  return readdirSync(folder, { withFileTypes: true })
    .map((entry) => (entry.isSymbolicLink() ? linkTarget(join(folder, entry.name)) : entry.name))
    .join('/');
}

function linkTarget(link: string): string {
  try {
    return realpathSync(link);
  } catch {
    return link;
  }
}

/** The bundle of a plugin none of whose files have changed. */
export function cachedBundle(folder: string): Bundle | undefined {
  try {
    const { inputs, fingerprint, bundle } = JSON.parse(
      readFileSync(recordPath(folder), 'utf8'),
    ) as CacheRecord;
    return fingerprint === fingerprintOf(folder, inputs) ? bundle : undefined;
  } catch {
    return undefined;
  }
}

export function cacheBundle(folder: string, inputs: readonly string[], bundle: Bundle): void {
  try {
    const record: CacheRecord = { inputs, fingerprint: fingerprintOf(folder, inputs), bundle };
    writeCacheFile(recordPath(folder), JSON.stringify(record));
  } catch {
    // A folder has gone since it was bundled.
  }
}
