import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { writeFiles, writePlugins } from '../support/plugin-folders.ts';
import { at, CAMERA, pictureOf, square } from './pictures.ts';

const manual = readFileSync(new URL('../../docs/render-delegates.md', import.meta.url), 'utf8');
const block = (language) => new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, 's').exec(manual)[1];

test("the manual's delegate renders by the manual's command", async () => {
  const cwd = writeFiles({ 'shot.usda': `#usda 1.0\n${CAMERA}${square('S', 1, at(1.001, 1.001))}` });
  writePlugins({ origins: { 'index.ts': block('ts') } }, join(cwd, 'plugins'));
  expect(await footlight(block('sh').split(' ').slice(1), { cwd })).toMatchObject({ code: 0, stderr: '' });
  const { width, height, data } = decode(readFileSync(join(cwd, 'out.png')));
  expect(pictureOf({ width, height, pixels: data }).at(1.001, 1.001)).toEqual([128, 128, 128, 255]);
});
