import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('draws a dot for each corner', async () => {
  await host.openText(`
    def Mesh "Triangle" {
      point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
      int[] faceVertexCounts = [3]
      int[] faceVertexIndices = [0, 1, 2]
    }
  `);
  const { pixels } = await host.render({ renderer: 'starter.dots', camera: 'persp', width: 64, height: 64 });
  expect(pixels.filter((alpha, i) => i % 4 === 3 && alpha > 0)).toHaveLength(3);
});
