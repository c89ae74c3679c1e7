import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Bundle } from '../run/packages.ts';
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
  const { FOOTLIGHT_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
  return join(FOOTLIGHT_CACHE || join(caches, 'footlight'), 'plugins', `${sha256(folder)}.json`);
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
    const { inputs, fingerprint, bundle } = JSON.parse(readFileSync(recordPath(folder), 'utf8')) as CacheRecord;
    return fingerprint === fingerprintOf(folder, inputs) ? bundle : undefined;
  } catch {
    return undefined;
  }
}

export function cacheBundle(folder: string, inputs: readonly string[], bundle: Bundle): void {
  const path = recordPath(folder);
  const draft = `${path}.${randomUUID()}`;
  try {
    const record: CacheRecord = { inputs, fingerprint: fingerprintOf(folder, inputs), bundle };
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(draft, JSON.stringify(record));
    renameSync(draft, path);
  } catch {
    // A cache that cannot be written only costs time.
  }
}
