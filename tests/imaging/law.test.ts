import fc from 'fast-check';
import {
  createDrawList,
  createPrim,
  createRetainedScene,
  instanceXform,
  mapPrims,
  mat4,
  prunePrims,
} from 'footlight/plugin-api';
import { expect, it } from 'vitest';
import { LawObserver } from '../../host/imaging/inspection/law.ts';
import { rig } from './rig.ts';

const ORDER = 'uniform token[] xformOpOrder = ["xformOp:translate"]';
const SCENE = `
def Xform "A" (kind = "group") {
  double3 xformOp:translate.timeSamples = { 0: (0, 0, 0), 10: (10, 0, 0) }
  ${ORDER}
  def Xform "B" (kind = "component") {
    ${ORDER}
    def Mesh "C" {
      point3f[] points = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
      ${ORDER}
      def GeomSubset "D" {
        int[] indices = [0]
        rel material:binding = </Red>
      }
    }
  }
  def Sphere "E" { ${ORDER}; }
}
def PointInstancer "F" {
  ${ORDER}
  rel prototypes = [</A/B>, </F/G>]
  int[] protoIndices = [0, 1, 1]
  point3f[] positions.timeSamples = { 0: [(0, 0, 0), (1, 0, 0), (2, 0, 0)], 10: [(0, 5, 0), (1, 5, 0), (2, 5, 0)] }
  def Cube "G" { ${ORDER}; }
}
def Material "Red" {
  token outputs:surface.connect = </Red/H.outputs:surface>
  def Shader "H" {
    uniform token info:id = "UsdPreviewSurface"
    float inputs:roughness.connect = </Red.inputs:rough>
  }
}
def Material "Blue" {}
def SphereLight "I" {}`;

const PATHS = ['/A', '/A/B', '/A/B/C', '/A/B/C/D', '/A/E', '/F', '/F/G', '/Red', '/Red/H', '/Blue', '/I'];
const LINES = [
  'double3 xformOp:translate = (1, 2, 3)',
  'double3 xformOp:translate = (-4, 0, 0)',
  'uniform token[] xformOpOrder = ["!resetXformStack!", "xformOp:translate"]',
  'token visibility = "invisible"',
  'token visibility = "inherited"',
  'token visibility.timeSamples = { 0: "inherited", 5: "invisible" }',
  'uniform token purpose = "guide"',
  'uniform token purpose = "default"',
  'rel material:binding = </Blue>',
  'rel material:binding = </Red> (bindMaterialAs = "strongerThanDescendants")',
  'rel material:binding:preview = </Blue>',
  'color3f[] primvars:displayColor = [(1, 0, 0)]',
  'color3f[] primvars:displayColor = [(0, 1, 0)] (interpolation = "uniform")',
  'float inputs:rough = 0.25',
  'double radius = 3',
  'int[] protoIndices = [1, 0, 0]',
  'uniform token model:drawMode = "bounds"',
  'uniform token model:drawMode = "default"',
  'bool studio:flag = true',
  'bool studio:flag = false',
];
const PRIMS = [
  undefined,
  'def Xform "P" {}',
  'over Cube "P" {}',
  'def Cone "P" { def Cube "C" {}\n }',
  'def Material "P" {}',
];
const SETTINGS = [
  ['footlight.purposes', 'guide', [true, false]],
  ['footlight.pruneByType', 'types', ['', 'Sphere, Cube']],
  ['footlight.materialOverride', 'enabled', [true, false]],
  ['footlight.drawModes', 'enabled', [true, false]],
  ['scale', 'by', [1, 2]],
];

const flagged = (prim) => prim.get('attributes/studio:flag') === true;
const FILTERS = [
  {
    name: 'retype',
    create: (input) => mapPrims(input, (prim) => (flagged(prim) ? prim.withType('Cube') : prim)),
  },
  { name: 'prune', category: 'hierarchy', create: (input) => prunePrims(input, flagged) },
  { name: 'pruneHidden', create: (input) => prunePrims(input, (prim) => prim.get('visibility') === false) },
  {
    name: 'follow',
    category: 'hierarchy',
    create: (input) =>
      mapPrims(input, (prim, path) =>
        path === '/I' ? prim.with('xform', () => input.getPrim('/A/E')?.get('xform')) : prim,
      ),
  },
  {
    name: 'count',
    node: '/A/E',
    create: (input) =>
      mapPrims(input, (prim, path) => prim.with('attributes/count', input.getChildPrimPaths(path).length)),
  },
  {
    name: 'swap',
    create: (input) => mapPrims(input, (prim, path) => (path === '/Blue' && input.getPrim('/Red')) || prim),
  },
  {
    name: 'scale',
    settings: [{ name: 'by', default: 1 }],
    create: (input, { settings }) =>
      mapPrims(input, (prim) =>
        settings.get('by') === 1 ? prim : prim.with('attributes/by', settings.get('by')),
      ),
  },
];
const cube = createPrim('Cube', { xform: mat4.translation([0, 1, 0]) });
const PRODUCERS = [
  { name: 'beside', create: () => createRetainedScene({ '/P/Q': cube }) },
  { name: 'within', prefix: '/A/B', create: () => createRetainedScene({ '/C': cube, '/Z': cube }) },
  { name: 'carried', prefix: '/Carried', node: '/A/B', create: () => createRetainedScene({ '/X': cube }) },
];

const any = (list) => fc.constantFrom(...list);
const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('author'), any(PATHS), any(LINES)) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('put'), any(PATHS), any(PRIMS)) },
  {
    weight: 3,
    arbitrary: fc.tuple(fc.constant('toggle'), any([...FILTERS, ...PRODUCERS].map(({ name }) => name))),
  },
  { weight: 1, arbitrary: fc.tuple(fc.constant('time'), fc.nat(10)) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('select'), fc.subarray(PATHS, { maxLength: 2 })) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('set'), any(SETTINGS), fc.nat(1)) },
);

function drawn(list) {
  const rows = [...list.draws.values()].map((draw) => {
    const xforms = Array.from({ length: draw.instances?.count ?? 1 }, (_, i) => instanceXform(draw, i));
    return [draw.id, draw.prim.type, draw.prim.get('materialBinding'), ...xforms].join(' ');
  });
  return [...rows, ...list.lights.keys()].sort();
}

function drawListOf(scene) {
  const list = createDrawList(scene);
  list.sync([{ type: 'added', path: '/' }]);
  return list;
}

it('holds at every scene index of the graph, through edits, time, settings, and entries that come and go', async () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
    const it = await rig(SCENE);
    const registered = new Map();
    const observers = new Map([[it.scene, new LawObserver(it.scene)]]);
    const list = drawListOf(it.scene);
    const actions = {
      author: it.author,
      put: it.put,
      time: (time) => it.imaging.stageScene.setTime(time),
      select: it.selection.set,
      set: ([entry, name, values], which) => it.chain.settings(entry)?.set(name, values[which]),
      toggle(name) {
        const filter = FILTERS.find((each) => each.name === name);
        registered.get(name)?.dispose();
        if (registered.delete(name)) return;
        registered.set(
          name,
          filter ? it.filter(filter) : it.producer(PRODUCERS.find((each) => each.name === name)),
        );
      },
    };

    for (const [action, ...args] of steps) {
      for (const { scene } of it.chain.nodes)
        if (!observers.has(scene)) observers.set(scene, new LawObserver(scene));
      actions[action](...args);
      await Promise.resolve();
      for (const { name, scene } of it.chain.nodes)
        expect(observers.get(scene)?.violation(), name).toBeUndefined();
      const fresh = it.fresh();
      expect(observers.get(it.scene).violation(fresh.scene)).toBeUndefined();
      list.sync(it.notices.splice(0));
      expect(drawn(list)).toEqual(drawn(drawListOf(fresh.scene)));
      fresh.dispose();
    }
    expect(it.faults).toEqual([]);
  });
  await fc.assert(property, { seed: 4, numRuns: 40 });
});
