import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { compile } from '../../../sandbox/build/bundler.ts';
import { sha256 } from '../../../sandbox/build/cache.ts';
import { readPlugin } from '../../../sandbox/build/discovery.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { writeFileAtomically } from '../storage/atomic-file.ts';
import { failTo } from '../file-errors.ts';
import { soundPlugin } from './plugin-folder.ts';

const BUNDLE = 'plugin.js';

/** Writes a folder that is the same plugin, as one script with its libraries. Guards are added when it is loaded. */
export async function buildPlugin(path: string, output = join(path, 'dist')): Promise<void> {
  const { folder, manifest } = await soundPlugin(path);
  const { name, version, description, entry, ...footlight } = manifest;
  await prepareOutput(output);
  const compiled = await compile(folder, entry);
  const script = `${compiled.script}//# sourceMappingURL=${BUNDLE}.map\n`;
  const hash = sha256(script);
  const json = { name, version, description, footlight: { ...footlight, entry: BUNDLE, sha256: hash } };
  await writeFileAtomically(join(output, `${BUNDLE}.map`), compiled.sourceMap);
  await writeFileAtomically(join(output, BUNDLE), script);
  await writeFileAtomically(join(output, 'package.json'), `${JSON.stringify(json, undefined, 2)}\n`);
  console.log(output);
  console.error(
    `Built ${name} ${version} (sha256 ${hash}). To install it, copy that folder into a plugins folder.`,
  );
}

/** Only an earlier build may be replaced, and never a plugin's source or another package. */
async function prepareOutput(output: string): Promise<void> {
  await mkdir(output, { recursive: true }).catch(failTo('make the folder', output));
  const isTaken = (await readdir(output)).includes('package.json') && !readPlugin(output)?.manifest.sha256;
  if (isTaken)
    throw new InputError({ file: output, message: 'it holds another package. Choose a folder with -o.' });
}
