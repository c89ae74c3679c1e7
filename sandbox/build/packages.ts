import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Bundle, Failure, PluginPackage } from '../run/packages.ts';
import { cacheBundle, cachedBundle, sha256 } from './cache.ts';
import { discoverPlugins, type FoundPlugin } from './discovery.ts';

/** Finds the plugins in these folders and bundles those that have changed, ready for an engine to load. */
export function buildPackages(folders: readonly string[]): Promise<PluginPackage[]> {
  return Promise.all(discoverPlugins(folders).map(buildPackage));
}

export async function buildPackage(found: FoundPlugin): Promise<PluginPackage> {
  const { folder, manifest } = found;
  const failure = found.failure ?? entryFailure(found);
  const content = failure ? { failure } : await bundleOf(found);
  return { folder, manifest, hash: sha256(JSON.stringify([folder, manifest, content])), ...content };
}

function entryFailure({ folder, manifest: { entry, sha256: expected } }: FoundPlugin): Failure | undefined {
  const path = resolve(folder, entry);
  if (!existsSync(path) || !statSync(path).isFile()) {
    return { file: 'package.json', message: `its entry, "${entry}", is not a file` };
  }
  if (expected === undefined || expected === sha256(readFileSync(path))) return undefined;
  return { file: entry, message: 'it does not match the hash in its manifest. Build or copy it again.' };
}

async function bundleOf({
  folder,
  manifest,
}: FoundPlugin): Promise<{ bundle: Bundle } | { failure: Failure }> {
  const cached = cachedBundle(folder);
  if (cached) return { bundle: cached };
  // Loading esbuild takes longer than starting a hundred cached plugins.
  const { bundleForSandbox, CompileError } = await import('./bundler.ts');
  try {
    const started = Date.now();
    const { bundle, inputs } = await bundleForSandbox(folder, manifest.entry);
    // A file that was saved meanwhile may not be the one that was bundled.
    const changedAt = (path: string): number =>
      statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;
    if (inputs.every((path) => changedAt(path) < started + 1)) cacheBundle(folder, inputs, bundle);
    return { bundle };
  } catch (error) {
    if (error instanceof CompileError) return { failure: error.failure };
    throw error;
  }
}
