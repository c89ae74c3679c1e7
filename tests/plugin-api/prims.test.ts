import fc from 'fast-check';
import { createPrim, hasPathPrefix, mat4, numbers, replacePathPrefix } from 'footlight/plugin-api';
import { describe, expect, it } from 'vitest';

const points = { value: [0, 0, 0, 1, 2, 3], components: 3, interpolation: 'vertex' };

describe('a prim', () => {
  it('is changed at any depth, and the original is not', () => {
    const prim = createPrim('Mesh', { primvars: { points } });
    const changed = prim.with('primvars/points/interpolation', 'varying').with('primvars/rest', points);
    expect(changed.names('primvars')).toEqual(['points', 'rest']);
    expect(changed.get('primvars').points).toMatchObject({ interpolation: 'varying', components: 3 });
    expect(changed.get('primvars/points/value')).toBe(prim.get('primvars/points/value'));
    expect(prim.get('primvars/points/interpolation')).toBe('vertex');
    expect(changed.with('primvars/points', undefined).names('primvars')).toEqual(['rest']);
  });

  it('keeps a copy of what it is given', () => {
    const [value, xform] = [new Float32Array([1, 2, 3]), [...mat4.identity]];
    const prim = createPrim('Points', { xform, primvars: { points: { ...points, value } } });
    value[0] = xform[0] = 9;
    expect([prim.get('primvars/points/value').at(0), prim.get('xform')[0]]).toEqual([1, 1]);
    expect(Object.isFrozen(prim.get('xform'))).toBe(true);
  });

  it('computes a lazy value once, and only when it is read', () => {
    let calls = 0;
    const prim = createPrim('').with('attributes/cost', () => ++calls);
    expect([prim.names('attributes'), calls]).toEqual([['cost'], 0]);
    expect([prim.get('attributes/cost'), prim.get('attributes')]).toEqual([1, { cost: 1 }]);
  });

  it('takes names that mean something to JavaScript', () => {
    const prim = createPrim('').with('attributes/__proto__', 1).with('attributes/constructor', 2);
    expect(Object.keys(prim.get('attributes'))).toEqual(['__proto__', 'constructor']);
    expect(createPrim('', { attributes: {} }).get('attributes/toString')).toBeUndefined();
  });

  it.each([
    ['xform', [1, 2, 3], '"xform" must be 16 numbers, not a list of 3'],
    ['visibility', 'invisible', '"visibility" must be true or false, not "invisible"'],
    ['visibility', 1, 'must be true or false, not 1'],
    ['visiblity', false, 'a prim has no "visiblity"'],
    ['primvars:displayColor', [1, 0, 0], 'A locator is names joined by "/"'],
    ['primvars/displayColor', [1, 0, 0], 'must be an object with value, components, interpolation'],
    ['primvars/st', { value: [0, 1] }, '"primvars/st" must have "components"'],
    ['primvars/st', { ...points, value: [[0, 1]] }, 'must be a flat list'],
    ['mesh/faceVertexCounts', null, 'must be an array of numbers, not null'],
    ['attributes/when', new Date(0), 'must be plain data'],
    ['xform/0', 1, 'nothing can lie at "xform/0"'],
  ])('refuses nonsense at %s', (locator, value, message) => {
    expect(() => createPrim('Mesh').with(locator, value)).toThrow(message);
  });
});

it('never lets the array inside a NumberArray out', () => {
  const array = numbers(new Float32Array([1, 2]));
  const target = Object.assign(new Float32Array(2), { set: () => expect.unreachable() });
  array.copyInto(target);
  array.to(Float32Array).fill(0);
  expect([[...target], array.toArray()]).toEqual([
    [1, 2],
    [1, 2],
  ]);
  expect(() => new array.constructor(Symbol(), target)).toThrow('make a NumberArray with numbers()');
});

it('compares paths by whole names', () => {
  expect([hasPathPrefix('/Set2', '/Set'), hasPathPrefix('/Set/A', '/Set')]).toEqual([false, true]);
  expect([replacePathPrefix('/A/B', '/A', '/'), replacePathPrefix('/B', '/', '/A')]).toEqual(['/B', '/A/B']);
});

describe('matrices', () => {
  it('apply from left to right, and turn anticlockwise', () => {
    const matrix = mat4.multiply(mat4.rotation([0, 0, 1], 90), mat4.translation([10, 0, 0]));
    expect(mat4.transformPoint(matrix, [1, 0, 0])).toEqual([expect.closeTo(10), expect.closeTo(1), 0]);
  });

  it('invert, unless they are singular', () => {
    const entries = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 16, maxLength: 16 });
    fc.assert(
      fc.property(entries, (matrix) => {
        const inverse = mat4.invert(matrix);
        if (!inverse) return expect(mat4.determinant(matrix)).toBeCloseTo(0);
        expect(mat4.multiply(matrix, inverse)).toEqual(mat4.identity.map((each) => expect.closeTo(each)));
      }),
      { seed: 1 },
    );
  });
});
