import {
  createPrim,
  createRetainedScene,
  createSceneIndex,
  mapPrims,
  mat4,
  traverse,
} from 'footlight/plugin-api';
import { describe, expect, it } from 'vitest';
import { LawObserver } from '../../host/imaging/inspection/law.ts';
import { why } from '../../host/imaging/inspection/why.ts';
import { rig } from './rig.ts';

const SCENE = `def Xform "Set" {
  def Xform "Table" {
    double3 xformOp:translate = (1, 0, 0)
    uniform token[] xformOpOrder = ["xformOp:translate"]
    def Cube "Top" {}
  }
  def Sphere "Ball" {
    double radius.timeSamples = { 0: 1, 10: 2 }
  }
}`;

const readAll = (scene) => traverse(scene, (prim) => void prim.get(''));
const stamp = (name, keys = {}) => ({
  name,
  create: (input) =>
    mapPrims(input, (prim) =>
      prim.with('attributes/stamps', [...(prim.get('attributes/stamps') ?? []), name]),
    ),
  ...keys,
});
const cubes = () =>
  createRetainedScene({ '/Cube': createPrim('Cube', { xform: mat4.translation([0, 2, 0]) }) });

describe('notices', () => {
  it('name a moved prim and its descendants, and nothing else', async () => {
    const { scene, notices, author, filter } = await rig(SCENE);
    filter(stamp('a'));
    readAll(scene);
    notices.length = 0;
    author('/Set/Table', 'double3 xformOp:translate = (5, 0, 0)');
    expect(notices).toEqual([
      {
        type: 'dirtied',
        path: '/Set/Table',
        locators: ['xform', 'attributes/xformOp:translate', 'own/xform'],
      },
      { type: 'dirtied', path: '/Set/Table/Top', locators: ['xform'] },
    ]);
  });

  it('name only what is animated when the time changes', async () => {
    const { scene, notices, imaging, get } = await rig(SCENE);
    readAll(scene);
    imaging.stageScene.setTime(5);
    expect(notices).toEqual([
      { type: 'dirtied', path: '/Set/Ball', locators: ['shape', 'attributes/radius'] },
    ]);
    expect(get('/Set/Ball', 'shape/radius')).toBe(1.5);
  });

  it('are missed by a careless filter, which the law observer shows', async () => {
    const { scene, author, filter } = await rig(SCENE);
    filter({ name: 'deaf', create: (input) => createSceneIndex(input) });
    const observer = new LawObserver(scene);
    author('/Set/Ball', 'token visibility = "invisible"');
    expect(observer.violation()).toBe('/Set/Ball: visibility is false, but the notices leave it true');
  });
});

describe('filters', () => {
  it('run by category around flattening, for the renderers that they name', async () => {
    const { get, filter } = await rig(SCENE);
    const seen = {};
    const peek = (category) => (input) => (
      (seen[category] = input.getPrim('/Set/Table/Top').get('xform')?.[12]),
      input
    );
    filter(stamp('late', { category: 'highlight' }));
    filter(stamp('elsewhere', { renderers: 'GLES, Path' }));
    filter(stamp('here', { renderers: 'Path, GL' }));
    for (const category of ['default', 'hierarchy'])
      filter({ name: category, category, create: peek(category) });
    expect(get('/Set', 'attributes/stamps')).toEqual(['here', 'late']);
    expect(seen).toEqual({ hierarchy: undefined, default: 1 });
  });

  it('are made again only from the one that came or went', async () => {
    const { filter } = await rig(SCENE);
    const log = [];
    const logged = (name, order) => ({
      name,
      order,
      create: (input, { onDispose }) => (
        log.push(name),
        onDispose(() => log.push(`-${name}`)),
        mapPrims(input, (prim) => prim)
      ),
    });
    filter(logged('a', 1));
    filter(logged('c', 3));
    log.length = 0;
    filter(logged('b', 2)).dispose();
    expect(log).toEqual(['-c', 'b', 'c', '-c', '-b', 'c']);
  });

  it('are off while their node is hidden or gone', async () => {
    const { get, filter, author, put } = await rig(SCENE);
    filter(stamp('on', { node: '/Set/Table/Top' }));
    const states = [];
    for (const change of [
      () => author('/Set/Table', 'token visibility = "invisible"'),
      () => author('/Set/Table', 'token visibility = "inherited"'),
      () => put('/Set/Table/Top'),
    ]) {
      await change();
      states.push(get('/Set', 'attributes/stamps'));
    }
    expect(states).toEqual([undefined, ['on'], undefined]);
  });

  it('that provide something run only for a delegate that needs it, and for picking', async () => {
    const { chain, get, filter } = await rig(SCENE);
    filter(stamp('tessellate', { provides: ['triangles'] }));
    expect(get('/Set', 'attributes/stamps')).toBeUndefined();
    expect(chain.triangulated.getPrim('/Set').get('attributes/stamps')).toEqual(['tessellate']);
    chain.configure({ viewport: { id: 'one', camera: 'persp', renderer: 'Path' }, needs: ['triangles'] });
    expect(get('/Set', 'attributes/stamps')).toEqual(['tessellate']);
  });

  it.each([
    ['no scene', () => 42, 'create must return a scene index'],
    ['no prim', (input) => mapPrims(input, () => ({ type: 'Mesh' })), 'must return a prim'],
    [
      'a bad matrix',
      (input) => mapPrims(input, (prim) => prim.with('xform', [1])),
      '"xform" must be 16 numbers',
    ],
    [
      'strangers',
      (input) => createSceneIndex({ ...input, getChildPrimPaths: () => ['/No/Such'] }),
      'is no child',
    ],
  ])('that give %s are named, and their input answers for them', async (_, create, message) => {
    const { scene, filter, faults } = await rig(SCENE);
    filter({ name: 'broken', create });
    const paths = [];
    traverse(scene, (_prim, path) => void paths.push(path));
    expect(paths).toEqual(['/', '/Set', '/Set/Table', '/Set/Table/Top', '/Set/Ball']);
    expect(faults[0]).toMatch(new RegExp(`^filter "broken": .*${message}`));
  });
});

describe('producers', () => {
  it('appear beneath their prefix, are filtered, and leave the rest of the scene alone', async () => {
    const { get, producer, filter, notices } = await rig(SCENE);
    filter(stamp('a'));
    notices.length = 0;
    const registration = producer({ name: 'cubes', prefix: '/Set/Table/Extra', create: cubes });
    expect(mat4.origin(get('/Set/Table/Extra/Cube', 'xform'))).toEqual([1, 2, 0]);
    expect(get('/Set/Table/Extra/Cube', 'attributes/stamps')).toEqual(['a']);
    registration.dispose();
    expect(notices).toEqual(['added', 'removed'].map((type) => ({ type, path: '/Set/Table/Extra' })));
  });

  it('move, hide, go and return with their node', async () => {
    const { get, producer, author, put } = await rig(SCENE);
    producer({ name: 'cubes', prefix: '/Made', node: '/Set/Table', create: cubes });
    author('/Set/Table', 'double3 xformOp:translate = (5, 0, 0)');
    expect(mat4.origin(get('/Made/Cube', 'xform'))).toEqual([5, 2, 0]);
    author('/Set', 'token visibility = "invisible"');
    expect(get('/Made/Cube', 'visibility')).toBe(false);
    put('/Set/Table');
    expect(get('/Made/Cube', 'xform')).toBeUndefined();
    put('/Set/Table', 'def Xform "Table" {}');
    expect(mat4.origin(get('/Made/Cube', 'xform'))).toEqual([0, 2, 0]);
  });

  it('show in the one viewport that they name, or in those of their renderers', async () => {
    const { scene, producer } = await rig(SCENE);
    producer({ name: 'a', prefix: '/A', viewport: 'one', renderers: 'Path', create: cubes });
    producer({ name: 'b', prefix: '/B', viewport: 'two', create: cubes });
    producer({ name: 'c', prefix: '/C', renderers: ['Path'], create: cubes });
    producer({ name: 'd', prefix: '/D', renderers: ['GL'], create: cubes });
    expect(scene.getChildPrimPaths('/')).toEqual(['/Set', '/A', '/D']);
  });
});

it('says why a value is so, through the filters down to the line', async () => {
  const { chain, imaging, filter } = await rig(SCENE);
  const lift = (prim) => prim.with('xform', mat4.multiply(prim.get('xform'), mat4.translation([0, 7, 0])));
  filter({ name: 'lift', create: (input) => mapPrims(input, lift) });
  const { steps, sources } = why(chain.nodes, imaging.stageScene, '/Set/Table/Top', 'xform');
  expect(steps.map(({ name, plugin, value }) => [name, plugin, value.slice(-11)])).toEqual([
    ['lift', 'studio', '1, 7, 0, 1]'],
    ['Flatten', undefined, '1, 0, 0, 1]'],
    ['Stage', undefined, 'nothing'],
  ]);
  expect(sources).toContainEqual({
    path: '/Set/Table.xformOp:translate',
    opinions: [{ layer: '/scene.usda', line: 4, arc: 'root', value: '[1, 0, 0]' }],
  });
});
