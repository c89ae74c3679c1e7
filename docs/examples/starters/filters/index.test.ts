import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('tints the prims that the setting names', async () => {
  await host.openText(`
    def Cube "Chair" {}
    def Cube "Table" {}
  `);
  const color = 'primvars/displayColor/value';
  expect(await host.get('/Chair', color)).toEqual([1, 0.25, 0]);
  expect(await host.get('/Table', color)).toBeUndefined();

  const settings = { 'starter.tint': { text: 'Table' } };
  expect(await host.get('/Table', color, { settings })).toEqual([1, 0.25, 0]);
});
