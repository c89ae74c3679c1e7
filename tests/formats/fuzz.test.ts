import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { InputError } from '../../host/usd/diagnostic.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { writeZip } from '../../host/usd/formats/usdz/zip.ts';
import { writeLayer } from '../../host/usd/formats/write-layer.ts';
import { fixture } from './fixtures.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500);

const byte = fc.oneof(
  fc.nat(255),
  fc.constantFrom(0, 1, 0x7f, 0x80, 0xff, ...Buffer.from('()[]{}<>@"\\\n,:=.-')),
);

/** A few changed bytes, and at times a piece that is cut out or repeated. */
function mutations(original: Uint8Array) {
  const place = fc.noBias(fc.nat(original.length - 1));
  const splice = fc.option(fc.tuple(place, place), { freq: 2 });
  return fc.tuple(fc.array(fc.tuple(place, byte), { maxLength: 3 }), splice).map(([changes, cut]) => {
    const bytes = original.slice();
    for (const [at, value] of changes) bytes[at] = value;
    return cut && changes.length < 2
      ? new Uint8Array([...bytes.subarray(0, cut[0]), ...bytes.subarray(cut[1])])
      : bytes;
  });
}

const small = fixture('plain-0.6.0.usdc');

it.each([
  ['usda', fixture('everything.usda')],
  ['usdc', fixture('everything.usdc')],
  ['usdc with plain tables', fixture('plain-0.3.0.usdc')],
  ['usdz', writeZip(new Map([['a.usdz', writeZip(new Map([['a.usdc', small]]))]]))],
  ['compressed usdz', zipSync({ 'a.usdc': small }, { mtime: '2020-02-02' })],
])('damaged %s is either read and written, or refused by name', (_, original) => {
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(mutations(original), (bytes) => {
      try {
        const layer = readLayer('/fuzz.usdz', bytes);
        expect(writeLayer(layer, 'usda').length).toBeLessThan(1e6);
        writeLayer(layer, 'usdc');
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^\/fuzz.usdz/);
        outcomes.refused++;
      }
    }),
    { seed: 3, numRuns: RUNS, endOnFailure: true },
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(RUNS / 20);
});
