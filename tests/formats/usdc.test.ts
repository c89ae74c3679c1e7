import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteReader } from '../../host/usd/formats/byte-reader.ts';
import { ByteWriter } from '../../host/usd/formats/byte-writer.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { readIntegers, writeIntegers } from '../../host/usd/formats/usdc/compression.ts';
import { compressBlock, decompressBlock } from '../../host/usd/formats/usdc/lz4.ts';
import { writeLayer } from '../../host/usd/formats/write-layer.ts';
import type { Layer } from '../../host/usd/layer/layer.ts';
import type { AttributeSpec } from '../../host/usd/layer/specs.ts';
import { Deferred, force } from '../../host/usd/layer/values.ts';
import { contentsOf } from '../support/layer-contents.ts';
import { layerOf } from '../support/memory-files.ts';
import { fixture, textOf } from './fixtures.ts';

const open = (name: string) => readLayer(`/${name}`, fixture(name));
const throughUsdc = (layer: Layer) => readLayer('/copy.usdc', writeLayer(layer, 'usdc'));

describe("reading OpenUSD's files", () => {
  it('gives what the text gives', () => {
    expect(contentsOf(open('everything.usdc').root)).toEqual(contentsOf(open('everything.usda').root));
  });

  it.each(['0.0.1', '0.3.0', '0.4.0', '0.6.0'])('reads version %s', (version) => {
    expect(contentsOf(open(`plain-${version}.usdc`).root)).toEqual(contentsOf(open('plain.usda').root));
  });

  it('leaves arrays and time samples in the file until they are used', () => {
    const attributes = open('everything.usdc').prim('/Values')!.properties as Map<string, AttributeSpec>;
    expect(attributes.get('points')!.default).toBeInstanceOf(Deferred);
    expect(attributes.get('place')!.timeSamples).toBeInstanceOf(Deferred);
  });

  it('names a version that is too new', () => {
    expect(() => readLayer('/a.usdc', fixture('everything.usdc').with(9, 99))).toThrow(
      '/a.usdc: at byte 8: usdc 0.99.0',
    );
  });

  it('says that a file is cut short', () => {
    const bytes = fixture('everything.usdc');
    for (const length of [8, 20, 200, bytes.length - 1]) {
      expect(() => readLayer('/a.usdc', bytes.subarray(0, length))).toThrow(
        /^\/a.usdc: at byte \d+: .*cut short/,
      );
    }
  });
});

describe('writing', () => {
  it('loses nothing', () => {
    const layer = open('everything.usda');
    expect(contentsOf(throughUsdc(layer).root)).toEqual(contentsOf(layer.root));
  });

  it('uses the oldest version that serves', () => {
    const version = (statement: string) => writeLayer(layerOf(`def "A" {\n${statement}\n}`), 'usdc')[9];
    expect(['int x = 1', 'timecode x = 1', 'float x.spline = {}'].map(version)).toEqual([8, 9, 12]);
  });

  it('stores equal arrays once, and they are shared when read', () => {
    const layer = throughUsdc(
      layerOf('def "A" {\nfloat[] x = [1, 2]\nfloat[] y = [1, 2]\nfloat[] z = [1, -2]\n}'),
    );
    const [x, y, z] = [...layer.prim('/A')!.properties!.values()].map((spec) =>
      force((spec as AttributeSpec).default),
    );
    expect(y).toBe(x);
    expect(z).toEqual(new Float32Array([1, -2]));
  });

  it("keeps the type of a studio's own metadata", () => {
    const layer = layerOf('def "A" {}');
    layer.apply({ kind: 'field', path: '/A', key: 'rank', value: { type: 'float2', value: [0.5, 1] } });
    const copy = throughUsdc(layer);
    expect(copy.prim('/A')!.metadata.get('rank')).toEqual({ type: 'float2', value: [0.5, 1] });
    expect(textOf(writeLayer(copy, 'usda'))).toContain('rank = (0.5, 1)');
  });

  it('refuses what the format cannot hold', () => {
    expect(() => writeLayer(layerOf('def "A" {\nfloat x (displayUnit = cm)\n}'), 'usdc')).toThrow(
      "/test.usda:3: usdc cannot hold the metadata 'displayUnit': write usda instead",
    );
  });

  it('holds prims that are nested as deeply as the limit allows', () => {
    const layer = layerOf('def "A" {\n'.repeat(500) + '}\n'.repeat(500));
    expect(writeLayer(throughUsdc(layer), 'usda').length).toBe(writeLayer(layer, 'usda').length);
  });

  it('holds many prims', () => {
    const prims = Array.from(
      { length: 3000 },
      (_, i) => `def "P${i}" {\ndouble x = ${i}.1\nrel r = </P${i >> 1}.x>\n}`,
    );
    const layer = layerOf(prims.join('\n'));
    expect(textOf(writeLayer(throughUsdc(layer), 'usda'))).toBe(textOf(writeLayer(layer, 'usda')));
  });
});

describe('compression', () => {
  const runs = fc.array(fc.tuple(fc.uint8Array({ maxLength: 40, size: 'max' }), fc.nat(300)));

  it('unpacks the bytes that it packs', () => {
    fc.assert(
      fc.property(runs, (pieces) => {
        const bytes = Buffer.concat(pieces.flatMap(([piece, count]) => Array<Uint8Array>(count).fill(piece)));
        const output = Buffer.alloc(bytes.length);
        expect(decompressBlock(compressBlock(bytes), output)).toBe(bytes.length);
        expect(output.equals(bytes)).toBe(true);
      }),
      { seed: 1 },
    );
  });

  it('unpacks the integers that it packs', () => {
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.integer(), fc.nat(3), fc.nat(40_000)), { size: 'medium' }),
        (integers) => {
          const out = new ByteWriter();
          writeIntegers(out, integers);
          expect([...readIntegers(new ByteReader('a', out.written), integers.length)]).toEqual(integers);
        },
      ),
      { seed: 1 },
    );
  });

  it('refuses a count that the data cannot back, before it allocates', () => {
    const out = new ByteWriter();
    writeIntegers(out, [1, 2, 3]);
    expect(() => readIntegers(new ByteReader('a', out.written), 500_000_000)).toThrow('damaged');
    expect(() => readIntegers(new ByteReader('a', out.written), 2 ** 40)).toThrow('the limit is');
  });
});
