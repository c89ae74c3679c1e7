import { mat4 } from 'footlight/plugin-api';
import { describe, expect, test } from 'vitest';
import { openRig, plus } from './rig.ts';
import { expectClose, prim } from './scene.ts';

const { Viewports } = await import('../../host/viewport/viewports.ts');

const BOX = prim('A', { 'double3 translate': '(0, 0, 0)' }, { type: 'Cube' });
const ORIGIN = [0, 0, 0];

describe('a drag', () => {
  test('of several prims reaches the viewports as one batch a step', async () => {
    const other = prim('B', { 'double3 translate': '(0, 0, 2)' }, { type: 'Cube' });
    const rig = await openRig(BOX + other, { select: ['/A', '/B'] });
    const to = rig.hold('x', [20, 0]);
    const batches = [];
    rig.services
      .resolve(Viewports)
      .get(rig.id)
      .chain.output.subscribe((notices) => batches.push(notices));
    rig.mouse.move(plus(to, [30, 0]), { button: 'left' });
    expect(batches.map((notices) => [...new Set(notices.map(({ path }) => path))].sort())).toEqual([
      ['/A', '/B'],
    ]);
  });

  test('shows at once, is committed only on release, and is one undo step', async () => {
    const rig = await openRig(BOX);
    const commits = [];
    rig.document.commits.subscribe((changes) => commits.push(changes));
    const to = rig.hold('x', [20, 0]);
    rig.mouse.move(plus(to, [30, 0]), { button: 'left' });
    const shown = rig.position();
    expect([shown[0] > 0, commits.length]).toEqual([true, 0]);
    rig.mouse.up(plus(to, [30, 0]));
    expect([rig.position(), commits.length, rig.document.scene.editor.history.last.label]).toEqual([
      shown,
      1,
      'Translate',
    ]);
    expect([rig.undoAll(), rig.position()]).toEqual([1, ORIGIN]);
  });

  test.each([
    ['Escape', (rig) => rig.press('Escape')],
    ['a new selection', (rig) => rig.engine.selection.set([])],
    ['another manipulator', (rig) => rig.engine.manipulators.activate('footlight.rotate')],
    ['undo', (rig) => rig.document.undo()],
  ])('is cancelled by %s', async (_, interrupt) => {
    const rig = await openRig(BOX);
    const to = rig.hold('x', [40, 0]);
    interrupt(rig);
    rig.mouse.move(plus(to, [10, 0]), { button: 'left' });
    rig.mouse.up(to);
    expect([rig.position(), rig.undoAll(), rig.tool.toolTip]).toEqual([ORIGIN, 0, undefined]);
  });

  test('that never moves authors nothing, and keeps the selection', async () => {
    const rig = await openRig(BOX);
    rig.mouse.click(rig.handle('y'));
    expect([rig.undoAll(), rig.engine.selection.paths()]).toEqual([0, ['/A']]);
  });

  test('with the middle button takes the last handle from anywhere', async () => {
    const rig = await openRig(BOX);
    rig.mouse.click(rig.handle('view'));
    rig.mouse.drag([50, 50], [80, 70], { button: 'middle' });
    expectClose(rig.at(...rig.position()), [430, 320]);
  });

  test('shows in every viewport', async () => {
    const rig = await openRig(BOX);
    const top = rig.engine.viewports.open({ width: 400, height: 400, camera: 'top' });
    const before = rig.engine.manipulators.locate(top, 'view');
    rig.hold('x', [40, 0]);
    expect(rig.engine.manipulators.locate(top, 'view')[0]).toBeGreaterThan(before[0] + 5);
  });
});

describe('a refusal names its cause', () => {
  const colors = (rig) => new Set(rig.gizmos().map(({ color }) => String(color))).size;

  test('inside an instance', async () => {
    const scene = `class "Proto" {\n${BOX}}\ndef Xform "Copy" (\ninstanceable = true\nreferences = </Proto>\n) {\n}`;
    const rig = await openRig(scene, { select: ['/Copy/A'] });
    rig.mouse.move(rig.handle('x'));
    expect([rig.tool.toolTip, colors(rig)]).toEqual([
      expect.stringContaining('inside the instance /Copy'),
      1,
    ]);
    rig.dragBy('x', [40, 0]);
    expect([rig.refusal(), rig.position('/Copy/A'), rig.undoAll()]).toEqual([
      expect.stringContaining('inside the instance /Copy'),
      ORIGIN,
      0,
    ]);
  });

  test('beneath a stronger node, and the other prims of the drag stay too', async () => {
    const rig = await openRig(BOX + prim('B'), {
      select: ['/B', '/A'],
      plugins: { acme: (host) => void host.nodeTypes.register({ name: 'acme.plain' }) },
    });
    const first = rig.document.scene.stack.active;
    rig.document.transact('Add', (transaction) => {
      transaction.nodes.add('acme.plain', 'Lighting');
      transaction.setValue('/A', 'xformOp:translate', ORIGIN);
      transaction.nodes.activate(first.id);
    });
    const to = rig.hold('x', [40, 0]);
    const reason = expect.stringContaining('"Lighting" has a stronger opinion on xformOp:translate');
    expect([rig.tool.toolTip, rig.refusal()]).toEqual([reason, reason]);
    rig.mouse.up(to);
    expect([rig.position('/A'), rig.position('/B')]).toEqual([ORIGIN, ORIGIN]);

    rig.press('e');
    expect(colors(rig)).toBeGreaterThan(3);
    rig.dragBy('view', [0, 30]);
    expect(rig.world()).not.toEqual(mat4.identity);
  });
});

describe('the toolbar', () => {
  const active = (rig) =>
    rig.engine.manipulators
      .state()
      .buttons.filter((each) => each.isActive)
      .map(({ label }) => label);
  const available = (rig) =>
    rig.topics.manipulators.buttons.filter((each) => each.isAvailable).map(({ label }) => label);

  test('Q, W, E and R choose one manipulator, and a light manipulator goes beside it', async () => {
    const rig = await openRig(prim('A', {}, { type: 'DiskLight' }));
    const after = (key, shift = false) => {
      rig.engine.viewports.key(rig.id, { type: 'down', key, shift });
      return active(rig);
    };
    expect([
      after('e'),
      after('r'),
      after('r'),
      after('R', true),
      after('w'),
      after('R', true),
      after('q'),
    ]).toEqual([
      ['Rotate'],
      ['Scale'],
      ['Scale'],
      ['Scale', 'Radius'],
      ['Translate', 'Radius'],
      ['Translate'],
      [],
    ]);
    expect(rig.gizmos()).toEqual([]);
  });

  test('offers the light manipulators only for the lights that they fit', async () => {
    const rig = await openRig(BOX + prim('L', {}, { type: 'RectLight' }));
    const always = ['Translate', 'Rotate', 'Scale', 'Pivot', 'Centre of interest'];
    await expect.poll(() => available(rig)).toEqual(always);
    rig.engine.selection.set(['/A', '/L']);
    await expect.poll(() => available(rig)).toEqual([...always, 'Width and height']);
  });

  test('+ makes the handles larger', async () => {
    const rig = await openRig(BOX);
    const height = () => rig.engine.manipulators.bounds(rig.id).max[1];
    const before = height();
    rig.press('+');
    expectClose(height(), before * 1.2);
  });

  test('names the manipulators for one that does not exist', async () => {
    const rig = await openRig(BOX);
    expect(() => rig.engine.manipulators.activate('move')).toThrow(
      /no manipulator "move". There are: footlight.translate,/,
    );
  });
});
