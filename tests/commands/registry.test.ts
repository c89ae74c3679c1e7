import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { writeFiles, writePlugins } from '../support/plugin-folders.ts';

const decorator = (entry) =>
  `host.decorators.register({ locationTypes: ['polymesh'], process() {}, ...${JSON.stringify(entry)} });`;

const plugins = writePlugins({
  b: [
    decorator({ name: 'x.late' }),
    decorator({ name: 'x.first', order: 5, tags: { show: 'moon' } }),
    decorator({ name: 'x.shared', priority: 2 }),
  ].join('\n'),
  a: [
    decorator({ name: 'x.shared', order: 7 }),
    decorator({ name: 'x.early' }),
    decorator({ name: 'x.urgent', priority: 1, locationTypes: ['camera'] }),
  ].join('\n'),
  c: decorator({ name: 'x.early' }),
});

async function entries(...args) {
  const { code, stdout } = await footlight([
    'registry',
    'decorators',
    '--plugins',
    plugins,
    '--json',
    ...args,
  ]);
  expect(code).toBe(0);
  return JSON.parse(stdout).entries.filter(({ name }) => name.startsWith('x.'));
}

test('orders the entries of several plugins by the rule, the same on every run', async () => {
  const listed = await entries();
  expect(listed.map(({ name, plugin }) => `${name} ${plugin}`)).toEqual([
    'x.first b',
    'x.shared b',
    'x.urgent a',
    'x.early a',
    'x.late b',
  ]);
  expect(listed[0]).toMatchObject({
    registry: 'decorators',
    order: 5,
    priority: 0,
    tags: { show: 'moon' },
    locationTypes: ['polymesh'],
  });
  expect(await entries()).toEqual(listed);
});

test('selects by tag and by location type', async () => {
  expect(await entries('--tag', 'show=moon')).toMatchObject([{ name: 'x.first' }]);
  expect(await entries('--location-type', 'camera')).toMatchObject([{ name: 'x.urgent' }]);
});

test('explains what an entry shadows, and why one does not apply', async () => {
  const explain = async (...args) =>
    (await footlight(['registry', '--plugins', plugins, '--explain', ...args])).stdout;
  expect(await explain('x.shared')).toMatch(/"x\.shared" from b is number \d+ of the decorators[^]*shadows/);
  expect(await explain('x.urgent', '--location-type', 'light')).toMatch(/is not among[^]*camera/);
});

test('names a registry or an entry that does not exist', async () => {
  const cwd = writeFiles({});
  expect(await footlight(['registry', 'filter'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/"filter".*filters/),
  });
  expect(await footlight(['registry', '--explain', 'nothing'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"nothing"'),
  });
  expect((await footlight(['registry', '--tag', 'show'], { cwd })).code).toBe(2);
});
