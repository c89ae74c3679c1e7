import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { installedExample } from '../support/packed.ts';
import { writePlugins } from '../support/plugin-folders.ts';
import { demoCopy } from '../support/view.ts';

const node = (cwd, ...args) => promisify(execFile)(process.execPath, args, { cwd });

/** Runs the body of a script against the packed package, and gives what it returns. */
async function script(body) {
  const project = installedExample('pipeline-script');
  writeFileSync(join(project, 'ball.usda'), '#usda 1.0\ndef Sphere "Ball" {\n}\n');
  const source = `import { startFootlight } from 'footlight';
    const messageOf = (promise) => promise.then(() => 'no error', ({ message }) => message);
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { stdout } = await node(project, '--input-type=module', '-e', source);
  return { project, result: JSON.parse(stdout) };
}

test('the example converts, edits, renders and saves', async () => {
  const cwd = installedExample('pipeline-script');
  const { stdout } = await node(cwd, 'dress.mjs', demoCopy());
  expect(stdout).toMatch(/^Converting with footlight\.[^]*Saved .*dressed\.usda\n$/);

  const { draws } = JSON.parse(
    (await footlight(['inspect', 'dressed.usda', '/World/Wedge', '--draws', '--json'], { cwd })).stdout,
  );
  expect(draws.map(({ type, matrix }) => [type, matrix[14]])).toEqual([['Mesh', 2]]);
  expect(readFileSync(join(cwd, 'dressed.usda'), 'utf8')).toMatch(
    /over "Key"\s*{\s*float inputs:exposure = 1/,
  );
  expect(decode(readFileSync(join(cwd, 'dressed.png')))).toMatchObject({ width: 240, height: 135 });
});

test('edits are read, undone and rendered before they are saved, and the script is not locked down', async () => {
  const { project, result } = await script(`
    const footlight = await startFootlight();
    await footlight.open('ball.usda');
    await footlight.edit('Paint', [['set', '/Ball', 'primvars:displayColor', '[(1, 0, 0)]'], ['setValue', '/Ball', 'radius', 2]]);
    for (const renderer of ['GL', 'Path']) await footlight.render(renderer + '.png', { renderer, width: 16, height: 16 });
    const edited = await footlight.get('/Ball', 'shape/radius');
    await footlight.undo();
    const result = {
      radii: [edited, await footlight.get('/Ball', 'shape/radius')],
      position: (await footlight.explain('renderDelegates', 'GL')).position,
      refusal: await messageOf(footlight.edit('Move', [['translate', ['/Bal'], [1, 0, 0]]])),
      conflict: await messageOf(footlight.save('wedge.obj').catch(() => footlight.save('ball.usda'))),
      isFrozen: Object.isFrozen(Array.prototype),
    };
    footlight.dispose();
    return result;`);
  expect(result).toEqual({
    radii: [2, 1],
    position: 0,
    refusal: expect.stringContaining('/Bal'),
    conflict: expect.stringMatching(/ball\.usda: .*another name/),
    isFrozen: false,
  });
  for (const renderer of ['GL', 'Path']) {
    const [red, green, , alpha] = decode(readFileSync(join(project, `${renderer}.png`))).data.subarray(
      4 * (8 * 16 + 8),
    );
    expect([red > 2 * green, alpha]).toEqual([true, 255]);
  }
});

test('a plugin that fails makes the calls reject with its name', async () => {
  const early = writePlugins({ acme: `throw new Error('no licence');` });
  const late = writePlugins({
    acme: `host.filters.register({ name: 'acme.f', create: (input) => api.mapPrims(input, () => { throw new Error('no rest'); }) });`,
  });
  const { result } = await script(`
    const atStart = await messageOf(startFootlight({ plugins: [${JSON.stringify(early)}] }));
    const footlight = await startFootlight({ plugins: [${JSON.stringify(late)}] });
    await footlight.open('ball.usda');
    const messages = [atStart, await messageOf(footlight.paths()), await messageOf(footlight.save())];
    footlight.dispose();
    return messages;`);
  expect(result).toEqual(
    [/acme.*no licence/, /acme.*no rest/, /acme.*no rest/].map((each) => expect.stringMatching(each)),
  );
});
