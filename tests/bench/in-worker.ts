/** footlight's side in the browser: the locked-down engine in a Worker, with a viewport that `GL` draws. */

import { lockDown } from '../../sandbox/run/lockdown.ts';
import { finish, pickPoints, SIDE, timeEach } from './measures.js';

/** Frames are drawn on demand here, so that their JavaScript time is all that the clock sees. */
const due = [];
globalThis.requestAnimationFrame = (callback) => due.push(callback);
const drawFrame = () => due.splice(0).forEach((callback) => callback(performance.now()));

const files = {
  read: async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer()),
  exists: async (path) => (await fetch(path, { method: 'HEAD' })).ok,
};

async function start(packages, count) {
  await lockDown();
  const { engineOf } = await import('../../host/engine/engine.ts');
  const { createServices } = await import('../../host/engine/services.ts');
  const { Viewports } = await import('../../host/viewport/viewports.ts');
  const { SceneDocument } = await import('../../host/editing/scene-document.ts');
  const services = createServices({ files, log() {} }, {});
  const engine = engineOf(services, { publish() {} });
  await engine.plugins.load(packages);
  const [{ id, gl }] = ['persp', 'top', 'front', 'right'].slice(0, count).map((camera) => {
    const canvases = { picture: new OffscreenCanvas(SIDE, SIDE), overlay: new OffscreenCanvas(SIDE, SIDE) };
    const id = engine.viewports.open({ width: SIDE, height: SIDE, canvases, camera, renderer: 'GL' });
    return { id, gl: canvases.picture.getContext('webgl2') };
  });
  drawFrame();
  finish(gl);
  return {
    engine,
    id,
    gl,
    stage: services.resolve(SceneDocument).view,
    viewport: services.resolve(Viewports).get(id).services,
  };
}

async function open({ engine, id, gl }, file) {
  const before = performance.now();
  await engine.document.open(file);
  engine.viewports.frame(id, 'all');
  drawFrame();
  finish(gl);
  return performance.now() - before;
}

/** Until no shader has a stand-in. */
async function settle({ gl }) {
  const before = performance.now();
  while (due.length > 0) {
    await new Promise((resolve) => setTimeout(resolve));
    drawFrame();
    finish(gl);
  }
  return performance.now() - before;
}

async function moveOne({ engine, gl }) {
  const durations = [];
  for (let i = 0; i < 41; i++) {
    await engine.document.edit('Move', [
      ['setValue', '/World/Row0/Item0', 'xformOp:translate', [0, i / 10, 0]],
    ]);
    durations.push(...timeEach([i], drawFrame, () => finish(gl)));
  }
  return durations;
}

async function drag({ engine, id, gl, stage }, { selected = 1, drags = 5, manipulator = 'translate' }) {
  const rows = stage.prim('/World').childPaths();
  engine.selection.set(rows.flatMap((row) => stage.prim(row).childPaths()).slice(0, selected));
  engine.manipulators.activate(`footlight.${manipulator}`);
  const send = (type, position) => {
    engine.viewports.pointer(id, { type, position, button: 'left' });
    drawFrame();
  };
  const [steps, commits] = [[], []];
  for (let run = 0; run < drags; run++) {
    drawFrame();
    const [x, y] = engine.manipulators.locate(id, 'y');
    const path = [2, 4, 6, 8, 10].map((offset) => [x + offset, y + (run % 2 ? offset : -offset)]);
    send('down', [x, y]);
    finish(gl);
    steps.push(
      ...timeEach(
        path,
        (position) => send('move', position),
        () => finish(gl),
      ),
    );
    commits.push(
      ...timeEach(
        [path.at(-1)],
        (position) => send('up', position),
        () => finish(gl),
      ),
    );
    await engine.document.settled();
  }
  if (!engine.document.state().modified) throw new Error('the drag moved nothing');
  return { step: steps, firstStep: steps.filter((_, i) => i % 5 === 0), commit: commits };
}

onmessage = async ({ data: { work, file, packages, viewports = 1, ...dragging } }) => {
  try {
    const running = await start(packages, viewports);
    const result = { open: [await open(running, file)] };
    if (work.includes('settle')) result.settled = [result.open[0] + (await settle(running))];
    if (work.includes('frame')) result.frame = await moveOne(running);
    if (work.includes('pick'))
      Object.assign(
        result,
        pickPoints((x, y) => running.viewport.pick([x, y])),
      );
    if (work.includes('drag')) Object.assign(result, await drag(running, dragging));
    const [problem] = running.engine.problems.list();
    postMessage(problem ? { error: problem.message } : result);
  } catch (error) {
    postMessage({ error: error.stack });
  }
};
