import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { writeFiles } from '../support/plugin-folders.ts';

const EXAMPLES = ['acme-tools', 'cube-grid', 'heavy-to-boxes'].flatMap((name) => [
  '--plugins',
  fileURLToPath(new URL(`../../docs/examples/plugins/${name}`, import.meta.url)),
]);
const scene = join(
  writeFiles({
    'scene.usda': `#usda 1.0
def Xform "Lamp_standIn" {
    def Cube "Shade" {}
}
def Mesh "Rock" {
    int[] faceVertexCounts = [3, 3]
    int[] faceVertexIndices = [0, 1, 2, 0, 2, 3]
    point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)]
}
`,
  }),
  'scene.usda',
);

async function inspect(...args) {
  const { stdout, stderr } = await footlight(['inspect', scene, ...EXAMPLES, '--json', ...args]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('acme-tools hides what is beneath a stand-in, and cube-grid adds its cubes', async () => {
  const { draws } = await inspect('--draws', '--set', 'example.cubeGrid.side=2');
  expect(draws.map(({ path, matrix }) => `${path} ${matrix.slice(12, 15)}`).sort()).toEqual([
    '/CubeGrid/Cubes/Cube 0,0.25,0',
    '/CubeGrid/Cubes/Cube 0,0.25,1',
    '/CubeGrid/Cubes/Cube 1,0.25,0',
    '/CubeGrid/Cubes/Cube 1,0.25,1',
    '/Rock 0,0,0',
  ]);
});

test('heavy-to-boxes swaps a mesh past its limit for its bounds', async () => {
  const rock = (limit) => inspect('/Rock', '--set', `example.heavyToBoxes.maxFaces=${limit}`);
  const [light, heavy] = await Promise.all([rock(2), rock(1)]);
  expect(light.data.mesh.faceVertexCounts).toEqual([3, 3]);
  expect(heavy.data.mesh.faceVertexCounts).toEqual([4, 4, 4, 4, 4, 4]);
  expect(heavy.data.primvars.points.value.slice(-3)).toEqual([1, 2, 3]);
});
