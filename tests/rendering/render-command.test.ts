import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../host/node/find-browser.ts';
import { frameFile, parseFrames } from '../../host/node/render/frames.ts';
import { FOOTLIGHT, footlight } from '../support/command.ts';
import { writeFiles } from '../support/plugin-folders.ts';
import { CAMERA, color, hue, pictureOf, prim, square } from './pictures.ts';

describe('frame lists', () => {
  test.each([
    ['7', [7]],
    ['1-7x3,150', [1, 4, 7, 150]],
    ['1:3, 2-4', [1, 2, 3, 4]],
    ['5-1x2', [5, 3, 1]],
    ['5-1x-2', [5, 3, 1]],
    ['-3--1', [-3, -2, -1]],
    ['0-0.3x0.1', [0, 0.1, 0.2, 0.3]],
    ['0101-0102', [101, 102]],
  ])('%s', (text, frames) => expect(parseFrames(text)).toEqual(frames));

  test.each(['', '1-', '1,,2', '1-5x0', 'x2', 'one'])('"%s" is refused', (text) => {
    expect(() => parseFrames(text)).toThrow(/is not a frame or a range/);
  });

  test('have a limit', () => expect(() => parseFrames('1-1000000000')).toThrow('1000000 frames'));

  test.each([
    ['out.####.png', 7, 'out.0007.png'],
    ['out.##.png', 1234, 'out.1234.png'],
    ['out.%03d.png', -7, 'out.-07.png'],
    ['out.####.png', 7.25, 'out.0007.25.png'],
    ['take#2/v#1.###.png', 7, 'take#2/v#1.007.png'],
    ['50%done.%04d.png', 7, '50%done.0007.png'],
    ['take#2/out.png', 7, 'take#2/out.png'],
  ])('%s at %d', (pattern, frame, file) => expect(frameFile(pattern, frame)).toBe(file));
});

/** At frame N, a red square is in the Nth of four columns. */
const SHOT = `#usda 1.0\n${CAMERA}${square(
  'S',
  0.5,
  color(1, 0, 0),
  'double3 xformOp:translate.timeSamples = { 1: (-1.5, 0, 0), 4: (1.5, 0, 0) }',
  'uniform token[] xformOpOrder = ["xformOp:translate"]',
)}`;

function columnIn(file) {
  const { width, height, data } = decode(readFileSync(file));
  const picture = pictureOf({ width, height, pixels: data });
  return [1, 2, 3, 4].filter((column) => hue(picture.at(column - 2.5, 0)) === 'r').join();
}

const render = (cwd, line, env = {}) =>
  footlight(['render', ...line.split(' '), '--width', '16'], { cwd, env: { ...process.env, ...env } });

test('commands share a folder, show progress, and skip the frames that exist', async () => {
  const cwd = writeFiles({ 'shot.usda': SHOT, 'out/f.04.png': 'kept' });
  const [odd, even] = await Promise.all(
    ['1-3x2', '2-4'].map((frames) =>
      render(cwd, `shot.usda -o out/f.##.png --frames ${frames} --skip-existing`),
    ),
  );
  expect([odd.code, even.code, odd.stdout]).toEqual([0, 0, '']);
  expect(odd.stderr).toMatch(/^\[1\/2\] out\/f.01.png \(.* s\)\n\[2\/2\] out\/f.03.png/);
  expect(even.stderr).toContain('[3/3] out/f.04.png (exists)');
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['f.01.png', 'f.02.png', 'f.03.png', 'f.04.png']);
  expect([1, 2, 3].map((frame) => columnIn(join(cwd, `out/f.0${frame}.png`)))).toEqual(['1', '2', '3']);
  expect(readFileSync(join(cwd, 'out/f.04.png'), 'utf8')).toBe('kept');

  const again = await render(cwd, 'shot.usda -o out/f.##.png --frames 1-4 --skip-existing');
  expect(again).toMatchObject({ code: 0, stderr: 'All the frames exist.\n' });
});

test("without -o, a scene's products are written beside it, each with its own values", async () => {
  const product = (name, file, ...lines) =>
    prim(`RenderProduct "${name}"`, `token productName = "${file}"`, ...lines);
  const settings = prim(
    'RenderSettings "R"',
    'uniform int2 resolution = (8, 8)',
    'rel products = [</R/A>, </R/B>, </R/C>]',
    product('A', 'out/a.##.exr', 'rel orderedVars = </R/z>'),
    product('B', 'out/b.##.png', 'uniform int2 resolution = (4, 4)'),
    product('C', 'out/c.##.jpg'),
    prim('RenderVar "z"'),
  );
  const cwd = writeFiles({
    'seq/shot.usda': SHOT.replace('\n', `\n(renderSettingsPrimPath = "/R")\n${settings}`),
  });
  const { code } = await footlight('render seq/shot.usda --renderer Path --frames 2-3'.split(' '), { cwd });
  const file = (name) => join(cwd, 'seq/out', name);
  expect([code, readdirSync(file('')).sort().join()]).toEqual([
    0,
    'a.02.exr,a.03.exr,b.02.png,b.03.png,c.02.jpg,c.03.jpg',
  ]);
  expect([columnIn(file('b.03.png')), decode(readFileSync(file('b.03.png'))).width]).toEqual(['3', 4]);
  expect(readFileSync(file('a.02.exr'), 'latin1')).toContain('\0Z\0');
});

test('options go to the products that can have them, and a name with no frame is refused at once', async () => {
  const product = (name) => prim(`RenderProduct "${name[0]}"`, `token productName = "out/${name}"`);
  const products = ['rel products = [</R/a>, </R/b>]', product('a.exr'), product('b.png')];
  const cwd = writeFiles({
    'shot.usda': SHOT.replace(
      '\n',
      `\n(renderSettingsPrimPath = "/R")\n${prim('RenderSettings "R"', ...products)}`,
    ),
  });
  const run = (more) => footlight(`render shot.usda --renderer Path --width 8 ${more}`.split(' '), { cwd });
  expect((await run('--frames 1-2')).stderr).toContain('would write this file');
  expect(existsSync(join(cwd, 'out'))).toBe(false);
  expect((await run('--aov depth --bit-depth 32')).code).toBe(0);
  const exr = readFileSync(join(cwd, 'out/a.exr'), 'latin1');
  // A channel's name is followed by its type, which is 2 for floats.
  for (const channel of 'RZ') expect(exr).toContain(`\0${channel}\0\x02`);
  expect(decode(readFileSync(join(cwd, 'out/b.png'))).depth).toBe(8);
});

test('a scene that cannot be read is named, and nothing is written', async () => {
  const cwd = writeFiles({ 'bad.usda': '#usda 1.0\ndef "A" {\n' });
  const { code, stderr } = await render(cwd, 'bad.usda -o out.png');
  expect([code, existsSync(join(cwd, 'out.png'))]).toEqual([1, false]);
  expect(stderr).toMatch(/^bad.usda:\d+/);
});

test('Ctrl+C ends a sequence without blaming the page', async () => {
  const cwd = writeFiles({ 'shot.usda': SHOT });
  const args = 'render shot.usda -o f.####.png --frames 1-9999 --width 16 --renderer GL'.split(' ');
  const child = spawn(process.execPath, [FOOTLIGHT, ...args], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(stderr.split('\n').filter((line) => !/^(\[\d+\/9999\] |$)/.test(line))).toEqual([]);
});

test('a whole browser draws what the one that is found does', async () => {
  const cwd = writeFiles({ 'shot.usda': SHOT });
  await render(cwd, 'shot.usda -o found.png --width 32 --renderer GL');
  await render(cwd, 'shot.usda -o whole.png --width 32 --renderer GL', { FOOTLIGHT_BROWSER: findBrowser() });
  expect(readFileSync(join(cwd, 'whole.png'))).toEqual(readFileSync(join(cwd, 'found.png')));
});

test.each([
  ['short', 't'],
  ['too long for a socket', 't'.repeat(100)],
])('a whole browser leaves nothing in a temporary folder whose path is %s', async (_, name) => {
  const cwd = writeFiles({ 'shot.usda': SHOT, [`${name}/kept`]: '' });
  const env = { FOOTLIGHT_BROWSER: findBrowser(), TMPDIR: join(cwd, name) };
  const { code } = await render(cwd, 'shot.usda -o out.png --width 8 --renderer GL', env);
  expect([code, readdirSync(env.TMPDIR)]).toEqual([0, ['kept']]);
});

test('a temporary folder that is missing is named', async () => {
  const cwd = writeFiles({ 'shot.usda': SHOT });
  const missing = join(cwd, 'missing');
  const { code, stderr } = await render(cwd, 'shot.usda -o out.png', { TMPDIR: missing, TEMP: missing });
  expect([code, stderr]).toEqual([1, expect.stringContaining(`the browser's profile in ${missing}:`)]);
});

test('a browser that stops is reported', async () => {
  const cwd = writeFiles({ 'shot.usda': SHOT });
  const { code, stderr } = await render(cwd, 'shot.usda -o out.png', { FOOTLIGHT_BROWSER: process.execPath });
  expect(code).toBe(1);
  expect(stderr).toContain(`${process.execPath} stopped`);
});

test.each([
  ['-o out.png --frames 1-2', 'needs ####'],
  ['-o out.tif', 'It must end in .exr, .png or .jpg'],
  ['-o out.exr --aov depth,motion', 'There is no AOV "motion". There are: depth, normal, albedo,'],
  ['-o out.exr --view ACES', 'only for PNG and JPEG'],
  ['-o out.png --height 0', 'from 1 to 8192'],
  ['-o out.#.png --frames 1 --time 1', 'cannot be used with'],
])('%s is bad usage', async (line, cause) => {
  const { code, stderr } = await render(writeFiles({}), `shot.usda ${line}`);
  expect(code).toBe(2);
  expect(stderr).toContain(cause);
});
