/** Compiling the engine is half of its start-up, and Node 20 has no cache of its own for that. */

import { readFileSync, statSync } from 'node:fs';
import { Script } from 'node:vm';
import { cachePath, writeCacheFile } from '../../../sandbox/build/cache-folder.ts';

interface CachedModule<Exports> {
  readonly exports: Exports;
  /** Keeps the functions that have been compiled so far for the next run, unless they came from the cache. */
  saveCode(): void;
}

function readCode(path: string, stamp: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    return bytes.subarray(0, stamp.length).equals(stamp) ? bytes.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Runs a CommonJS bundle that requires only Node's own modules. */
export function requireCached<Exports>(file: string): CachedModule<Exports> {
  const path = cachePath('engines', `${process.version} ${process.arch} ${file}`);
  // V8 itself compares only the length of the source.
  const { size, ctimeMs } = statSync(file);
  const stamp = Buffer.from(`${size} ${ctimeMs}`.padEnd(64));
  const cachedData = readCode(path, stamp);
  const source = `(function (module, require) { 'use strict'; ${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} as Exports };
  (script.runInThisContext() as (...globals: unknown[]) => void)(module, require);

  let isCached = cachedData !== undefined && !script.cachedDataRejected;
  return {
    exports: module.exports,
    saveCode() {
      if (!isCached) writeCacheFile(path, Buffer.concat([stamp, script.createCachedData()]));
      isCached = true;
    },
  };
}
