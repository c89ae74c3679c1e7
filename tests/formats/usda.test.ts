import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { parseValue } from '../../host/usd/formats/usda/read-usda.ts';
import { formatValue } from '../../host/usd/formats/usda/write-value.ts';
import { writeLayer } from '../../host/usd/formats/write-layer.ts';
import type { ArrayEdit } from '../../host/usd/layer/array-edit.ts';
import { halfFromBits, halfToBits } from '../../host/usd/layer/half.ts';
import type { AttributeSpec } from '../../host/usd/layer/specs.ts';
import { BLOCK, force } from '../../host/usd/layer/values.ts';
import { contentsOf } from '../support/layer-contents.ts';
import { layerOf } from '../support/memory-files.ts';
import { fixture, textOf, utf8 } from './fixtures.ts';

const everything = readLayer('/everything.usda', fixture('everything.usda'));

const attributesOf = (statements: string) =>
  layerOf(`def "A" {\n${statements}\n}`).prim('/A')!.properties as Map<string, AttributeSpec>;

describe('reading values', () => {
  it.each([
    ['int', '-1.9', -1],
    ['uint64', '18446744073709551615', 2n ** 64n - 1n],
    ['bool', '"yes"', true],
    ['float', '0.1', Math.fround(0.1)],
    ['half', '2049', 2048],
    ['double', '-.5e1', -5],
    ['double', '0.30000000000000004', 0.1 + 0.2],
    ['double', '-inf', -Infinity],
    ['quatf', '(1, 2, 3, 4)', [1, 2, 3, 4]],
    ['matrix2d', '((1, 2), (3, 4))', [1, 2, 3, 4]],
    ['string', String.raw`"\xc3\xa9\101\t\""`, 'éA\t"'],
    ['string', `'''a'b\nc'''`, "a'b\nc"],
    ['string', '"""a\r\nb\\r\n"""', 'a\nb\r\n'],
    ['asset', String.raw`@@@a\@@@b@@@@`, { assetPath: 'a@@@b@' }],
    ['int[]', '[1, 2.5, -0, 3, ]', new Int32Array([1, 2, 0, 3])],
    ['float2[]', '[(1, 2), (3e0, 4), /* c */ ( 5,\n6 ), (7, 8)]', new Float32Array([1, 2, 3, 4, 5, 6, 7, 8])],
    ['double[]', '[[1, 2], [3, 4]]', new Float64Array([1, 2, 3, 4])],
    ['token[]', '[]', []],
    ['float', 'None', BLOCK],
  ])('%s %s', (type, text, value) => expect(parseValue(text, type)).toEqual(value));

  it.each([
    ['int', '2147483648', 'out of range for int'],
    ['int[]', '[1, 2147483648, 3]', 'out of range for int'],
    ['float3', '(1, 2)', 'float3 needs 3 values here, not 2'],
    ['float2[]', '[(1, 2), (3, 4, 5), (6, 7)]', 'needs 2 values here, not 3'],
    ['float', '[1]', 'float[]?'],
    ['float', '1 2', 'expected nothing after the float'],
    ['token', 'bare', 'expected a string in quotes'],
    ['int[]', '[[1], [2, 3]]', 'rows of an array must be alike'],
    ['colour', '1', "'colour' is not a type"],
  ])('refuses %s %s', (type, text, message) => expect(() => parseValue(text, type)).toThrow(message));

  it('reads an array of several chunks', () => {
    const points = Float32Array.from({ length: 3 * 50_000 }, (_, i) => (i % 7 ? i / 8 : i * 1e-20));
    expect(parseValue(formatValue(points, 'point3f[]'), 'point3f[]')).toEqual(points);
  });

  it('reads back whatever it writes', () => {
    const cases = fc.oneof(
      fc.tuple(fc.constant('double'), fc.double()),
      fc.tuple(fc.constant('float[]'), fc.float32Array()),
      fc.tuple(fc.constant('half'), fc.nat(0xffff).map(halfFromBits)),
      fc.tuple(fc.constant('int64[]'), fc.bigInt64Array()),
      fc.tuple(fc.constant('string'), fc.string({ unit: 'binary' })),
      fc.tuple(fc.constant('string'), fc.string({ unit: fc.constantFrom(...'"\'\\\n\r a\udcff') })),
    );
    fc.assert(
      fc.property(cases, ([type, value]) => {
        expect(parseValue(formatValue(value, type), type)).toEqual(value);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('converts every half exactly', () => {
    const finite = Array.from({ length: 0x10000 }, (_, bits) => bits).filter(
      (bits) => (bits & 0x7fff) <= 0x7c00,
    );
    expect(finite.filter((bits) => halfToBits(halfFromBits(bits)) !== bits)).toEqual([]);
  });
});

describe('reading specs', () => {
  it('knows the line of each', () => {
    const layer = layerOf(
      '#usda 1.0\n( doc = """a\nb""" )\n/* c\n*/\ndef "A"\n{\n  int[] x = [\n1]\n  rel r\n}',
    );
    const prim = layer.prim('/A')!;
    expect([prim.line, ...[...prim.properties!.values()].map((spec) => spec.line)]).toEqual([6, 8, 10]);
  });

  it('makes paths absolute', () => {
    const stage = everything.prim('/Stage')!;
    expect(stage.metadata.get('inheritPaths')).toEqual({ explicit: ['/_Base'] });
    expect(stage.properties!.get('lights')).toMatchObject({
      targets: { explicit: ['/Stage/Été', '/Values.one'] },
    });
    expect(stage.properties!.get('members')).toMatchObject({ default: '/Stage/Other//Lamp*' });
  });

  it('keeps metadata and types that USD does not know', () => {
    expect(everything.root.metadata.get('studioTag')).toEqual({ unregistered: '[1.5, "x"]' });
    expect(everything.prim('/Values')!.properties!.get('odd')).toMatchObject({
      typeName: 'Studio::Type',
      default: '(1, x)',
    });
  });

  it('joins the statements about one attribute, and sorts its samples', () => {
    const attributes = attributesOf(
      'custom int x = 1 (elementSize = 2)\nint x.timeSamples = { 2: 5, 1: None }',
    );
    expect(attributes.get('x')).toMatchObject({
      custom: true,
      default: 1,
      metadata: new Map([['elementSize', 2]]),
      timeSamples: { times: [1, 2], values: [BLOCK, 5] },
    });
  });

  it('shares an array that is spelt alike, and only that', () => {
    const { values } = force(
      attributesOf('int[] x.timeSamples = { 1: [1, 2], 2: [1, 2], 3: [1, 23] }').get('x')!.timeSamples!,
    );
    expect(values[1]).toBe(values[0]);
    expect(values[2]).toEqual(new Int32Array([1, 23]));
  });

  it('applies an array edit to a weaker array', () => {
    const steps =
      'append 7; write [0] to [-1]; erase [1]; insert 5 at [-1]; write 8 to [9]; resize 6 fill 9; minsize 7';
    const edit = attributesOf(`int[] x = edit [${steps}]`).get('x')!.default as ArrayEdit;
    expect(edit.applyTo(new Int32Array([1, 2, 3]))).toEqual(new Int32Array([1, 3, 5, 1, 9, 9, 0]));
  });

  it.each([
    [
      'def "A" {\n  int[] x = [1,\n  2\n}',
      "5:1: expected ']' to close the array that opens at 3:13, but found '}'",
    ],
    ['def "A" {', "2:10: expected '}' to close the prim that opens at 2:9, but found the end of the text"],
    ['def "A" {}\ndef "A" {}', '3:5: the prim /A is already written at line 2'],
    ['def "A" {} def "B" {}', '2:12: expected a new line'],
    ['def "A" { int x }', "2:17: expected a new line or ';'"],
    ['def "1st" {}', "2:5: '1st' is not a valid name for a prim"],
    ['def "A" {\nint x\nfloat x\n}', "4:7: 'x' is already declared as int, not float"],
    ['def "A" (prepend references = None) {}', '2:31: a list edit needs at least one item'],
    ['def "A" (references = @a@</B{v=c}D>) {}', '2:26: a reference needs the absolute path of a prim'],
    ['def "A" {\nrel r = [</B>, </B>]\n}', '3:9: this list holds the same item twice'],
    ['(kind = "model")', "2:2: 'kind' cannot be set as layer metadata"],
    ['(doc = "é\n)', '2:8: this string has no " to close it'],
    [`(customLayerData = {${'dictionary a = {'.repeat(600)}`, 'nested more than 500 levels deep'],
    ['def "A" {\n'.repeat(600), 'nested more than 500 levels deep'],
    // OpenUSD too wants a line end after a prim.
    ['def "A" { def "B" {} }', "expected a new line, but found '}'"],
    ['#usda 2.0', '1:1: usda 2.0 cannot be read'],
  ])('says what is wrong, and where: %#', (text, message) => expect(() => layerOf(text)).toThrow(message));
});

describe('files as people save them', () => {
  const text = `${textOf(fixture('plain.usda')).replace('Tile', 'Tuile_é')}over "B" ('''a\nb''') {\n}\n`;
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');

  it.each([
    ['CRLF', utf8(text.replaceAll('\n', '\r\n'))],
    ['CR', utf8(text.replaceAll('\n', '\r'))],
    ['a byte order mark', utf8(`\ufeff${text}`)],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['no final newline', utf8(text.trimEnd())],
    ['tabs', utf8(text.replaceAll('    ', '\t'))],
  ])('%s', (_, bytes) => expect(readLayer('/a.usd', bytes).root).toEqual(layerOf(text).root));

  it.each([
    [new Uint8Array(), '/a.usd:1: the file is empty'],
    [utf8('version https://git-lfs.github.com/spec/v1\noid sha256:1f\nsize 9\n'), 'Git LFS pointer'],
    [utf8('<html>'), '/a.usd:1: this is not a USD file'],
    [Buffer.from('#usda 1.0\n(doc = "caf\xe9")', 'latin1'), '/a.usd:2:8: this text is not UTF-8'],
  ])('names the cause: %#', (bytes, message) => expect(() => readLayer('/a.usd', bytes)).toThrow(message));
});

describe('writing', () => {
  it('loses nothing', () => {
    expect(contentsOf(readLayer('/copy.usda', writeLayer(everything, 'usda')).root)).toEqual(
      contentsOf(everything.root),
    );
  });

  it("has the layout of OpenUSD's files", () => {
    const text = `#usda 1.0
(
    upAxis = "Y"
)

def Xform "A" (
    prepend references = @./a.usda@</B> (offset = 1)
)
{
    custom uniform float3 size = (0.1, 1e15, -0) (
        displayUnit = cm
    )
    int count.timeSamples = {
        1: 2,
    }
    rel target = </B>

    over "Child"
    {
    }
}
`;
    expect(textOf(writeLayer(layerOf(text), 'usda'))).toBe(text);
  });
});
