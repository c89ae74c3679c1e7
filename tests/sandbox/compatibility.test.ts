/** Plugins as API 1.0.0 built them. They are never built again: every later version must run these very bundles. */

import { loadPlugin } from 'footlight/testing';
import { expect, onTestFinished, test } from 'vitest';

async function load(kind) {
  const host = await loadPlugin(new URL(`../fixtures/compatibility/plugins-1/${kind}`, import.meta.url));
  onTestFinished(host.dispose);
  await host.openText('def Sphere "Chair" {}');
  await host.select(['/Chair']);
  return host;
}

test('a filter', async () => {
  const host = await load('filters');
  expect(await host.get('/Chair', 'primvars/displayColor/value')).toEqual([1, 0.25, 0]);
});

test('a producer', async () => {
  const host = await load('producers');
  expect(await host.paths()).toContain('/Posts/Post1');
});

test('a render delegate', async () => {
  const host = await load('renderDelegates');
  const { pixels } = await host.render({ renderer: 'starter.dots', camera: 'persp', width: 32 });
  expect(pixels.some((alpha, i) => i % 4 === 3 && alpha > 0)).toBe(true);
});

test('a decorator', async () => {
  const host = await load('decorators');
  const usda = await host.convertText('a.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n', {
    'starter.stamp': { show: 'ABC' },
  });
  expect(usda).toContain('string studio:show = "ABC"');
});

test('a manipulator', async () => {
  const host = await load('manipulators');
  await host.activate('starter.radius');
  await host.drag(await host.toScreen([-0.8, 0, 0.6]), await host.toScreen([-1.2, 0, 0.9]));
  expect(await host.get('/Chair', 'shape/radius')).toBeCloseTo(1.5);
});

test('a handle', async () => {
  const host = await load('handles');
  await host.activate('starter.shelve');
  const [x, y] = await host.locate('lift');
  await host.drag([x, y], [x, y - 100]);
  expect((await host.get('/Chair', 'xform'))[13]).toBeGreaterThan(0);
});

test('a parameter handler', async () => {
  const host = await load('parameterHandlers');
  await host.setField('/Chair', 'starter.review', 'Approve');
  expect((await host.fields('/Chair', 'starter.review'))[0]).toMatchObject({
    label: 'Status',
    value: 'approved',
  });
});
