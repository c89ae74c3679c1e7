import { describe, expect, test } from 'vitest';
import { openViewport, primAt, rounded } from '../support/viewport.ts';
import { packagesOf, writeFiles } from '../support/plugin-folders.ts';
import { cpSync } from 'node:fs';
import { buildPackages } from '../../sandbox/build/packages.ts';

const { mat4 } = await import('footlight/plugin-api');

const CUBE = primAt('Cube', 'Cube', [0, 0, 0]);
const pause = (ms = 80) => new Promise((resolve) => setTimeout(resolve, ms));
/** Stands in for a browser's canvas, with no context to draw in. */
const canvas = () => Object.assign(new EventTarget(), { getContext: () => null });
const canvases = () => ({ picture: canvas(), overlay: canvas() });

/** A delegate that records its calls, and converges at the third for each view. */
function recorder() {
  const calls = { made: 0, notices: [], views: [] };
  const plugin = (host) =>
    host.renderDelegates.register({
      name: 'Record',
      order: 1,
      settings: [{ name: 'red', default: 10 }],
      create({ settings }) {
        calls.made++;
        return {
          sync: (notices) => calls.notices.push(...notices),
          render(view) {
            calls.views.push(view);
            const color = new Uint8ClampedArray(view.width * view.height * 4).fill(settings.get('red'));
            return { color, converged: calls.views.filter((each) => each === view).length >= 3 };
          },
        };
      },
    });
  return { calls, plugins: { plugin } };
}

describe('the render loop', () => {
  test('refines until the frame converges, rests, and wakes only for a change to the picture', async () => {
    const { calls, plugins } = recorder();
    const { engine, document } = await openViewport(CUBE, { plugins });
    const id = engine.viewports.open({ width: 8, height: 8, canvases: canvases() });
    await expect.poll(() => calls.views.length).toBe(3);
    engine.viewports.pointer(id, { type: 'move', position: [4, 4] });
    await pause();
    expect([calls.views.length, calls.notices]).toEqual([3, [{ type: 'added', path: '/' }]]);

    engine.viewports.setSetting(id, 'Record', 'red', 20);
    await expect.poll(() => calls.views.length).toBe(4);
    document.transact('Move', (transaction) =>
      transaction.setValue('/Cube', 'xformOp:translate', [0, 0.1, 0]),
    );
    await expect
      .poll(() => calls.notices)
      .toContainEqual(expect.objectContaining({ type: 'dirtied', path: '/Cube' }));
    engine.selection.set(['/Cube']);
    await expect.poll(() => calls.views.at(-1).foreground).toEqual(['/Cube']);
    engine.viewports.close(id);
  });

  test('plays the timeline, with the animated prims as the foreground', async () => {
    const { calls, plugins } = recorder();
    const ball = 'def Sphere "Ball" {\ndouble radius.timeSamples = { 0: 1, 999: 2 }\n}';
    const { engine } = await openViewport(`(endTimeCode = 999)\n${CUBE}\n${ball}`, { plugins });
    const id = engine.viewports.open({ width: 8, height: 8, canvases: canvases() });
    engine.viewports.play();
    await expect.poll(() => calls.views.at(-1)?.foreground).toEqual(['/Ball']);
    engine.viewports.pause();
    const { time } = engine.timeline.state();
    await pause();
    expect(engine.timeline.state().time).toBe(time);
    engine.viewports.close(id);
  });

  test.each([
    ['throws', '() => { throw new Error("no luck"); }', /no luck/],
    [
      'gives too few pixels',
      '() => ({ color: new Uint8ClampedArray(4), converged: true })',
      /must be a Uint8ClampedArray of 256 numbers/,
    ],
    ['gives nothing', '() => {}', /must return a frame/],
  ])('falls back to the next delegate when one %s', async (_, render, message) => {
    const { calls, plugins } = recorder();
    const packages = await packagesOf({
      acme: `host.renderDelegates.register({ name: 'Bad', create: () => ({ sync() {}, render: ${render} }) });`,
    });
    const { engine, topics } = await openViewport(CUBE, { plugins, packages });
    const id = engine.viewports.open({ width: 8, height: 8, canvases: canvases(), renderer: 'Bad' });
    await expect.poll(() => calls.views.length).toBe(3);
    expect(topics.viewports.viewports.find((each) => each.id === id).renderer).toBe('Record');
    expect(engine.problems.list()[0].message).toMatch(message);
  });
});

describe('viewports', () => {
  test('are announced to plugins, and each has its own settings', async () => {
    const { plugins } = recorder();
    const events = [];
    const watch = (host) =>
      host.viewports.subscribe(({ type, viewport }) =>
        events.push([type, viewport, host.viewports.list().length]),
      );
    const { engine, id } = await openViewport(CUBE, { plugins: { ...plugins, watch } });
    const other = engine.viewports.open({ width: 2, height: 2, camera: 'top' });
    engine.viewports.setSetting(other, 'Record', 'red', 99);
    expect([
      (await engine.viewports.capture(id)).pixels[0],
      (await engine.viewports.capture(other)).pixels[0],
    ]).toEqual([10, 99]);
    engine.viewports.close(other);
    const info = { id: other, camera: 'top', renderer: 'Record' };
    expect(events.slice(1)).toEqual([
      ['opened', info, 2],
      ['closed', info, 1],
    ]);
  });

  test('refuse a renderer that cannot run, and say why', async () => {
    const packages = await packagesOf({
      acme: `host.renderDelegates.register({ name: 'Fast', needs: ['gpu'], create() {} });`,
    });
    const { engine, id } = await openViewport(CUBE, { packages });
    expect(() => engine.viewports.setRenderer(id, 'Fast')).toThrow(
      'needs the gpu permission, which acme has not been granted',
    );
    expect(() => engine.viewports.setRenderer(id, 'GL')).toThrow('needs WebGL 2');
    expect(() => engine.viewports.setRenderer(id, 'Gl')).toThrow('there is no renderer "Gl". There are: GL');
    expect(() => engine.viewports.resize(id, { width: 1e6, height: 1 })).toThrow(
      'each side takes 1 to 16384',
    );
  });
});

describe('finished pictures', () => {
  const eyeOf = ({ viewMatrix }) => rounded(mat4.invert(viewMatrix).slice(12, 15), 3);

  test('without a camera, frame the scene as usdrecord does', async () => {
    const { calls, plugins } = recorder();
    const { engine } = await openViewport(`(upAxis = "Z")\n${CUBE}`, { plugins });
    expect(await engine.viewports.renderImage({ width: 96 })).toMatchObject({
      width: 96,
      height: 70,
      renderer: 'Record',
    });
    expect(eyeOf(calls.views.at(-1))).toEqual([0, -7.749, 0]);
  });

  test('take a camera by path, by name or as main_cam, and keep one delegate across frames', async () => {
    const { calls, plugins } = recorder();
    const moving = `def Camera "main_cam" {
      double3 xformOp:translate.timeSamples = { 0: (0, 0, 10), 10: (0, 0, 20) }
      uniform token[] xformOpOrder = ["xformOp:translate"]
    }`;
    const { engine } = await openViewport(`${moving}\n${primAt('Camera', 'Other', [1, 2, 3])}`, { plugins });
    const eyeWith = async (options) => (
      await engine.viewports.renderImage({ width: 4, height: 4, ...options }),
      eyeOf(calls.views.at(-1))
    );
    expect(await eyeWith({ time: 5 })).toEqual([0, 0, 15]);
    expect(await eyeWith({ time: 10, camera: '/main_cam' })).toEqual([0, 0, 20]);
    expect(await eyeWith({ camera: 'Other' })).toEqual([1, 2, 3]);
    expect(calls.made).toBe(1);
    await expect(eyeWith({ camera: '/Nothing' })).rejects.toThrow('cannot look through "/Nothing"');
  });

  const mainCam = primAt('Camera', 'main_cam', [0, 0, 9]);
  const rig = (name, x) => primAt('Xform', name, [x, 0, 0], '', 'instanceable = true; references = </Rig>');
  const RIGS = `class Xform "Rig" { ${mainCam}\n}\n${rig('Z', 1)}\n${rig('A', 2)}`;

  test.each([
    ['a class', RIGS],
    ['an over', `over "Old" { ${mainCam}\n}\n${primAt('Xform', 'Z', [1, 0, 0], mainCam)}`],
    ['a point instancer', primAt('PointInstancer', 'Z', [1, 0, 0], mainCam)],
  ])('take the main_cam that usdrecord does, where one is in %s', async (_, usda) => {
    const { calls, plugins } = recorder();
    const { engine } = await openViewport(usda, { plugins });
    await engine.viewports.renderImage({ width: 4, height: 4 });
    expect(eyeOf(calls.views.at(-1))).toEqual([1, 0, 9]);
  });

  test('take the camera of the first instance, also after that has gone and come back', async () => {
    const { calls, plugins } = recorder();
    const { engine, document } = await openViewport(RIGS, { plugins });
    const eye = async () => (
      await engine.viewports.renderImage({ width: 4, height: 4, camera: 'main_cam' }),
      eyeOf(calls.views.at(-1))
    );
    expect(await eye()).toEqual([1, 0, 9]);
    document.transact('Deactivate', (transaction) =>
      transaction.overridePrim('/Z').setMetadata('active', false),
    );
    expect(await eye()).toEqual([2, 0, 9]);
    await engine.document.undo();
    expect(await eye()).toEqual([1, 0, 9]);
  });

  test('come from the sandboxed wireframe example', async () => {
    const folder = writeFiles({});
    cpSync('docs/examples/plugins/wireframe', `${folder}/wireframe`, { recursive: true });
    const { engine } = await openViewport(CUBE, { packages: await buildPackages([folder]) });
    const settings = { Wireframe: { color: [1, 0, 0] } };
    const { pixels } = await engine.viewports.renderImage({
      renderer: 'Wireframe',
      camera: 'front',
      width: 47,
      height: 47,
      settings,
    });
    const middleRow = Array.from({ length: 47 }, (_, x) => [
      ...pixels.subarray((23 * 47 + x) * 4, (23 * 47 + x + 1) * 4),
    ]);
    expect(middleRow.flatMap((pixel, x) => (pixel[3] ? [[x, ...pixel]] : []))).toEqual([
      [3, 255, 0, 0, 255],
      [43, 255, 0, 0, 255],
    ]);
  });
});
