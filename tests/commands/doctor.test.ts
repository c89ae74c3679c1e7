import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findHeadlessBrowser } from '../../host/node/find-browser.ts';
import { footlight } from '../support/command.ts';
import { writeFiles, writePlugins } from '../support/plugin-folders.ts';

async function doctor(cwd, env, ...args) {
  const { code, stdout } = await footlight(['doctor', '--json', ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const { checks } = JSON.parse(stdout);
  return { code, named: (name) => checks.filter((check) => check.name === name) };
}

const holding = (text) => expect.stringContaining(text);

test('it names what is in use', async () => {
  const cwd = writeFiles({ 'config.json': '{ "searchPaths": [".", "unmounted"] }' });
  writePlugins({ fine: '' }, join(cwd, 'plugins'));
  const { code, named } = await doctor(cwd, { FOOTLIGHT_CONFIG: 'config.json' });
  expect(code).toBe(0);
  expect(named('Node')).toMatchObject([{ status: 'ok', found: holding(process.versions.node) }]);
  expect(named('Configuration')).toMatchObject([{ status: 'ok', found: join(cwd, 'config.json') }]);
  expect(named('Search path')).toMatchObject([
    { status: 'ok' },
    { status: 'warning', found: holding('unmounted') },
  ]);
  expect(named('Plugin')).toMatchObject([{ status: 'ok', found: holding('fine 1.0.0, active') }]);
  expect(named('Browser')).toMatchObject([{ status: 'ok', found: holding(findHeadlessBrowser()) }]);
  expect(named('Graphics device')).toMatchObject([{ found: holding('ANGLE') }]);
  expect(named('esbuild')).toMatchObject([{ status: 'ok' }]);
});

test('it goes on past a broken configuration, and a program that is no browser', async () => {
  const cwd = writeFiles({ 'config.json': '{\n"budget": {} }' });
  const { code, named } = await doctor(
    cwd,
    { FOOTLIGHT_BROWSER: process.execPath },
    '--config',
    'config.json',
  );
  expect(code).toBe(1);
  expect(named('Configuration')).toMatchObject([{ status: 'error', found: holding('config.json:2') }]);
  expect(named('Browser')).toMatchObject([
    { status: 'error', found: holding('stopped'), advice: holding('Install') },
  ]);
});

test('its table says what to do below each fault', async () => {
  const plugins = writePlugins({ broken: `throw new Error('no luck');` });
  const env = { ...process.env, FOOTLIGHT_BROWSER: 'no-such-browser' };
  const { code, stdout } = await footlight(['doctor', '--plugins', plugins], { env });
  expect(code).toBe(1);
  expect(stdout).toMatch(/^Plugin +error +broken 1\.0\.0, failed.*\n +broken: .*no luck/m);
  expect(stdout).toMatch(/^Browser +error +FOOTLIGHT_BROWSER is "no-such-browser".*\n +Install Chromium/m);
});
