import { expect } from 'vitest';
import { startEngine } from '../support/engine.ts';

const { SceneDocument } = await import('../../host/editing/scene-document.ts');

/** The text of a prim. `ops` is `{ 'double3 translate': '(1, 2, 3)' }`; they are listed in that order by default. */
export function prim(name, ops = {}, { type = 'Xform', order = undefined, body = '', metadata = '' } = {}) {
  const declared = Object.entries(ops).map(([key, value]) => [...key.split(' '), value]);
  const listed = (order ?? declared.map(([, op]) => op.split('.')[0])).map((op) =>
    op.startsWith('!reset') ? op : op.startsWith('!') ? `!invert!xformOp:${op.slice(1)}` : `xformOp:${op}`,
  );
  return [
    `def ${type} "${name}" (${metadata}) {`,
    ...declared.map(([valueType, op, value]) => `${valueType} xformOp:${op} = ${value}`),
    listed.length > 0 ? `uniform token[] xformOpOrder = ${JSON.stringify(listed)}` : '',
    body,
    '}\n',
  ].join('\n');
}

export const tuple = (numbers) => `(${numbers.join(', ')})`;

export function expectClose(actual, expected, tolerance = 1e-4) {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const isClose =
    got.length === wanted.length && wanted.every((value, i) => Math.abs(got[i] - value) <= tolerance);
  if (!isClose) expect(actual).toEqual(expected);
}

/** A real engine, with a scene open. `open` replaces the scene. */
export async function startScene(usda = '', options = {}) {
  const files = {};
  const started = await startEngine({ files, ...options });
  const document = started.services.resolve(SceneDocument);
  const view = (path) => document.view.prim(path);
  async function open(text) {
    files['/shot.usda'] = `#usda 1.0\n${text}`;
    await document.open('/shot.usda');
  }
  await open(usda);
  return {
    ...started,
    document,
    open,
    view,
    edit: (change) => document.transact('Edit', change),
    world: (path, time = undefined) => view(path).localToWorld(time),
    value: (path, attribute, time = undefined) => view(path).attribute(attribute)?.get(time),
    op: (path, name, time = undefined) => view(path).attribute(`xformOp:${name}`)?.get(time),
    order: (path) =>
      view(path)
        .xformOps()
        .map((op) => (op.inverted ? '!' : '') + op.attribute.slice(8)),
    /** The names of the properties that have been overridden. */
    authored: (path) => [
      ...(document.scene.stack
        .layersOf(document.scene.stack.active.id)
        .authored.prim(path)
        ?.properties?.keys() ?? []),
    ],
  };
}
