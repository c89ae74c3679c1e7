import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('dragging the cone lifts the prim by whole steps', async () => {
  await host.openText('def Cube "Box" {}');
  await host.select(['/Box']);
  await host.activate('starter.shelve');
  const [x, y] = await host.locate('lift');
  await host.drag([x, y], [x, y - 100]);

  const [, rise] = (await host.get('/Box', 'attributes/xformOp:translate')) as number[];
  expect(rise).toBeGreaterThan(0);
  expect(rise % 0.5).toBe(0);
});
