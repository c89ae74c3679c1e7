import { readFileSync } from 'node:fs';
import { vec3 } from 'footlight/plugin-api';
import { expect, test } from 'vitest';
import { closeTo, geometryOf, tuples } from './rig.ts';

const SKINNED = readFileSync(new URL('skinned.usda', import.meta.url), 'utf8');

async function posed(time, text = SKINNED, options = undefined) {
  const world = await geometryOf(text, options);
  world.imaging.stageScene.setTime(time);
  return world;
}

// From UsdSkel's own queries in OpenUSD 25.11, taken into the mesh's space.
test.each([
  ['Linear', 2, [-0.1, -7, 3.6, 1.6464, -4.6443, 2.7221, 0.153, -2.9572, 3.4038]],
  ['Linear', 10, [-2.5, -7, 2, 0.375, -2.75, 3, 0, -4, 5]],
  ['Dual', 2, [-0.1, -7, 3.6, 1.6678, -4.6639, 2.7203, 0.153, -2.9572, 3.4038]],
  ['Dual', 10, [-2.5, -7, 2, 0.8077, -2.5769, 2.3942, 0, -4, 5]],
])('%s at time %d has the points that OpenUSD gives it', async (name, time, expected) => {
  expect((await posed(time)).points(`/Root/${name}`).flat()).toEqual(closeTo(expected, 2));
});

test('normals turn with their joints', async () => {
  const normals = tuples((await posed(10)).get('/Root/Linear', 'primvars/normals/value'));
  expect([normals[0], normals[2]]).toEqual(
    closeTo([
      [0, 0, 1],
      [1, 0, 0],
    ]),
  );
  expect(vec3.length(normals[1])).toBeCloseTo(1);
});

test('a constant influence moves the whole mesh', async () => {
  const world = await posed(10);
  world.author('/Root/Linear', 'int[] primvars:skel:jointIndices = [0]');
  world.author('/Root/Linear', 'float[] primvars:skel:jointWeights = [1]');
  expect(world.points('/Root/Linear').slice(1)).toEqual(
    closeTo([
      [0, -2, 3],
      [0, -4, 5],
    ]),
  );
});

test('the points follow the time, the animation and the skeleton, and say so', async () => {
  const world = await posed(0);
  const changes = [
    () => world.imaging.stageScene.setTime(5),
    () => world.author('/Root/Animation', 'float3[] translations = [(0, 3, 0)]'),
    () => world.author('/Root/Skeleton', 'double3 xformOp:translate = (1, 1, 1)'),
    () => world.author('/Root/Linear/Bulge', 'uniform vector3f[] offsets = [(9, 9, 9)]'),
    () => world.put('/Root/Animation', undefined),
    () => world.author('/Root', 'rel skel:skeleton = </Nowhere>'),
  ];
  for (const change of changes) {
    const before = world.points('/Root/Linear');
    world.notices.length = 0;
    change();
    expect(world.notices.find(({ path }) => path === '/Root/Linear').locators).toContain('primvars/points');
    expect(world.points('/Root/Linear')).not.toEqual(before);
  }
});

test.each([
  ['outside a SkelRoot', SKINNED.replace('def SkelRoot', 'def Xform'), undefined],
  ['for a delegate that does not need it', SKINNED, { needs: ['triangles'] }],
])('nothing is skinned %s', async (_, text, options) => {
  expect((await posed(10, text, options)).points('/Root/Linear')[2]).toEqual([0, 4, 0]);
});

test.each([
  ['[1, 0, 1, 5, 0, 0]', 'skel:jointIndices has 5, but there are 2 joints'],
  ['[1, 0]', 'it needs 6 skel:jointIndices and skel:jointWeights, but has 2 and 6'],
])('the joint indices %s leave the mesh at rest, with a warning', async (indices, cause) => {
  const world = await posed(10, SKINNED.replace('[1, 0, 1, 0, 0, 0]', indices));
  expect(world.points('/Root/Linear')[2]).toEqual([0, 4, 0]);
  expect([...world.warnings]).toEqual([`/Root/Linear is not skinned: ${cause}`]);
});

test('a skeleton shows its bones once it has a purpose', async () => {
  const world = await posed(10);
  expect(world.scene.getPrim('/Root/Skeleton').type).toBe('Skeleton');
  world.author('/Root/Skeleton', 'uniform token purpose = "proxy"');
  expect(world.notices).toContainEqual({ type: 'added', path: '/Root/Skeleton' });
  expect(world.triangles('/Root/Skeleton')).toHaveLength(8);
  expect(world.points('/Root/Skeleton')).toContainEqual(closeTo([0, 2, 2]));
});
