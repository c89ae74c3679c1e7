import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { writeFiles, writePlugins } from '../support/plugin-folders.ts';
import { texturedGlb } from './gltf-files.ts';
import { RED } from './images.ts';

const model = () => writeFiles({ 'm.glb': texturedGlb(RED) });
const convert = (cwd, ...args) => footlight(['convert', 'm.glb', '-o', 'out.usda', ...args], { cwd });

test('it writes the layer and its textures, and traces who wrote what', async () => {
  const folder = model();
  const { code, stdout, stderr } = await convert(folder, '--trace', '--option', 'footlight.stage.upAxis=Z');
  expect([code, stderr]).toEqual([0, '']);
  expect(readFileSync(join(folder, 'out.usda'), 'utf8')).toMatch(
    /upAxis = "Z".*@\.\/out_textures\/paint\.png@/s,
  );
  expect(new Uint8Array(readFileSync(join(folder, 'out_textures/paint.png')))).toEqual(RED);
  expect(stdout).toMatch(
    /^\/m\/square \(postProcessor:polymesh\)\n {2}footlight.bindings +[\d.]+ ms {2}\(apiSchemas\), material:binding$/m,
  );
  expect(stdout).toMatch(/^footlight.meshes +1 +[\d.]+ ms$/m);
});

test('a decorator that throws stops it, unless it is to keep going', async () => {
  const folder = model();
  const plugins = writePlugins({
    acme: "host.decorators.register({ name: 'acme.bad', locationTypes: ['polymesh'], process() { throw new Error('no good'); } });",
  });
  const stopped = await convert(folder, '--plugins', plugins);
  expect(stopped.stderr).toContain('acme: index.ts:2: decorator "acme.bad" threw on /m/square: no good');
  expect([stopped.code, readdirSync(folder)]).toEqual([1, ['m.glb']]);
  expect((await convert(folder, '--plugins', plugins, '--keep-going')).code).toBe(0);
  expect(readdirSync(folder)).toContain('out.usda');
});

test('no textures remain when the layer cannot be written', async () => {
  const folder = model();
  mkdirSync(join(folder, 'out.usda'));
  const { code, stderr } = await convert(folder);
  expect(stderr).toContain('out.usda: cannot write the file');
  expect([code, readdirSync(folder)]).toEqual([1, ['m.glb', 'out.usda']]);
});
