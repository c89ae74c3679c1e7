import { loadPlugin } from 'footlight/testing';
import { afterAll, beforeEach, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

const LIGHT = '/shot/lights/softbox1';
const shown = async (label: string) =>
  (await host.fields(LIGHT, 'shader'))?.find((field) => field.label === label)?.value;

beforeEach(async () => {
  await host.openText('def Sphere "Hero" {}');
  await host.edit('Add a softbox', [
    ['nodes.add', 'StudioGaffer'],
    ['menu', 'Add Light/Studio/Softbox'],
  ]);
});

test("the node offers the studio's light, which has its defaults and its extension", async () => {
  expect([await shown('Width'), await shown('Group')]).toEqual([2, 'fill']);
});

test("the tab and the table's column set the group", async () => {
  await host.setField(LIGHT, 'studio.lightGroups', 'Use as Key');
  expect(await shown('Group')).toBe('key');
  await host.edit('Group', [['field', 'row', LIGHT, 'Group', 'rim']]);
  expect(await shown('Group')).toBe('rim');
});

test("Brighten goes by the node's step, and refuses all or nothing", async () => {
  await host.edit('Brighten', [['menu', 'Brighten', [LIGHT]]]);
  await expect(host.edit('Brighten', [['menu', 'Brighten', [LIGHT, '/Hero']]])).rejects.toThrow(
    '/Hero is not a light',
  );
  expect(await shown('Exposure')).toBe(0.5);
});

test('Even Light follows the distance', async () => {
  await host.setField(LIGHT, 'subEngines', 'Use Even Light', true);
  await host.setField(LIGHT, 'subEngines', 'Subject', ['/Hero']);
  await host.edit('Move', [['translate', [LIGHT], [0, 3, 0]]]);
  expect(await shown('Intensity')).toBe(9);
});
