import { expect, test } from 'vitest';
import { openViewport, primAt, rounded } from '../support/viewport.ts';
import { packagesOf } from '../support/plugin-folders.ts';

const { Viewports } = await import('../../host/viewport/viewports.ts');
const { bounds, gizmos, translatePrims } = await import('footlight/plugin-api');

const WALL = primAt('Cube', 'Wall', [0, 0, 0], 'double size = 20');
const LIGHTS = ['SphereLight', 'DiskLight', 'RectLight', 'CylinderLight', 'DistantLight', 'DomeLight'];
const shown = ({ services, id }) => services.resolve(Viewports).get(id).helpers;
const textsOf = (opened) => shown(opened).flatMap((each) => each.gizmos.flatMap(({ text }) => text ?? []));

test.each([...LIGHTS, 'Camera'])(
  'a %s can be clicked and caught in a marquee, unless it is hidden',
  async (type) => {
    const { mouse, at, engine, viewport, document } = await openViewport(
      `${WALL}\n${primAt(type, 'It', [14, 0, 0])}`,
      { camera: 'front' },
    );
    mouse.click(at(14, 0, 0));
    expect(engine.selection.paths()).toEqual(['/It']);
    expect(viewport.pickRectangle(at(12, -3, 0), at(16, 3, 0))).toEqual(['/It']);
    viewport.setDisplay({ helpers: false });
    expect(viewport.pick(at(14, 0, 0))).toBeUndefined();
    viewport.setDisplay({ helpers: true });
    document.transact('Hide', (transaction) => transaction.setValue('/It', 'visibility', 'invisible'));
    expect(viewport.pick(at(14, 0, 0))).toBeUndefined();
  },
);

test("a rect light's outline follows its width, and gives snap points and a normal", async () => {
  const { at, viewport, document } = await openViewport(`${WALL}\n${primAt('RectLight', 'It', [0, 0, 12])}`, {
    camera: 'front',
  });
  expect(viewport.pick(at(6, 0, 0)).path).toBe('/Wall');
  document.transact('Widen', (transaction) => transaction.setValue('/It', 'inputs:width', 12));
  expect(viewport.pick(at(6, 0, 0)).path).toBe('/It');
  expect(viewport.nearestPoint(at(6.1, 0.6, 0))).toEqual([6, 0.5, 12]);
  expect(rounded(viewport.surfacePlane(at(6, 0, 0)).slice(8, 15))).toEqual([0, 0, -1, 0, 0, 0, 12]);
});

test('a tape measure shows its length, and follows its end', async () => {
  const opened = await openViewport(`(metersPerUnit = 1)\n${WALL}`, { camera: 'front' });
  const { engine, mouse, at, document } = opened;
  engine.viewports.setMode('footlight.createTapeMeasure');
  mouse.drag(at(-3, 0, 0), at(3, 8, 0));
  expect(textsOf(opened)).toEqual(['10 m']);
  expect(opened.viewport.pick(at(3, 8, 0)).path).toBe('/TapeMeasure1/End');
  document.transact('Move', (transaction) =>
    transaction.setValue('/TapeMeasure1/End', 'xformOp:translate', [0, 2.5, 0]),
  );
  expect(textsOf(opened)).toEqual(['2.5 m']);
});

test('a sandboxed helper extends a default one, overrides parts, and varies with time', async () => {
  const packages = await packagesOf({
    acme: `host.helpers.register({
      name: 'acme.clock', extends: 'footlight.sphereLight', appliesTo: (prim) => prim.get('light/inputs/radius') > 1,
      variesWithTime: () => true,
      gizmos: ({ time }, inherited) => [...inherited(), { type: 'text', position: [0, 0, 0], text: 'frame ' + time }],
      hitTest: (object, ray) => api.rays.hitPlane(ray, [0, 0, 0], [0, 0, 1]),
    });`,
  });
  const scene = [
    WALL,
    primAt('SphereLight', 'Big', [0, 0, 0], 'float inputs:radius = 2'),
    primAt('SphereLight', 'Small', [5, 0, 0]),
  ];
  const opened = await openViewport(scene.join('\n'), { packages, camera: 'front' });
  expect(textsOf(opened)).toEqual(['frame 0']);
  opened.engine.timeline.setTime(7);
  expect(textsOf(opened)).toEqual(['frame 7']);
  expect(rounded(bounds.size(shown(opened).find(({ path }) => path === '/Big').helper.bounds))).toEqual([
    4, 4, 4,
  ]);
  expect(opened.viewport.pick([2, 2]).path).toBe('/Big');
});

test('a helper follows a drag, and one that applies by place comes when its prim has moved there', async () => {
  const high = {
    name: 'acme.high',
    types: ['Xform'],
    appliesTo: (prim) => prim.get('xform')[13] > 2,
    gizmos: () => [],
  };
  const scene = [primAt('Xform', 'It', [0, 0, 0]), primAt('SphereLight', 'Key', [1, 0, 0])].join('\n');
  const opened = await openViewport(scene, { plugins: { acme: (host) => host.helpers.register(high) } });
  const viewport = opened.services.resolve(Viewports).get(opened.id);
  const heights = () =>
    Object.fromEntries(viewport.allHelpers.map(({ object }) => [object.path, object.prim.get('xform')[13]]));
  const paths = Object.freeze(['/It', '/Key']);
  const gesture = opened.document.begin('Move');
  for (const y of [1, 2, 3, 4]) {
    gesture.preview((transaction) => translatePrims(transaction, paths, [0, y, 0]));
    expect(heights()['/Key']).toBe(y);
  }
  gesture.commit();
  expect(heights()).toEqual({ '/It': 4, '/Key': 4 });
  await opened.engine.document.edit('Move', [['setValue', '/It', 'xformOp:translate', [0, 0, 0]]]);
  expect(heights()).toEqual({ '/Key': 4 });
  await opened.engine.document.undo();
  expect(heights()).toEqual({ '/It': 4, '/Key': 4 });
});

test('a helper that returns nonsense is named, and the one that it extends takes over', async () => {
  const packages = await packagesOf({
    acme: `host.helpers.register({ name: 'acme.odd', extends: 'footlight.camera', gizmos: () => [{ type: 'lines', lines: [[[0, NaN, 0]]] }] });
      host.helpers.register({ name: 'acme.orphan', extends: 'acme.missing' });`,
  });
  const { viewport, at, engine } = await openViewport(primAt('Camera', 'It', [0, 0, 0]), { packages });
  expect(viewport.pick(at(0, 0, 0)).path).toBe('/It');
  const messages = () =>
    engine.problems
      .list()
      .map(({ message }) => message)
      .join('\n');
  await expect.poll(messages).toMatch(/helper "acme.odd".*gizmos.0.lines.0.0.1/);
  expect(messages()).toMatch('"acme.orphan" extends "acme.missing", which is not registered');
});

test('gizmos are hit by their flags, at a constant size, and only in front of the eye', async () => {
  const { hitGizmos } = await import('../../host/viewport/gizmos/hit-test.ts');
  const { viewport, at } = await openViewport(primAt('Camera', 'It', [0, 0, 50]), { camera: '/It' });
  const isHit = (gizmo, screen) => hitGizmos(viewport.view, [{ gizmos: [gizmo] }], screen).length > 0;
  const ball = { ...gizmos.sphere([0, 0, 0], 40), scaleToViewport: true };
  expect([isHit(ball, [238, 150]), isHit(ball, [250, 150])]).toEqual([true, false]);
  expect([
    isHit({ ...ball, display: false }, [200, 150]),
    isHit({ ...ball, hitTest: false }, [200, 150]),
  ]).toEqual([true, false]);
  const ring = gizmos.torus([0, 0, 0], [0, 0, 1], 4, 0.2);
  expect([isHit(ring, at(4, 0, 0)), isHit(ring, at(0, 0, 0))]).toEqual([true, false]);
  const passing = gizmos.line([1, 0, 0], [1, 0, 500]);
  expect([isHit(passing, at(1, 0, 40)), isHit(passing, at(-1, 0, 40))]).toEqual([true, false]);
  expect(rounded(hitGizmos(viewport.view, [{ gizmos: [passing] }], at(1, 0, 40))[0].position)).toEqual([
    1, 0, 40,
  ]);
});

test.each(['a viewport', 'none'])(
  'with %s, a duplicate is a full copy that its helpers adjust, in one undo step',
  async (open) => {
    const rig = `def Xform "Rig" {
    rel aim = </Rig/Key>
    ${primAt('SphereLight', 'Key', [0, 2, 0], 'float inputs:intensity = 7')}
    ${primAt('Xform', 'Stand', [1, 0, 0], '', 'instanceable = true\nreferences = </Asset>')}
  }
  class Xform "Asset" {
    def Cube "Body" {
    }
  }`;
    const packages = await packagesOf({
      acme: `host.helpers.register({
      name: 'acme.light',
      extends: 'footlight.sphereLight',
      clone: ({ path }, copy, transaction) => transaction.setValue(copy, 'acme:copyOf', path, 'string'),
    });`,
    });
    const { engine, id, stage, document } = await openViewport(rig, { packages });
    engine.selection.set(['/Rig/Key', '/Rig']);
    if (open === 'none') engine.viewports.close(id);
    await engine.commands.run('footlight.duplicate');
    expect(engine.selection.paths()).toEqual(['/Rig2']);
    expect(stage.prim('/Rig2').targets('aim')).toEqual(['/Rig2/Key']);
    expect(stage.prim('/Rig2/Key').attribute('inputs:intensity').get()).toBe(7);
    expect(stage.prim('/Rig2/Key').attribute('acme:copyOf').get()).toBe('/Rig/Key');
    expect(stage.prim('/Rig2/Stand/Body').isInstanceProxy).toBe(true);
    document.undo();
    expect(stage.prim('/Rig2')).toBeUndefined();
  },
);
