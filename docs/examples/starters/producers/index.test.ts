import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('adds as many posts as the setting asks for', async () => {
  await host.openText('def Xform "Set" {}');
  const settings = { 'starter.posts': { count: 2 } };
  expect(await host.paths({ settings })).toEqual(['/Set', '/Posts', '/Posts/Post1', '/Posts/Post2']);
});
