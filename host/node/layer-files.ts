/** Layers in and out, as the command line names them. */

import { delimiter } from 'node:path';
import { fileExtension } from '../usd/assets/asset-paths.ts';
import { type AssetResolver, createResolver, type ResolverOptions } from '../usd/assets/resolver.ts';
import { writeLayer } from '../usd/formats/write-layer.ts';
import type { Layer } from '../usd/layer/layer.ts';
import { writeFileAtomically } from './atomic-file.ts';
import type { SearchPathOptions } from './commands/options.ts';
import { fileIdentifier, nodeFiles } from './file-source.ts';

/** Plain data, so that it can be sent to an engine. */
export async function resolverOptions({ searchPath = [] }: SearchPathOptions): Promise<ResolverOptions> {
  const inherited = process.env.PXR_AR_DEFAULT_SEARCH_PATH?.split(delimiter).filter(Boolean) ?? [];
  return { searchPaths: [...searchPath, ...inherited].map(fileIdentifier) };
}

export async function createNodeResolver(options: SearchPathOptions): Promise<AssetResolver> {
  return createResolver(nodeFiles, await resolverOptions(options));
}

/** The identifier of a file on the command line. Whether it exists shows when it is read. */
export async function resolveArgument(resolver: AssetResolver, file: string): Promise<string> {
  return (await resolver.resolve(file, `${fileIdentifier('.')}/`)) ?? fileIdentifier(file);
}

/** Writes a layer in the format that `output`'s extension names, or prints it as text. */
export async function outputLayer(
  layer: Layer,
  _resolver: AssetResolver,
  { output }: { readonly output?: string; readonly strict?: boolean },
): Promise<void> {
  if (output === undefined) process.stdout.write(writeLayer(layer, 'usda'));
  else
    await writeFileAtomically(output, writeLayer(layer, fileExtension(output) === 'usda' ? 'usda' : 'usdc'));
}
