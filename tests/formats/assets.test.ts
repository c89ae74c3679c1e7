import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { anchorPath, relativePath } from '../../host/usd/assets/asset-paths.ts';
import { assetPathsOf } from '../../host/usd/assets/map-asset-paths.ts';
import { packLayer } from '../../host/usd/assets/pack-layer.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { readZip, writeZip } from '../../host/usd/formats/usdz/zip.ts';
import { type Files, memoryResolver } from '../support/memory-files.ts';
import { fixture, textOf, utf8 } from './fixtures.ts';

const zip = (files: Files) =>
  writeZip(
    new Map(
      Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? utf8(data) : data]),
    ),
  );

describe('asset paths', () => {
  it.each([
    ['./a.usda', '/show/shot.usda', '/show/a.usda'],
    ['../../../lib//a #1 50%.usda', '/show/shot.usda', '/lib/a #1 50%.usda'],
    ['..\\maps\\é.png', 'C:/show/shots/a.usda', 'C:/show/maps/é.png'],
    ['D:\\lib\\a.usda', 'C:/show/a.usda', 'D:/lib/a.usda'],
    ['\\\\server\\share\\a.usda', '/a.usda', '//server/share/a.usda'],
    ['../a.usda', 'https://host/x/y/b.usda', 'https://host/x/a.usda'],
    ['/a.usda', 'https://host/x/b.usda', 'https://host/a.usda'],
    ['../b.png', '/a.usdz[looks/a.usda]', '/a.usdz[b.png]'],
    ['./b.usdz[./c.png]', '/a.usdz', '/a.usdz[b.usdz[c.png]]'],
    ['./a[1].usda', '/take[2]/b.usda', '/take[2]/a[1].usda'],
  ])('anchors %s at %s', (path, anchor, identifier) => expect(anchorPath(path, anchor)).toBe(identifier));

  it.each([
    ['/show/a.usda', '/show/b.usda', './a.usda'],
    ['/lib/a.usdz[b.png]', '/show/shots/b.usda', '../../lib/a.usdz[b.png]'],
    ['/a.usdz[b.png]', '/a.usdz[looks/a.usda]', '../b.png'],
    ['D:/a.usda', 'C:/b.usda', 'D:/a.usda'],
  ])('names %s from %s', (identifier, from, path) => expect(relativePath(identifier, from)).toBe(path));
});

describe('the resolver', () => {
  const inner = zip({ 'top/root.usda': '#usda 1.0\ndef "Inner" {}', 'top/a.png': 'a', 'top/sub/b.png': 'b' });
  const files = {
    '/show/near.usda': '',
    '/lib/near.usda': '',
    '/lib/far.usda': '',
    '/show/inner.usdz': inner,
    '/show/outer.usdz': zip({ 'inner.usdz': inner }),
  };
  const resolver = memoryResolver(files, {
    searchPaths: ['/lib'],
    prefixes: { 'studio:': '/none/', 'studio://lib/': '/lib/' },
  });

  it.each([
    ['near.usda', '/show/shot.usda', '/show/near.usda'],
    ['far.usda', '/show/shot.usda', '/lib/far.usda'],
    ['./far.usda', '/show/shot.usda', undefined],
    ['studio://lib/far.usda', '/show/shot.usda', '/lib/far.usda'],
    ['./a.png', '/show/inner.usdz', '/show/inner.usdz[top/a.png]'],
    ['./a.png', '/show/outer.usdz', '/show/outer.usdz[inner.usdz[top/a.png]]'],
    ['a.png', '/show/inner.usdz[top/sub/x.usda]', '/show/inner.usdz[top/a.png]'],
    ['far.usda', '/show/inner.usdz', '/lib/far.usda'],
    ['./inner.usdz[none.png]', '/show/shot.usda', undefined],
  ])('resolves %s from %s', async (path, anchor, identifier) => {
    expect(await resolver.resolve(path, anchor)).toBe(identifier);
  });

  it('reads through nested packages', async () => {
    expect(textOf(await resolver.read('/show/outer.usdz[inner.usdz[top/sub/b.png]]'))).toBe('b');
    expect((await resolver.readLayer('/show/outer.usdz')).prim('/Inner')).toBeDefined();
    await expect(resolver.read('/show/inner.usdz[c.png]')).rejects.toThrow(
      '/show/inner.usdz[c.png]: there is no such file',
    );
  });

  it('sees a package anew once it is reloaded', async () => {
    const changing = { '/a.usdz': zip({ 'a.usda': '#usda 1.0', 'b.png': 'old' }) };
    const reloading = memoryResolver(changing);
    await reloading.read('/a.usdz[b.png]');
    changing['/a.usdz'] = zip({ 'a.usda': '#usda 1.0', 'b.png': 'new' });
    await reloading.readLayer('/a.usdz');
    expect(textOf(await reloading.read('/a.usdz[b.png]'))).toBe('new');
  });
});

describe('usdz', () => {
  it('aligns each file to 64 bytes, in an archive that other tools read', () => {
    const files = {
      'é.usda': utf8('one'),
      'maps/long name.png': new Uint8Array(100),
      empty: new Uint8Array(),
    };
    const bytes = zip(files);
    expect(unzipSync(bytes)).toEqual(files);
    expect([...readZip('a', bytes).values()].map((unpack) => unpack().byteOffset % 64)).toEqual([0, 0, 0]);
  });

  it('reads a compressed package whose root is usdc', () => {
    const bytes = zipSync({ scene: { 'root.usdc': fixture('plain-0.6.0.usdc') } });
    expect(readLayer('/a.usdz', bytes).prim('/Floor/Tile')).toBeDefined();
  });

  it.each([
    [zip({}), 'the package is empty'],
    [zip({ 'a.png': '' }), 'must start with a USD layer, not with a.png'],
    [zip({ 'a.usda': '#usda 1.0' }).subarray(0, 80), 'cut short'],
    [zip({ 'a.usda': '#usda 1.0\noops' }), '/a.usdz[a.usda]:2:1: expected'],
    [
      Array.from({ length: 20 }).reduce<Uint8Array>((bytes) => zip({ 'a.usdz': bytes }), zip({})),
      'nested more than 16',
    ],
  ])('names the cause: %#', (bytes, message) => expect(() => readLayer('/a.usdz', bytes)).toThrow(message));

  it('packs all that a layer needs, so that it opens anywhere', async () => {
    const resolver = memoryResolver({
      '/show/shot.usda': `#usda 1.0
        (subLayers = [@./sets/room.usda@])
        def "A" (clips = { dictionary a = {
          string templateAssetPath = "../cache/sim.##.usd"; double templateStartTime = 1; double templateEndTime = 2; double templateStride = 1
        } }) {
          asset lost = @./lost.png@
          variantSet "look" = { "wood" (payload = @/lib/chair.usdz@) {} }
        }`,
      '/show/sets/room.usda':
        '#usda 1.0\n(subLayers = [@../shot.usda@])\ndef "B" {\nasset map = @/lib/wood.<UDIM>.png@\n}',
      '/cache/sim.02.usd': '#usda 1.0',
      '/lib/wood.1001.png': 'a',
      '/lib/wood.1012.png': 'b',
      '/lib/chair.usdz': zip({ 'chair.usda': '#usda 1.0' }),
    });
    const { bytes, warnings } = await packLayer(await resolver.readLayer('/show/shot.usda'), 'out', resolver);
    expect([...readZip('a', bytes).keys()]).toEqual([
      ...['out.usdc', 'sets/room.usda', 'external/0/sim.02.usd'],
      ...['external/1/chair.usdz', 'external/1/wood.1001.png', 'external/1/wood.1012.png'],
    ]);
    expect(warnings).toEqual([
      { file: '/show/shot.usda', message: '@./lost.png@ is not in the package: there is no such file' },
    ]);

    const elsewhere = memoryResolver({ '/out.usdz': bytes });
    const pathsIn = async (identifier: string) => [
      ...assetPathsOf((await elsewhere.readLayer(identifier)).root).keys(),
    ];
    expect(await pathsIn('/out.usdz')).toEqual([
      './sets/room.usda',
      './external/0/sim.##.usd',
      './lost.png',
      './external/1/chair.usdz',
    ]);
    expect(await pathsIn('/out.usdz[sets/room.usda]')).toEqual([
      '../out.usdc',
      '../external/1/wood.<UDIM>.png',
    ]);
  });
});
