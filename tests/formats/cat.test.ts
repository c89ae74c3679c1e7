import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { readZip } from '../../host/usd/formats/usdz/zip.ts';
import { FOOTLIGHT } from '../support/command.ts';

const SCENE = '#usda 1.0\n\ndef "A"\n{\n    asset map = @wood.png@\n}\n';

let folder: string;
const at = (name: string) => join(folder, name);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'footlight cat é#%'));
  writeFileSync(at('Shot.USDA'), SCENE);
});
afterEach(() => rmSync(folder, { recursive: true }));

const cat = (words: string[], env = {}) =>
  spawnSync(process.execPath, [FOOTLIGHT, 'cat', ...words], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

it('converts to the format that the extension names, and prints text', () => {
  expect(cat(['Shot.USDA', '-o', 'out.usd']).status).toBe(0);
  expect(readFileSync(at('out.usd'), 'latin1')).toMatch(/^PXR-USDC/);
  expect(cat(['out.usd'])).toMatchObject({ status: 0, stdout: SCENE, stderr: '' });
});

it('packs assets from the search paths, and warns of those that it misses', () => {
  expect(cat(['Shot.USDA', '-o', 'a.usdz', '--strict'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Shot.USDA: warning: @wood.png@ is not in the package'),
  });
  expect(existsSync(at('a.usdz'))).toBe(false);

  mkdirSync(at('maps'));
  writeFileSync(at('maps/wood.png'), '');
  cat(['Shot.USDA', '-o', 'a.usdz', '--search-path', 'maps']);
  cat(['Shot.USDA', '-o', 'b.usdz'], { PXR_AR_DEFAULT_SEARCH_PATH: at('maps') });
  for (const name of ['a', 'b']) {
    expect([...readZip(name, readFileSync(at(`${name}.usdz`))).keys()]).toEqual([
      `${name}.usdc`,
      'maps/wood.png',
    ]);
  }
});

it('leaves the output as it was when the input is bad', () => {
  writeFileSync(at('bad.usda'), '#usda 1.0\ndef "A" {\n');
  expect(cat(['bad.usda', '-o', 'Shot.USDA'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.usda:3:1: expected '}'/),
  });
  expect(readFileSync(at('Shot.USDA'), 'utf8')).toBe(SCENE);
  expect(readdirSync(folder).sort()).toEqual(['Shot.USDA', 'bad.usda']);
});

it.each([
  [['none.usda'], 1, 'none.usda: there is no such file'],
  [['..'], 1, 'cannot read the file: it is a folder'],
  [['Shot.USDA', '-o', 'none/a.usda'], 1, 'none/a.usda: cannot write the file: its folder does not exist'],
  [['Shot.USDA', '-o', 'a.obj'], 2, 'must be .usda, .usdc, .usd or .usdz'],
  [[], 2, "missing required argument 'file'"],
])('fails clearly: %j', (words, status, message) => {
  expect(cat(words)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});

it.skipIf(process.platform === 'win32')('writes through a symbolic link, and keeps the permissions', () => {
  writeFileSync(at('real.usda'), '');
  chmodSync(at('real.usda'), 0o640);
  symlinkSync('real.usda', at('link.usda'));
  cat(['Shot.USDA', '-o', 'link.usda']);
  expect(readFileSync(at('real.usda'), 'utf8')).toBe(SCENE);
  expect([lstatSync(at('link.usda')).isSymbolicLink(), statSync(at('real.usda')).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

it('ends quietly when its reader stops reading', async () => {
  writeFileSync(at('long.usda'), `#usda 1.0\ndef "A" {\nint[] x = [${'1, '.repeat(500_000)}]\n}`);
  const child = spawn(process.execPath, [FOOTLIGHT, 'cat', at('long.usda')]);
  child.stdout.once('data', () => child.stdout.destroy());
  const [said, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, said]).toEqual([0, []]);
});
