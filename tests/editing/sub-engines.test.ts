import { mat4, vec3 } from 'footlight/plugin-api';
import { expect, test } from 'vitest';
import { rounded } from '../support/viewport.ts';
import { BALL, BOX, openGaffer, openShot } from './rig.ts';

const originOf = (stage, path, time) => rounded(mat4.origin(stage.prim(path).localToWorld(time)));

/** How far a prim's -Z is from pointing at another's origin. */
function miss(stage, path, target, time) {
  const wanted = vec3.normalize(vec3.subtract(originOf(stage, path, time), originOf(stage, target, time)));
  return vec3.length(vec3.subtract(mat4.axis(stage.prim(path).localToWorld(time), 2), wanted));
}

test('Offset lies on top of what comes in, at every key and after it changes upstream', async () => {
  const { edit, set, stage, contents } = await openShot();
  await edit(['nodes.add', 'SuperLayer']);
  const before = contents();
  for (const path of [BALL, BOX]) {
    await set(`subEngines ${path}`, 'Use Offset', true);
    await set(`subEngines ${path}`, 'Translate', [0, 1, 0]);
  }
  expect(originOf(stage, BALL, 10)).toEqual([9, 1, 0]);
  await edit(['nodes.activate', 'node1'], ['setValue', BOX, 'xformOp:translate', [5, 5, 5]]);
  expect(originOf(stage, BOX)).toEqual([5, 6, 5]);

  await edit(['nodes.activate', 'node2']);
  for (const path of [BALL, BOX]) await set(`subEngines ${path}`, 'Use Offset', false);
  expect(contents()[1]).toEqual(before[1]);
});

test('offsets in two nodes add up', async () => {
  const { edit, set, stage } = await openShot();
  for (const translate of [
    [0, 1, 0],
    [2, 0, 0],
  ]) {
    await edit(['nodes.add', 'SuperLayer']);
    await set(`subEngines ${BOX}`, 'Use Offset', true);
    await set(`subEngines ${BOX}`, 'Translate', translate);
  }
  expect(originOf(stage, BOX)).toEqual([2, 1, -5]);
});

test('Aim At follows an animated target, and a drag of the light', async () => {
  const { document, edit, menu, stage, rig, rect } = await openGaffer();
  await edit(['setValue', rig, 'xformOp:rotateXYZ', [20, 30, 0]], ['translate', [rect], [1, 4, 2]]);
  await menu('Aim at Last Selected', [rect, BALL]);
  for (const time of [1, 4, 10]) expect(miss(stage, rect, BALL, time)).toBeLessThan(1e-4);
  const drag = document.begin('Move');
  drag.preview((transaction) => transaction.setValue(rect, 'xformOp:translate', [-3, 1, 0]));
  expect(miss(stage, rect, BALL, 1)).toBeLessThan(1e-4);
  drag.commit();
  expect(miss(stage, rect, BALL, 7)).toBeLessThan(1e-4);
});

test('a light that is aimed refuses to be turned', async () => {
  const { edit, menu, rect } = await openGaffer();
  await menu('Aim at Last Selected', [rect, BOX]);
  await expect(edit(['rotate', [rect], { axis: [0, 1, 0], degrees: 10 }])).rejects.toThrow(
    'a sub-engine computes',
  );
});

test('results are saved as opinions, which hold when the file is read as a plain scene', async () => {
  const { engine, menu, edit, stage, rect } = await openGaffer();
  await edit(['translate', [rect], [1, 4, 2]]);
  await menu('Aim at Last Selected', [rect, BALL]);
  await engine.document.save('/show/lit.usda');
  await engine.document.open('/show/lit.usda', { asScene: true });
  for (const time of [1, 4, 10]) expect(miss(stage, rect, BALL, time)).toBeLessThan(1e-4);
});

test('an input that needs a layer which the final stage does not is fetched', async () => {
  const { engine, menu, edit, files, rect } = await openGaffer();
  const chair = '/World/Props/Chair';
  await edit(['selectVariant', chair, 'size', 'high']);
  await menu('Aim at Last Selected', [rect, `${chair}/Seat`]);
  await edit(['nodes.add', 'SuperLayer'], ['selectVariant', chair, 'size', 'low']);
  await engine.document.save('/show/lit.usda');
  const { stage } = await openShot({ files, file: '/show/lit.usda' });
  expect(rounded(mat4.axis(stage.prim(rect).localToWorld(), 2))).toEqual([0, -1, 0]);
});

test('a node and a sub-engine whose plugin is missing keep what was saved', async () => {
  const studio = (host) => {
    host.nodeTypes.register({
      name: 'Studio',
      extends: 'SuperLayer',
      parameters: [{ name: 'show', default: '' }],
    });
    host.subEngines.register({
      name: 'grow',
      key: 'grow',
      evaluate: ({ prim }) => [{ name: 'radius', type: 'double', value: 2 * prim.attribute('radius').get() }],
    });
  };
  const { engine, edit, files, contents } = await openShot({ plugins: { studio } });
  await edit(
    ['nodes.add', 'Studio'],
    ['field', 'node', '/', 'show', 'hamlet'],
    ['applySchema', BALL, 'SubEngineAPI:grow'],
  );
  await engine.document.save('/show/lit.usda');
  const without = await openShot({ files, file: '/show/lit.usda' });
  expect(without.contents()).toEqual(contents());
  expect(without.value(BALL, 'radius')).toBe(4);
});
