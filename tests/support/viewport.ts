import { startEngine } from './engine.ts';

const { SceneDocument } = await import('../../host/editing/scene-document.ts');
const { Viewports } = await import('../../host/viewport/viewports.ts');

/** An engine with a scene open in one headless viewport, and a mouse to drive it with. */
export async function openViewport(usda, { camera = 'persp', width = 400, height = 300, ...options } = {}) {
  const started = await startEngine({
    ...options,
    files: { '/scene.usda': `#usda 1.0\n${usda}\n`, ...options.files },
  });
  const { engine, services } = started;
  await engine.document.open('/scene.usda');
  const id = engine.viewports.open({ width, height, camera });
  const viewport = services.resolve(Viewports).get(id).services;
  const document = services.resolve(SceneDocument);
  const send = (type, position, more) => engine.viewports.pointer(id, { type, position, ...more });
  const mouse = {
    move: (position, more) => send('move', position, more),
    down: (position, more) => send('down', position, { button: 'left', ...more }),
    up: (position, more) => send('up', position, { button: 'left', ...more }),
    click: (position, more) => mouse.drag(position, position, more),
    drag(from, to, more) {
      mouse.down(from, more);
      if (from !== to) mouse.move(to, { button: 'left', ...more });
      mouse.up(to, more);
    },
  };
  return {
    ...started,
    id,
    viewport,
    document,
    stage: document.view,
    mouse,
    press: (key, type = 'down') => engine.viewports.key(id, { type, key }),
    /** Where a world point is on the screen. */
    at: (...point) => viewport.view.worldToScreen(point),
  };
}

/** A prim at a place, with more lines in its body. */
export function primAt(type, name, [x, y, z], body = '', metadata = '') {
  return `def ${type} "${name}" (${metadata}) {
    double3 xformOp:translate = (${x}, ${y}, ${z})
    uniform token[] xformOpOrder = ["xformOp:translate"]
    ${body}
  }`;
}

/** Rounds away floating-point noise, for `toEqual`. */
export const rounded = (values, digits = 4) => [...values].map((each) => Number(each.toFixed(digits)) + 0);
