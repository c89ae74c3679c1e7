import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadPlugin } from 'footlight/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { entryOf, manifestOf, writeFiles, writePlugins } from '../support/plugin-folders.ts';
import { BACKTRACKS, MODEL, offender, SCENE, SCENE_MISDEEDS, sceneOffender } from './offenders.ts';

const HASTY = { budgets: { hangSeconds: 1 } };

/** The commands that call each kind of entry. */
const COMMANDS = {
  filters: ['inspect', 'scene.usda'],
  producers: ['inspect', 'scene.usda'],
  renderDelegates: ['render', 'scene.usda', '--renderer', 'x', '--width', '4', '-o', 'out.png'],
  decorators: ['convert', 'model.obj', '-o', 'out.usda'],
};

/** A folder to work in, whose plugins are found because they are in `./plugins`. */
function project(plugins, configuration = {}) {
  const cwd = writeFiles({
    'scene.usda': `#usda 1.0\n${SCENE}\n`,
    'model.obj': MODEL,
    'config.json': JSON.stringify(configuration),
  });
  writePlugins(plugins, join(cwd, 'plugins'));
  return { cwd, run: (...args) => footlight([...args, '--config', 'config.json'], { cwd }) };
}

async function expectFailure(kind, body, cause, configuration) {
  const { cwd, run } = project({ offender: body }, configuration);
  const { code, stdout, stderr } = await run(...COMMANDS[kind]);
  expect(stderr).toMatch(new RegExp(`^offender: .*${cause.source}`, 'm'));
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(['out.png', 'out.usda'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
}

describe('a command exits 1, names the plugin and writes nothing', () => {
  test.each(Object.keys(COMMANDS))('when one of the %s throws', (kind) =>
    expectFailure(kind, offender(kind, `throw new Error('no luck');`), /index\.ts:2: .*no luck/),
  );

  test.each(Object.keys(COMMANDS))('when one of the %s hangs in a regular expression', (kind) =>
    expectFailure(kind, offender(kind, BACKTRACKS), /it hung for 1 s/, HASTY),
  );

  test('when a promise that nothing waits for is rejected', () =>
    expectFailure('filters', offender('filters', `void Promise.reject(new Error('no luck'));`), /no luck/));

  test('when a hierarchy is endless', () => {
    const [create, cause] = SCENE_MISDEEDS['yields an endless hierarchy'];
    return expectFailure('producers', sceneOffender('producers', create), cause);
  });

  test('when a plugin exhausts its memory', () =>
    expectFailure(
      'filters',
      offender('filters', 'for (const kept = []; ; ) kept.push(new Uint8Array(2 ** 22).fill(1));'),
      /it used more than 100 MB/,
      { budgets: { memoryMegabytes: 100, callSeconds: 60 } },
    ));
});

test('--keep-going goes on without plugins that throw or hang, and --safe-mode without any', async () => {
  const hangs = offender('producers', BACKTRACKS);
  const { run } = project({ hangs, throws: offender('filters', 'throw 1;') }, HASTY);
  const kept = await run('inspect', 'scene.usda', '--keep-going');
  expect(kept).toMatchObject({ code: 0, stdout: expect.stringContaining('Box') });
  expect(kept.stderr).toMatch(/^hangs: it hung.*\nthrows: /);
  expect(await run('inspect', 'scene.usda', '--safe-mode')).toEqual({ ...kept, stderr: '' });
});

test('the log and the profile go to standard error, by plugin', async () => {
  const { run } = project({ chatty: `console.warn('two\\nlines'); ${offender('filters', '')}` });
  const { stderr } = await run('inspect', 'scene.usda', '--profile');
  expect(stderr).toContain('[chatty] warning: two\n[chatty] warning: lines\n');
  expect(stderr).toMatch(/^chatty +[\d.]+ +[1-9]\d* +0$/m);
});

test('plugin list exits 0, and says how to grant a permission', async () => {
  const eager = { 'package.json': manifestOf('eager', { permissions: ['gpu'] }), 'index.ts': entryOf('') };
  const { run } = project({ eager, fine: '', off: '' }, { plugins: { off: { enabled: false } } });
  const { code, stdout } = await run('plugin', 'list', '--json');
  expect(code).toBe(0);
  expect(JSON.parse(stdout).plugins.slice(-3)).toMatchObject([
    { state: 'failed', error: expect.stringContaining('{"plugins":{"eager":{"permissions":["gpu"]}}}') },
    { state: 'active', error: null },
    { state: 'disabled', error: null },
  ]);
});

test('a mistake in the configuration is named by its line', async () => {
  const { cwd, run } = project({});
  writeFiles({ 'config.json': '\uFEFF{\r\n  "budgets": {\r\n    "callSecond": 1\r\n  }\r\n}' }, cwd);
  const { code, stderr } = await run('registry');
  expect(code).toBe(1);
  expect(stderr).toMatch(/config\.json:3: .*did you mean "callSeconds"/);
});

/** No command calls these kinds, but an author's tests do. */
const EDITS = {
  async manipulators(host) {
    await host.activate('x');
    await host.drag(await host.toScreen([0, 0.3, 0]), await host.toScreen([0, 0.8, 0]));
  },
  handles: (host) => EDITS.manipulators(host),
  parameterHandlers: (host) => host.setField('/Box', 'x', 'Go'),
};

test.each(Object.keys(EDITS))(
  'a test rejects when one of the %s hangs in a regular expression',
  async (kind) => {
    const { cwd } = project({ offender: offender(kind, BACKTRACKS) }, HASTY);
    const host = await loadPlugin(join(cwd, 'plugins/offender'), { config: join(cwd, 'config.json') });
    onTestFinished(host.dispose);
    await host.openText(SCENE);
    await host.select(['/Box']);
    await expect(EDITS[kind](host)).rejects.toThrow('offender: it hung for 1 s');
  },
);
