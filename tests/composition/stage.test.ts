import { describe, expect, test } from 'vitest';
import { LayerCache } from '../../host/usd/composition/layer-cache.ts';
import { NO_FIELDS } from '../../host/usd/layer/fields.ts';
import { writeLayer } from '../../host/usd/formats/write-layer.ts';
import { flattenStage } from '../../host/usd/stage/flatten.ts';
import { openStage } from '../../host/usd/stage/stage.ts';
import { memoryResolver } from '../support/memory-files.ts';
import { stageOf } from '../support/stages.ts';

const SHOT = {
  '/shot.usda': `
(subLayers = [@./layout.usda@ (offset = 10; scale = 2)])
over "Set" {
  over "A" {
    double size = 3
  }
}`,
  '/layout.usda': `
def "Set" {
  def "A" (references = @./props/box.usda@) {
    double size = 2
  }
  def "B" (references = @./props/box.usda@) {
  }
  def Sphere "Ball" (variantSets = "look"; variants = { string look = "big" }) {
  }
}`,
  '/props/box.usda': `
(defaultPrim = "Box")
def Cube "Box" (payload = @./detail.usda@</Detail>) {
  double size = 1
  asset map = @./wood.png@
}`,
  '/props/detail.usda': `
def "Detail" {
  def Mesh "Lid" {
  }
}`,
};

function setDouble(layer, path, name, value) {
  for (const edit of layer.missingSpecs(path)) layer.apply(edit);
  const spec = {
    kind: 'attribute',
    typeName: 'double',
    custom: false,
    variability: 'varying',
    metadata: NO_FIELDS,
  };
  layer.apply({ kind: 'property', path, name, spec: { ...spec, default: value } });
}

const used = (stage) => stage.usedLayers().map(({ identifier }) => identifier);

describe('what is on the stage', () => {
  test('a mask keeps some prims with their ancestors and descendants, and reads only their layers', async () => {
    const stage = await stageOf(SHOT, { mask: ['/Set/Ball'] });
    expect(stage.prim('/Set').childNames()).toEqual(['Ball']);
    expect(stage.layers.get('/props/box.usda')).toBeUndefined();
    stage.setMask(['/Set/B']);
    expect((await stage.settle()).resynced.toSorted()).toEqual(['/Set/B', '/Set/Ball']);
    expect(stage.prim('/Set/B/Lid').typeName).toBe('Mesh');
  });

  test('a payload is read when it is loaded, and only for that prim', async () => {
    const stage = await stageOf(SHOT, { load: 'none' });
    expect(stage.prim('/Set/A')).toMatchObject({ hasPayload: true, loaded: false });
    expect(stage.layers.get('/props/detail.usda')).toBeUndefined();
    stage.setLoaded('/Set/A', true);
    expect((await stage.settle()).resynced).toEqual(['/Set/A']);
    expect(
      stage
        .prim('/Set')
        .children()
        .map((prim) => prim.childNames()),
    ).toEqual([['Lid'], [], []]);
    stage.setLoaded('/', false);
    expect(stage.update().resynced).toEqual(['/Set/A']);
    expect(used(stage)).not.toContain('/props/detail.usda');
  });

  test('a muted layer has no say, and causes no warning', async () => {
    const stage = await stageOf(SHOT, { muted: ['/props/box.usda'] });
    expect([stage.prim('/Set/B').typeName, stage.warnings()]).toEqual(['', []]);
    stage.setMuted('/props/box.usda', false);
    await stage.settle();
    expect(stage.prim('/Set/B/Lid')).toBeDefined();
    stage.setMuted('/layout.usda', true);
    stage.update();
    expect(stage.prim('/Set').childNames()).toEqual(['A']);
  });

  test('instances of the same arcs share a prototype and their arrays', async () => {
    const instance = (name, more = '') =>
      `def "${name}" (references = </Tree> ${more}; instanceable = true) {\n}\n`;
    const stage = await stageOf(
      `class "Tree" {\ndef "Leaf" {\nint[] n = [1]\n}\n}\n${instance('A')}${instance('B')}${instance('Late', '(offset = 1)')}`,
    );
    const [a, b, late] = ['/A', '/B', '/Late'].map((path) => stage.prim(path));
    expect(a.prototype).toBe(b.prototype);
    expect(a.prototype).not.toBe(late.prototype);
    expect(a.child('Leaf').isInstanceProxy).toBe(true);
    expect(a.child('Leaf').get('n')).toBe(b.child('Leaf').get('n'));
  });

  test('schemas give fallbacks', async () => {
    const stage = await stageOf(
      ['Sphere', 'RectLight', 'Shader', 'Skeleton'].map((type) => `def ${type} "${type}" {\n}\n`).join(''),
    );
    expect(stage.prim('/Sphere').get('radius')).toBe(1);
    expect(stage.prim('/RectLight').get('inputs:color')).toEqual([1, 1, 1]);
    expect(stage.prim('/Shader').get('info:implementationSource')).toBe('id');
    expect(stage.prim('/Skeleton').attribute('joints')).toMatchObject({
      typeName: 'token[]',
      authored: false,
    });
  });

  test('opening reports progress, and can be cancelled', async () => {
    const progress = [];
    await stageOf(SHOT, { onProgress: (each) => progress.push(each) });
    expect(progress.at(-1)).toEqual({ loaded: 3, requested: 3 });
    const controller = new AbortController();
    const opening = stageOf(SHOT, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(opening).rejects.toThrow(/abort/);
  });

  test('prims that spell their arcs alike each get their own, and what lies below them', async () => {
    const twin = (name, inside = '') => `def "${name}" (references = @./a.usda@</A>) {\n${inside}}\n`;
    const heir = (name, value) =>
      `def "${name}" {\nclass "C" {\nint n = ${value}\n}\ndef "x" (inherits = <../C>) {\n}\n}\n`;
    const stage = await stageOf({
      '/root.usda':
        twin('One') +
        twin('Two', 'def "In" (references = @./b.usda@</B>) {\n}\n') +
        heir('P', 1) +
        heir('Q', 2),
      '/a.usda': 'def Xform "A" {\n}',
      '/b.usda': 'def Cube "B" {\n}',
    });
    expect(used(stage)).toEqual(['/root.usda', '/a.usda', '/b.usda']);
    expect(stage.prim('/Two/In').typeName).toBe('Cube');
    expect(['/P/x', '/Q/x'].map((path) => stage.prim(path).get('n'))).toEqual([1, 2]);
  });
});

test('a payload can be loaded below one of many references to an assembly', async () => {
  const stage = await stageOf(
    {
      '/root.usda': ['A', 'B', 'C']
        .map((name) => `def "${name}" (references = @./room.usda@</Room>) {\n}\n`)
        .join(''),
      '/room.usda': 'def "Room" {\ndef "Lamp" (payload = @./lamp.usda@</Lamp>) {\n}\n}',
      '/lamp.usda': 'def "Lamp" (references = @./gone.usda@) {\n}',
    },
    { load: 'none' },
  );
  expect(stage.warnings()).toEqual([]);
  stage.setLoaded('/C/Lamp', true);
  await stage.settle();
  expect(stage.warnings()).toMatchObject([{ file: '/lamp.usda', prim: '/C/Lamp' }]);
});

describe('edits', () => {
  test('a value in an asset changes that property on each prim that uses it, and recomposes none', async () => {
    const stage = await stageOf(SHOT);
    const before = stage.prim('/Set/B');
    setDouble(stage.layers.get('/props/box.usda'), '/Box', 'size', 7);
    const { resynced, changed } = stage.update();
    expect(resynced).toEqual([]);
    expect([...changed].map(([path, { properties }]) => [path, ...properties])).toEqual([
      ['/Set/A', 'size'],
      ['/Set/B', 'size'],
    ]);
    expect(stage.prim('/Set/B')).toBe(before);
    expect(before.get('size')).toBe(7);
  });

  test('an edit target maps times, and paths into a variant', async () => {
    const stage = await stageOf(SHOT);
    const layout = stage.layers.get('/layout.usda');
    const target = stage.editTarget(layout, '/Set/Ball{look=big}');
    expect(target.layerTime(30)).toBe(10);
    expect(['/Set/Ball/x', '/Set/A'].map(target.specPath)).toEqual(['/Set/Ball{look=big}x', '/Set/A']);
    setDouble(layout, target.specPath('/Set/Ball'), 'radius', 5);
    stage.update();
    expect(stage.prim('/Set/Ball').get('radius')).toBe(5);
    layout.apply({ kind: 'field', path: '/Set/Ball', key: 'variantSelection' });
    stage.update();
    expect(stage.prim('/Set/Ball').get('radius')).toBe(1);
  });

  test('a layer that is read again, and one that was missing, reach the stage', async () => {
    const { '/props/detail.usda': detail, ...files } = SHOT;
    const stage = await stageOf(files);
    files['/props/box.usda'] = files['/props/box.usda'].replace('size = 1', 'size = 8');
    files['/props/detail.usda'] = detail;
    await stage.layers.reload('/props/box.usda');
    stage.layers.retryFaults();
    await stage.settle();
    expect([stage.prim('/Set/B').get('size'), stage.prim('/Set/B').childNames(), stage.warnings()]).toEqual([
      8,
      ['Lid'],
      [],
    ]);
  });
});

test('a value tells its layer, arc and line, and the opinions that lost', async () => {
  const stage = await stageOf(SHOT);
  const { opinions, fallback } = stage.prim('/Set/A').attribute('size').explain();
  expect(
    opinions.map(({ layer, spec, arc, path, value }) => [layer.identifier, spec.line, arc, path, value]),
  ).toEqual([
    ['/shot.usda', 5, 'root', '/Set/A', 3],
    ['/layout.usda', 4, 'root', '/Set/A', 2],
    ['/props/box.usda', 4, 'reference', '/Box', 1],
  ]);
  expect(fallback).toBe(2);
});

test('flattening anchors asset paths, and finds those that need a search', async () => {
  const files = {
    '/show/a.usda': '#usda 1.0\ndef "A" {\nasset[] maps = [@./near.png@, @far.png@, @lost.png@]\n}',
    '/library/far.png': '',
  };
  const layers = new LayerCache(memoryResolver(files, { searchPaths: ['/library'] }));
  const flat = await flattenStage(await openStage(await layers.open('/show/a.usda'), { layers }));
  expect(new TextDecoder().decode(writeLayer(flat, 'usda'))).toContain(
    '[@/show/near.png@, @/library/far.png@, @lost.png@]',
  );
});
