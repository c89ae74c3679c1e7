import { type FoundPlugin, readPlugin, realFolder } from '../../../sandbox/build/discovery.ts';
import { buildPackage } from '../../../sandbox/build/packages.ts';
import { formatFailure } from '../../../sandbox/run/packages.ts';
import { InputError } from '../../usd/diagnostic.ts';

/** The plugin in a folder, which must have a sound manifest and compile. Rejects with an `InputError`. */
export async function soundPlugin(path: string): Promise<FoundPlugin> {
  const folder = realFolder(path);
  if (!folder) throw new InputError({ file: path, message: 'there is no such folder' });
  const found = readPlugin(folder);
  if (!found)
    throw new InputError({
      file: path,
      message: 'it is no plugin: it has no package.json with a "footlight" key',
    });
  const built = await buildPackage(found);
  if ('failure' in built)
    throw new InputError({ message: formatFailure(found.manifest.name, built.failure) });
  return found;
}
