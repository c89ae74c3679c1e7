import type { PluginStatus } from '../../../sandbox/run/loader.ts';
import { withEngine } from '../engine/with-engine.ts';
import type { PluginOptions } from '../plugin-setup.ts';

interface ListOptions extends PluginOptions {
  readonly json?: boolean;
}

export async function listPlugins(options: ListOptions): Promise<void> {
  const plugins = await withEngine({ ...options, keepGoing: true, quiet: true }, (engine) =>
    engine.plugins.list(),
  );
  if (!options.json) return console.log(table(plugins));
  const rows = plugins.map(({ name, version, state, error, folder = null }) => ({
    name,
    version,
    state,
    error,
    folder,
  }));
  console.log(JSON.stringify({ plugins: rows }, undefined, 2));
}

function table(plugins: readonly PluginStatus[]): string {
  const widthOf = (key: 'name' | 'version'): number => Math.max(...plugins.map((each) => each[key].length));
  const [nameWidth, versionWidth] = [widthOf('name'), widthOf('version')];
  const lines = plugins.flatMap(({ name, version, state, folder = '(default)', error }) => [
    [name.padEnd(nameWidth), version.padEnd(versionWidth), state.padEnd(8), folder].join('  '),
    ...(error ? [`    ${error}`] : []),
  ]);
  return lines.join('\n');
}
