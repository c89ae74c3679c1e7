import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.close);

test('the decorator is for meshes', async () => {
  expect(await host.entries()).toMatchObject([{ name: 'starter.stamp', locationTypes: ['polymesh'] }]);
});
