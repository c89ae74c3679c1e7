import { mkdir, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { OutputFile } from '../convert/output-files.ts';
import { InputError } from '../usd/diagnostic.ts';
import { writeFileAtomically } from './atomic-file.ts';
import type { ConvertOptions } from './commands/convert.ts';
import { withEngine } from './engine-process.ts';
import { describeFileError } from './file-errors.ts';
import { fileIdentifier } from './file-source.ts';
import { createNodeResolver, resolveArgument } from './layer-files.ts';
import { printLines } from './reports/print.ts';
import { traceLines } from './reports/trace.ts';

export async function convert(model: string, options: ConvertOptions): Promise<void> {
  const file = await resolveArgument(await createNodeResolver(options), model);
  const request = { output: fileIdentifier(options.output), options: options.option, trace: options.trace };
  const { files, trace } = await withEngine(options, ({ conversion }) => conversion.convert(file, request));
  await writeOutputFiles(files);
  if (options.trace) printLines(traceLines(trace));
}

/** Writes the textures and then the layer. If one cannot be written, those that are new are removed again. */
export async function writeOutputFiles(files: readonly OutputFile[]): Promise<void> {
  const made: string[] = [];
  const isNew = (path: string): Promise<boolean> =>
    stat(path).then(
      () => false,
      () => true,
    );
  try {
    for (const file of files) {
      const folder = dirname(file.path);
      if (file !== files.at(-1) && (await isNew(folder))) {
        await mkdir(folder).catch((error: unknown) => {
          throw new InputError({
            file: folder,
            message: `cannot make the folder: ${describeFileError(error)}`,
          });
        });
        made.push(folder);
      }
      if (await isNew(file.path)) made.push(file.path);
      await writeFileAtomically(file.path, file.bytes);
    }
  } catch (error) {
    for (const path of made) await rm(path, { recursive: true, force: true }).catch(() => undefined);
    throw error;
  }
}
