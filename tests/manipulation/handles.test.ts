import fc from 'fast-check';
import { mat4, vec3 } from 'footlight/plugin-api';
import { describe, expect, test } from 'vitest';
import { openRig, orbit, plus } from './rig.ts';
import { expectClose, prim } from './scene.ts';

const TRS = {
  'double3 translate': '(0, 0, 0)',
  'double3 rotateXYZ': '(0, 0, 0)',
  'double3 scale': '(1, 1, 1)',
};
const BOX = prim('A', TRS, { type: 'Cube' });
const [X, Y, Z] = [0, 1, 2].map((index) => mat4.axis(mat4.identity, index));
const between = (min, max) => fc.integer({ min, max });

describe.each(['persp', 'front'])('the grabbed point stays under the pointer (%s)', async (camera) => {
  const child = prim('A', {
    'double3 translate': '(0.3, 0.2, -0.1)',
    'double3 rotateZXY': '(20, 30, 40)',
    'double3 scale': '(1, 2, 0.5)',
  });
  const scene = prim(
    'P',
    { 'double3 rotateXYZ': '(-15, 50, 10)', 'double3 scale': '(-1.5, 1.5, 1.5)' },
    { body: child },
  );
  const rig = await openRig(scene, { camera, select: ['/P/A'] });
  const { engine, viewport, mouse, tool } = rig;

  /** `destination` takes the grabbed point to where the handle's constraint lets it go. */
  function holds(manipulator, handles, destination) {
    const inputs = fc.record({
      view: fc.tuple(between(-180, 180), between(-80, 80), between(8, 300)),
      handle: fc.constantFrom(...handles),
      orientation:
        manipulator === 'scale' ? fc.constant('object') : fc.constantFrom('object', 'world', 'view'),
      amounts: fc.tuple(between(-100, 100), between(-100, 100)),
    });
    engine.manipulators.activate(`footlight.${manipulator}`);
    const property = fc.property(inputs, ({ view, handle, orientation, amounts }) => {
      rig.undoAll();
      viewport.placeCamera(orbit(...view), view[2]);
      engine.manipulators.setSetting(`footlight.${manipulator}`, 'orientation', orientation);
      fc.pre(rig.hasHandle(handle));
      const from = rig.handle(handle);
      const groups = tool.gizmos(viewport);
      const { position: grabbed } = hitParts(viewport.view, groups, from);
      const frame = groups[0].xform;
      const target = destination({
        grabbed,
        frame,
        handle,
        amounts,
        pixel: viewport.view.pixelSize(grabbed),
      });
      const onPrim = mat4.transformPoint(mat4.invert(rig.world('/P/A')), grabbed);

      mouse.down(rig.at(...grabbed));
      mouse.move(plus(from, [7, -9]), { button: 'left' });
      mouse.up(rig.at(...target));
      expectClose(rig.at(...mat4.transformPoint(rig.world('/P/A'), onPrim)), rig.at(...target), 0.05);
    });
    fc.assert(property, { seed: 6, numRuns: 40 });
  }
  const { hitParts } = await import('../../host/viewport/manipulation/display.ts');
  const axesOf = (frame, handle) =>
    handle === 'view'
      ? [0, 1].map((index) => mat4.axis(viewport.view.cameraToWorld, index))
      : [...handle].map((name) => mat4.axis(frame, 'xyz'.indexOf(name)));

  test('translate', () =>
    holds(
      'translate',
      ['x', 'y', 'z', 'xy', 'yz', 'xz', 'view'],
      ({ grabbed, frame, handle, amounts, pixel }) =>
        axesOf(frame, handle).reduce(
          (point, axis, i) => vec3.addScaled(point, axis, amounts[i] * pixel),
          grabbed,
        ),
    ));

  test('rotate', () =>
    holds('rotate', ['x', 'y', 'z', 'view'], ({ grabbed, frame, handle, amounts }) => {
      const center = mat4.origin(frame);
      const axis = handle === 'view' ? mat4.axis(viewport.view.cameraToWorld, 2) : axesOf(frame, handle)[0];
      fc.pre(Math.abs(vec3.dot(axis, viewport.view.directionTo(center))) > 0.3);
      return vec3.add(
        center,
        mat4.transformDirection(mat4.rotation(axis, amounts[0] * 1.5), vec3.subtract(grabbed, center)),
      );
    }));

  test('scale', () =>
    holds('scale', ['x', 'y', 'z', 'xy', 'yz', 'xz'], ({ grabbed, frame, handle, amounts }) => {
      const spoke = vec3.subtract(grabbed, mat4.origin(frame));
      const grow = (point, axis) => vec3.addScaled(point, axis, (vec3.dot(spoke, axis) * amounts[0]) / 120);
      return axesOf(frame, handle).reduce(grow, grabbed);
    }));
});

describe('translate', () => {
  test('an arrow moves along its axis alone, and says how far', async () => {
    const rig = await openRig(BOX);
    rig.hold('x', [60, -45]);
    const [x, y, z] = rig.position();
    expect([x > 0.1, y, z]).toEqual([true, 0, 0]);
    expect(rig.tool.toolTip).toBe(x.toFixed(3));
  });

  test('a drag past the vanishing point does not come back from behind', async () => {
    const rig = await openRig(BOX);
    rig.viewport.placeCamera(orbit(15, 10), 12);
    const [near, far] = [rig.at(0, 0, 0), rig.at(0, 0, -1e6)];
    rig.dragBy('z', [(far[0] - near[0]) * 3, (far[1] - near[1]) * 3]);
    expect(rig.position()[2]).toBeLessThan(-100);
  });

  test('handles keep their size on the screen, and planes stay in a zoomed-out orthographic view', async () => {
    const rig = await openRig(BOX, { camera: 'front' });
    const places = [10, 1e6].map((distance) => {
      rig.viewport.placeCamera(orbit(0, 0, distance), distance);
      return [...rig.handle('x'), ...rig.handle('xy')];
    });
    expectClose(places[1], places[0], 0.01);
    expect(['z', 'xz', 'yz'].filter(rig.hasHandle)).toEqual([]);
    const pixel = rig.viewport.view.pixelSize([0, 0, 0]);
    rig.dragBy('xy', [30, -40]);
    expectClose(vec3.scale(rig.position(), 1 / pixel), [30, 40, 0]);
  });

  test('snaps to the grid while X is held, and to a vertex while V is', async () => {
    const rig = await openRig(
      prim('A', { 'double3 translate': '(0.3, 0, 0)' }) +
        prim('B', { 'double3 translate': '(4.2, 0, 0)' }, { type: 'Cube' }),
    );
    rig.viewport.setDisplay({ gridSpacing: 1 });
    rig.press('x');
    rig.mouse.drag(rig.handle('x'), plus(rig.handle('x'), [rig.at(1.9, 0, 0)[0] - rig.at(0.3, 0, 0)[0], 0]));
    expectClose(rig.position(), [2, 0, 0]);
    rig.press('x', 'up');
    rig.press('v');
    rig.mouse.drag(rig.handle('view'), plus(rig.at(5.2, 1, 1), [2, 1]));
    expectClose(rig.position(), [5.2, 1, 1]);
  });

  test('several prims move together from the mean of their pivots', async () => {
    const rig = await openRig(BOX + prim('B', { 'double3 translate': '(2, 0, 0)' }), {
      select: ['/A', '/B'],
    });
    expectClose(rig.handle('view'), rig.at(1, 0, 0));
    rig.dragBy('y', [0, -50]);
    expectClose(rig.position('/B'), vec3.add(rig.position(), [2, 0, 0]));
    expect(rig.position()[1]).toBeGreaterThan(0.1);
    expect(rig.undoAll()).toBe(1);
  });
});

describe('rotate', () => {
  const open = (options = {}, usda = BOX) => openRig(usda, { manipulator: 'footlight.rotate', ...options });
  const circling = (degrees) => [
    400 + 85 * Math.cos((degrees * Math.PI) / 180),
    300 - 85 * Math.sin((degrees * Math.PI) / 180),
  ];

  test('a ring goes on past 360 degrees, and shows the slice', async () => {
    const rig = await open({ camera: 'front' });
    rig.viewport.placeCamera(orbit(0, 0), 12);
    rig.mouse.down(circling(45));
    const meshes = () => rig.gizmos().filter(({ type, opacity }) => type === 'mesh' && opacity > 0.2).length;
    for (let turned = 50; turned <= 400; turned += 50) {
      rig.mouse.move(circling(45 + turned), { button: 'left' });
      expect(meshes()).toBe(turned < 360 ? 1 : 2);
    }
    expect(rig.tool.toolTip).toBe('400.0°');
    rig.mouse.up(circling(445));
    expectClose(rig.value('xformOp:rotateXYZ'), [0, 0, 400]);
    expect(meshes()).toBe(0);
  });

  test('a ring that is seen edge-on is dragged in a line, and its front follows the pointer', async () => {
    const rig = await open({ camera: 'front' });
    rig.viewport.placeCamera(orbit(0, 0), 12);
    rig.mouse.drag([430, 300], [430 + 85 * Math.PI, 340]);
    expectClose(rig.value('xformOp:rotateXYZ'), [0, 180, 0], 0.1);
  });

  test('Shift turns in steps', async () => {
    const rig = await open({ camera: 'front' });
    rig.viewport.placeCamera(orbit(0, 0), 12);
    rig.mouse.drag(circling(45), circling(78), { shift: true });
    expectClose(rig.value('xformOp:rotateXYZ'), [0, 0, 30]);
  });

  test("the panel and the handle agree on the rotation order: the prim's first axis is its own", async () => {
    const rig = await open({}, prim('A', { 'double3 rotateYZX': '(10, 20, 30)' }));
    rig.dragBy('y', [25, 0]);
    const [x, y, z] = rig.value('xformOp:rotateYZX');
    expect([x, y > 25, z]).toEqual([10, true, 30]);
  });

  test('the ball rolls with the pointer, and never about the line of sight', async () => {
    const rig = await open({ camera: 'front' }, prim('A', { 'quatd orient': '(1, 0, 0, 0)' }));
    rig.viewport.placeCamera(orbit(0, 0), 12);
    rig.engine.manipulators.setSetting('footlight.rotate', 'orientation', 'world');
    rig.mouse.drag([430, 270], [455, 310]);
    const [, x, y, z] = rig.value('xformOp:orient');
    expect([x > 0.1, y > 0.1, Math.abs(z) < 1e-12]).toEqual([true, true, true]);
  });

  test.each([
    ['pivots', [2, 0, 0]],
    ['middle', [0, 2, 0]],
  ])('several prims turn about their %s', async (center, expected) => {
    const scene =
      prim('A', { 'double3 translate': '(2, 0, 0)' }) + prim('B', { 'double3 translate': '(-2, 0, 0)' });
    const rig = await open({ camera: 'front', select: ['/A', '/B'] }, scene);
    rig.viewport.placeCamera(orbit(0, 0), 12);
    rig.engine.manipulators.setSetting('footlight.rotate', 'center', center);
    rig.mouse.drag(circling(45), circling(135));
    expectClose(rig.world(), mat4.fromAxes(Y, [-1, 0, 0], Z, expected));
  });
});

describe('scale', () => {
  test('the handles stand on the pivot, which stays still', async () => {
    const ops = { 'double3 translate:pivot': '(1, 1, 0)', 'double3 scale': '(1, 1, 1)' };
    const rig = await openRig(prim('A', ops, { order: ['translate:pivot', 'scale', '!translate:pivot'] }), {
      manipulator: 'footlight.scale',
    });
    rig.mouse.drag(rig.at(1, 1, 0), plus(rig.at(1, 1, 0), [100, 0]));
    expectClose(rig.world(), mat4.multiply(mat4.scaling([2, 2, 2]), mat4.translation([-1, -1, 0])));
  });

  test('several prims each scale along their own axis', async () => {
    const rig = await openRig(prim('B', { 'double3 rotateXYZ': '(0, 0, 90)' }) + BOX, {
      select: ['/B', '/A'],
      manipulator: 'footlight.scale',
    });
    rig.dragBy('x', [40, 0]);
    expect(rig.value('xformOp:scale')[0]).toBeGreaterThan(1.2);
    expectClose(rig.value('xformOp:scale', '/B'), [rig.value('xformOp:scale')[0], 1, 1]);
  });

  test('a drag to the centre leaves a scale that can be dragged back', async () => {
    const rig = await openRig(BOX, { manipulator: 'footlight.scale' });
    rig.mouse.drag(rig.handle('x'), rig.at(0, 0, 0), { shift: true });
    expect(rig.value('xformOp:scale')[0]).toBeGreaterThan(0);
  });
});

test('the pivot manipulator moves the pivot and not the prim', async () => {
  const rig = await openRig(prim('A', { ...TRS, 'double3 rotateXYZ': '(0, 30, 0)' }), {
    manipulator: 'footlight.pivot',
  });
  const [before, from] = [rig.world(), rig.handle('view')];
  rig.dragBy('view', [50, 20]);
  expectClose(rig.world(), before);
  rig.press('e');
  rig.press('w');
  expectClose(rig.handle('view'), plus(from, [50, 20]), 0.01);
});

test('the centre of interest aims a camera, and keeps its horizon level', async () => {
  const camera = prim('A', { 'double3 translate': '(0, 0, 3)' }, { type: 'Camera' });
  const rig = await openRig(camera, { manipulator: 'footlight.centerOfInterest' });
  expectClose(rig.handle('view'), rig.at(0, 0, 0));
  rig.mouse.drag(rig.handle('view'), [520, 200]);
  const target = mat4.transformPoint(rig.world(), [0, 0, -rig.value('footlight:centerOfInterest')]);
  expectClose(rig.at(...target), [520, 200], 0.01);
  expectClose([...rig.position(), vec3.dot(mat4.axis(rig.world(), 0), Y)], [0, 0, 3, 0]);
});

describe('lights', () => {
  const light = (type, body = '', metadata = '') =>
    prim('A', { 'double3 scale': '(2, 2, 2)' }, { type, body, metadata });

  test.each([
    ['DiskLight', 'lightRadius', '-x', 'radius', [-3, 0, 0], 1.5],
    ['CylinderLight', 'lightRadius', '+z', 'radius', [0, 0, 3], 1.5],
    ['CylinderLight', 'lightSize', '+x', 'length', [3, 0, 0], 3],
    ['RectLight', 'lightSize', '+x', 'width', [3, 0, 0], 3],
    ['RectLight', 'lightSize', '-y', 'height', [0, -2, 0], 2],
    ['RectLight', 'lightSize', '+y', 'height', [0, -2, 0], 0],
  ])('%s: %s %s sets the %s', async (type, name, handle, input, to, expected) => {
    const rig = await openRig(light(type), { manipulator: `footlight.${name}` });
    rig.mouse.drag(rig.handle(handle), rig.at(...to));
    expectClose(rig.value(`inputs:${input}`), expected);
    expect(rig.undoAll()).toBe(1);
  });

  test("a sphere light's dots face the viewer", async () => {
    const rig = await openRig(light('SphereLight'), { manipulator: 'footlight.lightRadius' });
    const [x, y] = rig.handle('+x');
    rig.mouse.drag([x, y], [400 + (x - 400) * 3, y]);
    expectClose([y, rig.value('inputs:radius')], [300, 1.5]);
  });

  test("the cone's rim follows the pointer, past 90 degrees too", async () => {
    const spot = light('SphereLight', 'float inputs:shaping:cone:angle = 30', 'apiSchemas = ["ShapingAPI"]');
    const rig = await openRig(spot, { manipulator: 'footlight.coneAngle' });
    rig.mouse.drag(rig.handle('+x'), rig.at(...vec3.add(X, Z)));
    expectClose(rig.value('inputs:shaping:cone:angle'), 135, 0.01);
  });
});
