import { describe, expect, test } from 'vitest';
import { openViewport, primAt, rounded } from '../support/viewport.ts';
import { packagesOf } from '../support/plugin-folders.ts';

const WORLD = `(defaultPrim = "World")\n${primAt('Xform', 'World', [0, 0, 100], primAt('Cube', 'Big', [0, 0, -110], 'double size = 10'))}`;
const placeOf = (stage, path) => rounded(stage.prim(path).localToWorld().slice(12, 15), 3);
const valueOf = (stage, path, name) => stage.prim(path).attribute(name).get();

async function creating(mode, options) {
  const opened = await openViewport(WORLD, options);
  opened.engine.viewports.setMode(`footlight.create${mode}`);
  return opened;
}

describe('the stack', () => {
  async function withModes(entry = {}, results = {}) {
    const heard = [];
    let stack;
    const acme = (host) => {
      stack = host.commandStack;
      for (const name of ['a', 'b']) {
        const create = () => ({
          enter: () => heard.push(`enter ${name}`),
          exit: () => heard.push(`exit ${name}`),
          mouse: ({ type, point }) => (heard.push(`${type} ${point}`), results[`${type} ${point}`]),
        });
        host.commandModes.register({ name, class: 'pick', ...entry, create });
      }
    };
    const opened = await openViewport(WORLD, { plugins: { acme } });
    stack.push('a');
    return { ...opened, heard, stack };
  }

  test('enters and exits modes as they come to the top, and Escape takes one off', async () => {
    const { stack, heard, press } = await withModes();
    stack.push('b');
    expect(stack.current()).toEqual({ name: 'b', class: 'pick' });
    press('Escape');
    stack.pop();
    expect(heard).toEqual(['enter a', 'exit a', 'enter b', 'exit b', 'enter a', 'exit a']);
    expect(stack.current()).toBeUndefined();
    expect(() => stack.push('c')).toThrow('there is no command mode "c"');
  });

  test.each([
    ['click-drag-click', ['hover 0', 'point 0', 'move 1', 'point 1', 'move 2', 'point 2']],
    ['click-move-click', ['hover 0', 'hover 0', 'point 0', 'move 1', 'point 1']],
    ['click-down', ['hover 0', 'point 0', 'move 1', 'move 1', 'point 1']],
  ])('%s', async (clicks, expected) => {
    const { mouse, heard, engine } = await withModes({ clicks });
    mouse.move([1, 1]);
    mouse.drag([200, 150], [9, 9]);
    mouse.move([20, 20]);
    mouse.click([200, 150]);
    expect(heard.slice(1)).toEqual(expected);
    expect(engine.selection.paths()).toEqual([]);
  });

  test('counting starts again after the last point, a stop or an abort', async () => {
    const limited = await withModes({ clicks: 'click-down', points: 2 });
    const stopping = await withModes({ clicks: 'click-down' }, { 'point 1': 'stop' });
    for (const { mouse, heard, press } of [limited, stopping]) {
      for (let i = 0; i < 3; i++) mouse.click([1, 1]);
      press('Escape');
      mouse.click([1, 1]);
      expect(heard.slice(1)).toEqual(['point 0', 'point 1', 'point 0', 'abort 1', 'point 0']);
    }
  });

  test('between points only the first viewport is heard, and the camera can still move', async () => {
    const { mouse, heard, engine, viewport } = await withModes({ clicks: 'click-down' });
    const other = engine.viewports.open({ width: 100, height: 100 });
    mouse.click([1, 1]);
    engine.viewports.pointer(other, { type: 'move', position: [5, 5] });
    const before = viewport.view;
    mouse.drag([1, 1], [50, 1], { alt: true });
    expect(heard.slice(1)).toEqual(['point 0']);
    expect(viewport.view).not.toBe(before);
  });

  test('a sandboxed mode that fails halfway is named, and leaves nothing behind', async () => {
    const packages = await packagesOf({
      acme: `host.commandModes.register({ name: 'acme.stamp', class: 'create', create: (context) => ({
        mouse({ point }) {
          context.edit((transaction) => void transaction.definePrim('/Stamp', 'Cube'));
          return point === 0 ? 'continue' : 'done';
        } }) });`,
    });
    const { engine, mouse, stage } = await openViewport(WORLD, { packages });
    engine.viewports.setMode('acme.stamp');
    mouse.down([1, 1]);
    expect(stage.prim('/Stamp')).toBeDefined();
    mouse.up([1, 1]);
    expect([stage.prim('/Stamp'), engine.viewports.state().mode]).toEqual([undefined, undefined]);
    await expect
      .poll(() => engine.problems.list()[0]?.message)
      .toMatch(/command mode "acme.stamp".*mouse\(\) must return/);
  });
});

describe('creation', () => {
  test('a box spans the dragged base and height, is selected, and is one undo step', async () => {
    const { mouse, at, stage, engine, document } = await creating('Box');
    mouse.drag(at(6, 0, -10), at(8, 0, -6));
    mouse.move(at(8, 1, -6));
    expect(placeOf(stage, '/World/Box1')).toEqual([7, 0.5, -8]);
    mouse.click(at(8, 3, -6));
    expect(placeOf(stage, '/World/Box1')).toEqual([7, 1.5, -8]);
    expect(rounded(valueOf(stage, '/World/Box1', 'xformOp:scale'))).toEqual([2, 4, 3]);
    expect([engine.selection.paths(), engine.viewports.state().mode]).toEqual([['/World/Box1'], undefined]);
    document.undo();
    expect(stage.prim('/World/Box1')).toBeUndefined();
  });

  test.each([
    ['Escape', ({ press }) => press('Escape')],
    ['the right button', ({ mouse }) => mouse.click([1, 1], { button: 'right' })],
    ['another mode', ({ engine }) => engine.viewports.setMode('footlight.createSphere')],
    ['a height of nothing', ({ mouse, at }) => mouse.click(at(8, 0, -6))],
    ['closing the viewport', ({ engine, id }) => engine.viewports.close(id)],
  ])('%s aborts, and leaves nothing behind', async (_, abort) => {
    const opened = await creating('Box');
    opened.mouse.drag(opened.at(6, 0, -10), opened.at(8, 0, -6));
    expect(opened.stage.prim('/World/Box1')).toBeDefined();
    abort(opened);
    expect(opened.stage.prim('/World').childPaths()).toEqual(['/World/Big']);
    expect(opened.stage.prim('/World').attribute('xformOp:translate').opinions()).toHaveLength(1);
    expect([opened.document.scene.editor.history.back(), opened.engine.selection.paths()]).toEqual([
      undefined,
      [],
    ]);
  });

  test('spheres snap to the grid, and with Ctrl the mode stays for another', async () => {
    const { mouse, at, stage, engine, viewport } = await creating('Sphere', { camera: 'top' });
    viewport.setDisplay({ gridSpacing: 1 });
    engine.viewports.setSnapping({ grid: true });
    mouse.drag(at(6.2, 0, -9.9), at(8.1, 0, -10.2), { ctrl: true });
    mouse.drag(at(0, 0, -9), at(1, 0, -9));
    expect([placeOf(stage, '/World/Sphere1'), valueOf(stage, '/World/Sphere1', 'radius')]).toEqual([
      [6, 0, -10],
      2,
    ]);
    expect(engine.selection.paths()).toEqual(['/World/Sphere2']);
  });

  test('with auto-grid, a cylinder stands on the surface under the pointer', async () => {
    const { mouse, at, stage, engine } = await creating('Cylinder');
    engine.viewports.setSnapping({ autoGrid: true });
    mouse.drag(at(5, 1, -10), at(5, 3, -10));
    mouse.click(at(9, 3, -10));
    expect(placeOf(stage, '/World/Cylinder1')).toEqual([7, 1, -10]);
    expect(rounded(stage.prim('/World/Cylinder1').localToWorld().slice(8, 11))).toEqual([1, 0, 0]);
    expect(rounded(['radius', 'height'].map((name) => valueOf(stage, '/World/Cylinder1', name)))).toEqual([
      2, 4,
    ]);
  });

  test('a light takes two clicks', async () => {
    const { mouse, at, stage } = await creating('Light');
    mouse.click(at(6, 0, -6));
    mouse.click(at(6, 4, -6));
    expect([stage.prim('/World/Light1').type, placeOf(stage, '/World/Light1')]).toEqual([
      'SphereLight',
      [6, 4, -6],
    ]);
  });

  test('a curve takes points in any viewport, in line with Shift, until Enter', async () => {
    const { mouse, at, stage, engine, press } = await creating('Curve', { camera: 'top' });
    const other = engine.viewports.open({ width: 400, height: 300, camera: 'top' });
    mouse.click(at(0, 0, -10));
    mouse.click(at(4, 0, -11), { shift: true });
    for (const type of ['down', 'up'])
      engine.viewports.pointer(other, { type, button: 'left', position: at(4, 0, -13) });
    mouse.move([0, 0]);
    press('Enter');
    expect(rounded(valueOf(stage, '/World/Curve1', 'points').toArray())).toEqual([
      0, 0, 0, 0, 0, 0, 4, 0, 0, 4, 3, 0, 4, 3, 0,
    ]);
    expect(engine.viewports.state().mode).toBeUndefined();
  });
});
