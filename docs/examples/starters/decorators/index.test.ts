import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

const TRIANGLE = `
v 0 0 0
v 1 0 0
v 0 1 0
f 1 2 3
`;

test('stamps the show on meshes', async () => {
  const usda = await host.convertText('triangle.obj', TRIANGLE, { 'starter.stamp': { show: 'ABC' } });
  expect(usda).toContain('string studio:show = "ABC"');
});
