/** Plugins as API 1.0.0 built them. They are never built again: every later version must run these very bundles. */

import { fileURLToPath } from 'node:url';
import { loadPlugin } from 'footlight/testing';
import { afterAll, beforeEach, expect, test } from 'vitest';

const BUILT = fileURLToPath(new URL('../fixtures/compatibility/plugins-1', import.meta.url));
const host = await loadPlugin(`${BUILT}/filters`, { plugins: [BUILT] });
afterAll(host.dispose);

beforeEach(() => host.openText('def Sphere "Chair" {}'));

test('a filter and a producer', async () => {
  expect(await host.get('/Chair', 'primvars/displayColor/value')).toEqual([1, 0.25, 0]);
  expect(await host.paths()).toContain('/Posts/Post1');
});

test('a render delegate', async () => {
  const { pixels } = await host.render({ renderer: 'starter.dots', camera: 'persp', width: 32 });
  expect(pixels.some((alpha, i) => i % 4 === 3 && alpha > 0)).toBe(true);
});

test('a decorator', async () => {
  const usda = await host.convertText('a.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', {
    'starter.stamp': { show: 'ABC' },
  });
  expect(usda).toContain('string studio:show = "ABC"');
});

test('a manipulator and a handle', async () => {
  await host.select(['/Chair']);
  await host.activate('starter.radius');
  await host.drag(await host.toScreen([-0.8, 0, 0.6]), await host.toScreen([-1.2, 0, 0.9]));
  expect(await host.get('/Chair', 'shape/radius')).toBeCloseTo(1.5);

  await host.activate('starter.shelve');
  const [x, y] = await host.locate('lift');
  await host.drag([x, y], [x, y - 100]);
  expect((await host.get('/Chair', 'xform'))[13]).toBeGreaterThan(0);
});

test('a parameter handler', async () => {
  await host.setField('/Chair', 'starter.review', 'Approve');
  expect((await host.fields('/Chair', 'starter.review'))[0]).toMatchObject({
    label: 'Status',
    value: 'approved',
  });
});
