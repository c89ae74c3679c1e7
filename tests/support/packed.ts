import { execFileSync, execSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sceneFolder } from './view.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CACHE = join(ROOT, 'node_modules/.cache/footlight-packed');

const { scripts: _scripts, ...manifest } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** The package as `npm pack` makes it from the present build, unpacked. Test files share one for each build. */
function unpackedPackage(): string {
  const build = String(fs.statSync(join(ROOT, 'dist/web')).mtimeMs);
  const unpacked = join(CACHE, build);
  if (fs.existsSync(unpacked)) return unpacked;

  fs.mkdirSync(CACHE, { recursive: true });
  const older = fs.readdirSync(CACHE).filter((name) => !name.startsWith(build));
  for (const name of older) fs.rmSync(join(CACHE, name), { recursive: true, force: true });

  // Some versions of npm run `prepare` despite --ignore-scripts, which would rebuild under the other tests.
  const cwd = fs.mkdtempSync(`${unpacked}-`);
  fs.writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  for (const name of manifest.files) fs.cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  const tarball = execSync('npm pack --offline --silent', { cwd, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', tarball], { cwd });
  try {
    fs.renameSync(join(cwd, 'package'), unpacked);
  } catch (error) {
    // Another test file may have been quicker.
    if (!fs.existsSync(unpacked)) throw error;
  }
  fs.rmSync(cwd, { recursive: true });
  return unpacked;
}

/**
 * A copy of a folder of docs/examples, outside the checkout and until the test ends, with the packed package and
 * its declared dependencies in `node_modules`.
 */
export function installedExample(name: string): string {
  const project = sceneFolder();
  fs.cpSync(join(ROOT, 'docs/examples', name), project, { recursive: true });
  fs.cpSync(unpackedPackage(), join(project, 'node_modules/footlight'), { recursive: true });
  for (const dependency of Object.keys(manifest.dependencies)) {
    fs.symlinkSync(
      join(ROOT, 'node_modules', dependency),
      join(project, 'node_modules', dependency),
      'junction',
    );
  }
  return project;
}
