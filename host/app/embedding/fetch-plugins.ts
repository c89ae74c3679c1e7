import { instrument } from '../../../sandbox/run/instrument.ts';
import { readManifest } from '../../../sandbox/run/manifest.ts';
import type { PluginPackage } from '../../../sandbox/run/packages.ts';

const NO_SOURCE_MAP = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });

/** Fetches folders that `footlight plugin build` wrote. A plugin that cannot be had fails alone, in the engine. */
export function fetchPlugins(folders: readonly (string | URL)[]): Promise<PluginPackage[]> {
  return Promise.all(
    folders.map((folder) => fetchPlugin(new URL(String(folder).replace(/\/?$/, '/'), document.baseURI))),
  );
}

async function fetchPlugin(url: URL): Promise<PluginPackage> {
  const folder = url.href;
  const name = url.pathname.split('/').at(-2) || folder;
  let manifest = readManifest({ name, version: '0.0.0', footlight: { api: '*', entry: 'none' } });
  let file = 'package.json';
  try {
    manifest = readManifest(JSON.parse(await fetchText(new URL(file, url))) as Record<string, unknown>);
    if (manifest.sha256 === undefined)
      throw new Error('a page loads only built plugins: run "footlight plugin build"');
    file = manifest.entry;
    const [script, sourceMap] = await Promise.all([
      fetchText(new URL(file, url)),
      fetchText(new URL(`${file}.map`, url)).catch(() => NO_SOURCE_MAP),
    ]);
    // A browser hashes only for a page that is on https or localhost.
    if (isSecureContext && (await sha256(script)) !== manifest.sha256) {
      throw new Error('it does not match the hash in its manifest. Build or copy it again.');
    }
    return {
      folder,
      manifest,
      hash: JSON.stringify([folder, manifest]),
      bundle: instrument(script, sourceMap),
    };
  } catch (error) {
    const { message } = error as Error;
    return { folder, manifest, hash: JSON.stringify([folder, message]), failure: { file, message } };
  }
}

async function fetchText(url: URL): Promise<string> {
  const response = await fetch(url, { cache: 'no-cache' });
  if (!response.ok) throw new Error(`cannot fetch ${url.href}: HTTP ${response.status}`);
  // The server of a single-page site answers every unknown path with its page.
  if (response.headers.get('Content-Type')?.startsWith('text/html'))
    throw new Error(`there is no ${url.href}`);
  return response.text();
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
