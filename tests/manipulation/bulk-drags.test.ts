import fc from 'fast-check';
import {
  createDrawList,
  createSceneIndex,
  instanceOwner,
  instanceXform,
  mapPrims,
  mat4,
  rotatePrims,
  translatePrims,
} from 'footlight/plugin-api';
import { expect, test } from 'vitest';
import { openViewport, primAt, rounded } from '../support/viewport.ts';

const { Viewports } = await import('../../host/viewport/viewports.ts');

const ops = (...lines) =>
  `${lines.join('\n')}\nuniform token[] xformOpOrder = [${lines.map((line) => `"${/xformOp:\w+/.exec(line)}"`)}];`;
const chair = (name, x) => primAt('Xform', name, [x, 0, 0], '', 'instanceable = true; references = </Chair>');
const SCENE = `
class Xform "Chair" { ${primAt('Cube', 'Seat', [0, 1, 0])}
}
def Xform "Room" {
  ${ops('float xformOp:rotateY = 30', 'float3 xformOp:scale = (2, -1, 4)')}
  ${['A', 'B', 'C', 'D'].map(chair).join('\n')}
  def Cube "Bare" {}
  def Cube "Single" { ${ops('float3 xformOp:translate = (1, 2, 3)')} }
  def Cube "Matrix" { ${ops('matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (5, 0, 0, 1))')} }
  def Cube "Keyed" { ${ops('double3 xformOp:translate.timeSamples = { 0: (0, 0, 0), 9: (9, 0, 0) }')} }
}
def Xform "Holder" { def Cube "Free" { uniform token[] xformOpOrder = ["!resetXformStack!"]; }
}
def PointInstancer "Wood" {
  rel prototypes = </Wood/Tree>
  int[] protoIndices = [0, 0]
  point3f[] positions = [(0, 0, 0), (4, 0, 0)]
  ${primAt('Cube', 'Tree', [0, 1, 0])}
}
${primAt('Cube', 'Box', [7, 0, 0])}
${primAt('SphereLight', 'Key', [0, 9, 0], 'rel light:filters = </Doors>')}
${primAt('SphereLight', 'Fill', [0, 8, 0])}`;
const IN_ROOM = ['A', 'B', 'C', 'D', 'Bare', 'Single', 'Matrix', 'Keyed'].map((name) => `/Room/${name}`);
const PATHS = ['/Room', ...IN_ROOM, '/Holder', '/Wood', '/Wood/Tree', '/Box', '/Key', '/Fill'];

const rowsOf = (draw) =>
  Array.from({ length: draw.instances?.count ?? 1 }, (_, i) => [
    instanceOwner(draw, i),
    ...instanceXform(draw, i),
  ]);
function expectAlike(rows, wanted) {
  const [a, b] = [rows, wanted].map((each) => each.toSorted(([x], [y]) => x.localeCompare(y)).flat());
  expect(a).toEqual(b.map((each) => (typeof each === 'number' ? expect.closeTo(each, 3) : each)));
}

async function open(filter) {
  const plugins = filter && { acme: (host) => host.filters.register({ name: 'acme.test', ...filter }) };
  const opened = await openViewport(SCENE, { plugins });
  const { chain } = opened.services.resolve(Viewports).get(opened.id);
  const reader = chain.readDraws();
  const rows = (draws, lights) => [
    ...draws.flatMap((draw) => (draw ? rowsOf(draw) : [])),
    ...[...lights].map(([path, prim]) => [path, ...prim.get('xform')]),
  ];
  return {
    ...opened,
    draw: (path) => (reader.sync(), reader.items.find((each) => each?.path === path)),
    drawn: () => rows(reader.items, reader.sync().lights),
    traversed() {
      const list = createDrawList(chain.output);
      list.sync([{ type: 'added', path: '/' }]);
      return rows([...list.draws.values()], list.lights);
    },
  };
}

test('the stage and the draws follow any drag, whatever its steps do and however it ends', async () => {
  const [dragged, plain] = [await open(), await open()];
  const offset = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -2, max: 2 })));
  const kind = fc.constantFrom(...Array(9).fill('move'), 'unseen', 'look', 'turn', 'more', 'fail', 'none');
  const drags = fc.tuple(
    fc.subarray(PATHS, { minLength: 1, maxLength: 4 }),
    fc.array(fc.tuple(kind, offset), { minLength: 4, maxLength: 9 }),
    fc.boolean(),
    fc.boolean(),
  );
  const start = plain.traversed();
  const property = fc.asyncProperty(drags, async ([paths, steps, isSelected, isKept]) => {
    Object.freeze(paths);
    const editOf = (what, by) => (transaction) => {
      if (what === 'look') dragged.drawn();
      if (what === 'turn') rotatePrims(transaction, paths, { axis: [0, 1, 0], degrees: 20 });
      else if (what !== 'none') translatePrims(transaction, paths, by);
      if (what === 'more' || what === 'fail') transaction.setValue('/Box', 'xformOp:translate', by);
      if (what === 'fail') throw new Error('stop');
    };
    dragged.engine.selection.set(isSelected ? paths : []);
    dragged.drawn();
    const gesture = dragged.document.begin('Move');
    let wanted = start;
    for (const [what, by] of steps) {
      if (what === 'fail') expect(() => gesture.preview(editOf(what, by))).toThrow('stop');
      else {
        gesture.preview(editOf(what, by));
        const once = plain.document.begin('Move');
        once.preview(
          (transaction) => (transaction.node, editOf(what === 'look' ? 'move' : what, by)(transaction)),
        );
        wanted = plain.traversed();
        once.cancel();
      }
      if (what !== 'unseen') expectAlike(dragged.drawn(), wanted);
    }
    if (isKept) gesture.commit();
    else gesture.cancel();
    expectAlike(dragged.drawn(), isKept ? wanted : start);
    if (isKept) await dragged.engine.document.undo();
    expectAlike(dragged.traversed(), start);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

/** Drags upwards a unit at a time, and gives what `look` finds after each step. */
function lift({ document, drawn }, paths, look) {
  drawn();
  const gesture = document.begin('Move');
  Object.freeze(paths);
  return [1, 2, 3, 4, 5].map((y) => {
    gesture.preview((transaction) => translatePrims(transaction, paths, [0, y, 0]));
    return look();
  });
}

const passing = (input, map) => {
  const scene = createSceneIndex({ ...input, getPrim: (path) => map(input.getPrim(path), path) });
  input.subscribe(scene.notify);
  return scene;
};

test.each([
  ['is made of mapPrims', mapPrims, {}, false],
  ['keeps transforms', passing, { keepsTransforms: true }, false],
  ['promises nothing', passing, {}, true],
])('a drag asks a filter that %s only as much as it must', async (_, make, promise, isAsked) => {
  const asked = new Set();
  const create = (input) => make(input, (prim, path) => (asked.add(path), prim));
  const opened = await open({ create, keepsInstancing: true, ...promise });
  const paths = ['/Box', '/Wood', '/Fill', ...IN_ROOM.slice(0, -1)];
  const steps = lift(opened, paths, () => {
    asked.clear();
    opened.drawn();
    return ['/Box', '/Room/C'].map((path) => asked.has(path));
  });
  expect(steps.slice(2).flat()).toEqual(Array(6).fill(isAsked));
  const { prim } = opened.draw('/Box');
  const places = [
    mat4.origin(prim.get('xform')),
    mat4.origin(prim.get('own/xform')),
    prim.get('attributes/xformOp:translate'),
  ];
  expect(places.map((each) => rounded(each))).toEqual(Array(3).fill([7, 5, 0]));
});

test.each([
  ['mapPrims', mapPrims],
  ['createSceneIndex', passing],
])('a filter made with %s can stop a prim in mid-drag', async (_, make) => {
  const beneathCeiling = (prim, path) =>
    path === '/Box' && prim.get('xform')[13] > 3 ? prim.with('xform', mat4.translation([7, 3, 0])) : prim;
  const opened = await open({ create: (input) => make(input, beneathCeiling) });
  expect(lift(opened, ['/Box'], () => opened.draw('/Box').xform[13])).toEqual([1, 2, 3, 3, 3]);
});
