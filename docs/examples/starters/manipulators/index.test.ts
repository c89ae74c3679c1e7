import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('dragging the circle sets the radius, as one undo step', async () => {
  await host.openText(`
    def Sphere "Ball" {
      double radius = 1
    }
  `);
  await host.select(['/Ball']);
  await host.activate('starter.radius');
  await host.drag(await host.toScreen([-0.8, 0, 0.6]), await host.toScreen([-1.2, 0, 0.9]));
  expect(await host.get('/Ball', 'shape/radius')).toBeCloseTo(1.5);

  await host.undo();
  expect(await host.get('/Ball', 'shape/radius')).toBe(1);
});
