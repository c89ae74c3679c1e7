import { mat4 } from 'footlight/plugin-api';
import { expect } from 'vitest';
import { openViewport } from '../support/viewport.ts';

const { Manipulation } = await import('../../host/viewport/manipulation/manipulation.ts');

/** A camera's matrix, which looks at the origin from these angles. */
export const orbit = (yaw, pitch, distance = 12) =>
  mat4.multiply(
    mat4.translation([0, 0, distance]),
    mat4.rotation([1, 0, 0], -pitch),
    mat4.rotation([0, 1, 0], yaw),
  );

export const plus = ([x, y], [dx, dy]) => [x + dx, y + dy];

/** A viewport with prims selected and a manipulator on, seen from above and to the right. */
export async function openRig(
  usda,
  { select = ['/A'], manipulator = 'footlight.translate', ...options } = {},
) {
  const opened = await openViewport(usda, { width: 800, height: 600, ...options });
  const { engine, services, id, viewport, document, stage, mouse } = opened;
  const tool = services.resolve(Manipulation);
  if (!options.camera) viewport.placeCamera(orbit(35, 25), 12);
  engine.selection.set(select);
  engine.manipulators.activate(manipulator);

  function handle(name) {
    const position = engine.manipulators.locate(id, name);
    expect(position, `the handle "${name}"`).toBeDefined();
    return position;
  }
  return {
    ...opened,
    tool,
    handle,
    hasHandle: (name) => engine.manipulators.locate(id, name) !== undefined,
    dragBy: (name, by, more = undefined) => mouse.drag(handle(name), plus(handle(name), by), more),
    /** Presses on a handle and moves, without letting go. */
    hold(name, by) {
      const to = plus(handle(name), by);
      mouse.down(handle(name));
      mouse.move(to, { button: 'left' });
      return to;
    },
    gizmos: () => tool.gizmos(viewport).flatMap((group) => group.gizmos),
    value: (attribute, path = '/A') => stage.prim(path).attribute(attribute)?.get(),
    world: (path = '/A') => stage.prim(path).localToWorld(),
    position: (path = '/A') => mat4.origin(stage.prim(path).localToWorld()),
    /** Counts the undo steps, by taking them all back. */
    undoAll() {
      let steps = 0;
      for (; document.scene.editor.history.last !== undefined; steps++) document.undo();
      return steps;
    },
    refusal: () => engine.viewports.state().refusal?.reason,
  };
}
