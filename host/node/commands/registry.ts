import { type Command, InvalidArgumentError } from 'commander';
import { withPluginOptions } from './plugin-options.ts';

function collectTag(text: string, before: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals <= 0) throw new InvalidArgumentError('It must be KEY=VALUE.');
  return { ...before, [text.slice(0, equals)]: text.slice(equals + 1) };
}

export function addRegistryCommand(program: Command): void {
  withPluginOptions(
    program
      .command('registry')
      .description('show what runs in which order')
      .argument('[name]', 'one registry, such as filters, decorators or manipulators (default: all)')
      .option('--tag <key=value>', 'only the entries with this tag (may be repeated)', collectTag)
      .option('--renderer <name>', 'only the filters and producers that run for this renderer')
      .option('--location-type <type>', 'only the decorators that run for this type, or postProcessor:TYPE')
      .option(
        '--explain <entry>',
        'say why an entry stands where it does, what it shadows, or why it does not apply',
      )
      .option('--json', 'print JSON'),
  ).action(async (name: string | undefined, options: object) =>
    (await import('../reports/registry.ts')).reportRegistry(name, options),
  );
}
