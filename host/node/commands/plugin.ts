import type { Command } from 'commander';
import { withPluginOptions } from './plugin-options.ts';

export function addPluginCommand(program: Command): void {
  const plugin = program.command('plugin').description('list, start, check and build plugins');

  withPluginOptions(plugin.command('list'))
    .description('show each plugin and its state, in load order')
    .option('--json', 'print JSON')
    .action(async (options: object) => (await import('../plugin-kit/list.ts')).listPlugins(options));
}
