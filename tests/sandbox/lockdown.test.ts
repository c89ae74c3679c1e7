import { expect, test } from 'vitest';
import { startEngine } from '../support/engine.ts';

test('the prototypes that are frozen by hand are as frozen as the rest', () => {
  const kinds = [
    Object,
    Array,
    Uint8Array,
    Float32Array,
    Float64Array,
    Object.getPrototypeOf(Int8Array),
    Map,
  ];
  for (const kind of kinds) {
    expect([Object.isFrozen(kind), Object.isFrozen(kind.prototype)]).toEqual([true, true]);
    expect(() => (kind.prototype.extra = 1)).toThrow(TypeError);
    expect(() => (kind.prototype[0] = 1)).toThrow(TypeError);
    expect(() => Object.setPrototypeOf(kind.prototype, Math)).toThrow(TypeError);
  }
  expect(() => (Array.prototype.push = () => 0)).toThrow(TypeError);
  expect(() => (Object.prototype.constructor = Map)).toThrow(TypeError);
});

test('a plain object takes the names that it inherits', () => {
  const names = Object.getOwnPropertyNames(Object.prototype).filter((name) => !name.startsWith('__'));
  const record = {};
  for (const name of names) record[name] = 1;
  expect(Object.keys(record)).toEqual(names);
});

test('the default plugins load', async () => {
  const { topics } = await startEngine();
  expect(topics.plugins.plugins.length).toBeGreaterThan(0);
  expect(topics.plugins.plugins.filter(({ state }) => state !== 'active')).toEqual([]);
});
