import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

let compilerState;

/** Every signature that an entry point exposes, also of the types that it does not export. */
export function apiReport({ name, file }, entryPoints, compilerOptions) {
  const folder = mkdtempSync(join(tmpdir(), 'footlight-api-'));
  const silent = { default: { logLevel: 'none' } };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: { compilerOptions, files: entryPoints.map((each) => each.file) },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: folder,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  compilerState ??= CompilerState.create(config);
  Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback: (message) => (message.handled = true),
  });
  const report = readFileSync(join(folder, `${name}.api.md`), 'utf8');
  rmSync(folder, { recursive: true });
  // Comments are the reference's business, so that a report changes only with the API itself.
  return report.replace(/^ *\/\/ (@public|\().*\n/gm, '');
}
