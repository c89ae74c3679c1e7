import { createDrawList, drawBounds } from 'footlight/plugin-api';
import { expect, test } from 'vitest';
import { rig } from '../imaging/rig.ts';
import { at, prim } from './pictures.ts';

test('an instancer whose transform op is edited only moves, and keeps its instances', async () => {
  const lines = ['rel prototypes = </I/C>', 'int[] protoIndices = [0]', 'point3f[] positions = [(1, 2, 3)]'];
  const { scene, notices, author } = await rig(
    prim('PointInstancer "I"', ...lines, at(0, 0), prim('Cube "C"')),
  );
  const list = createDrawList(scene);
  const [{ draw: before }] = list.sync([{ type: 'added', path: '/' }]).changed;
  author('/I', 'double3 xformOp:translate = (5, 0, 0)');
  const [{ draw, locators }] = list.sync(notices).changed;
  expect([locators, draw.xform[12]]).toEqual([['xform'], 5]);
  expect(draw.instances).toBe(before.instances);
});

test('lists share instances that neither can change, until the instancer changes', async () => {
  const lines = ['rel prototypes = </I/C>', 'int[] protoIndices = [0]', 'point3f[] positions = [(1, 2, 3)]'];
  const { scene, notices, author } = await rig(prim('PointInstancer "I"', ...lines, prim('Cube "C"')));
  const lists = [createDrawList(scene), createDrawList(scene)];
  const instancesAfter = (batch) => lists.map((list) => list.sync(batch).changed[0].draw.instances);
  const [first, second] = instancesAfter([{ type: 'added', path: '/' }]);
  expect(second).toBe(first);
  expect([first, first.instancers, ...first.instancers].every(Object.isFrozen)).toBe(true);
  author('/I', 'point3f[] positions = [(7, 2, 3)]');
  expect(instancesAfter(notices).map(({ xforms }) => xforms.at(12))).toEqual([7, 7]);
});

test('the bounds of instances allow for a perspective in their matrices', async () => {
  const tapering = [
    'matrix4d xformOp:transform = ((1, 0, 0, 0.5), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))',
    'uniform token[] xformOpOrder = ["xformOp:transform"]',
  ];
  const lines = ['rel prototypes = </I/C>', 'int[] protoIndices = [0]', 'point3f[] positions = [(0, 0, 3)]'];
  const { scene } = await rig(prim('PointInstancer "I"', ...lines, at(0, 5), prim('Cube "C"', ...tapering)));
  const [{ draw }] = createDrawList(scene).sync([{ type: 'added', path: '/' }]).changed;
  expect(drawBounds(draw)).toEqual({ min: [-2, 3, 1], max: [2 / 3, 7, 5] });
});
