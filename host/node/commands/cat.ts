import type { Command } from 'commander';
import {
  configOption,
  layerOutputOption,
  searchPathOption,
  type SearchPathOptions,
  strictOption,
} from './options.ts';

interface CatOptions extends SearchPathOptions {
  readonly output?: string;
  readonly strict?: boolean;
}

export function addCatCommand(program: Command): void {
  program
    .command('cat')
    .description('print a layer as text, or convert it to another USD format')
    .argument('<file>', 'a .usda, .usdc, .usd or .usdz file')
    .addOption(layerOutputOption('write this file instead of printing'))
    .addOption(searchPathOption())
    .addOption(configOption())
    .addOption(strictOption())
    .action(cat);
}

async function cat(file: string, options: CatOptions): Promise<void> {
  const { createNodeResolver, outputLayer, resolveArgument } = await import('../layer-files.ts');
  const resolver = await createNodeResolver(options);
  const layer = await resolver.readLayer(await resolveArgument(resolver, file));
  await outputLayer(layer, resolver, options);
}
