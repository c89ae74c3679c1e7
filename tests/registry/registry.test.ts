import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DECORATORS } from '../../host/convert/kinds.ts';
import { FILTERS } from '../../host/imaging/kinds.ts';
import { Registry, SettingValues } from '../../registry/index.ts';
import { trustedScope } from '../support/trusted-scope.ts';

const filter = (name, keys = {}) => ({ name, create: (input) => input, ...keys });
const names = (registry, query) => registry.list(query).map((entry) => `${entry.plugin}/${entry.name}`);
const [first, second, third] = ['first', 'second', 'third'].map(
  (name, rank) => () => trustedScope(name, rank),
);

describe('the ordering rule', () => {
  it('is order, then priority, then load and registration order, whenever entries are registered', () => {
    const keys = fc.record({
      rank: fc.nat(2),
      order: fc.option(fc.nat(2), { nil: undefined }),
      priority: fc.nat(2),
    });
    fc.assert(
      fc.property(fc.array(keys, { maxLength: 12 }), (entries) => {
        const registry = new Registry(FILTERS);
        const plugins = [first(), second(), third()];
        entries.forEach(({ rank, ...rest }, i) => registry.register(plugins[rank], filter(String(i), rest)));
        const key = (i) => [entries[i].order ?? 9, 9 - entries[i].priority, entries[i].rank, 10 + i].join();
        const expected = [...entries.keys()].sort((a, b) => (key(a) < key(b) ? -1 : 1));
        expect(registry.list().map(({ name }) => Number(name))).toEqual(expected);
      }),
      { seed: 1 },
    );
  });

  it('sorts filters by category first', () => {
    const registry = new Registry(FILTERS);
    registry.register(first(), filter('late', { category: 'highlight', order: 0 }));
    registry.register(first(), filter('plain'));
    registry.register(second(), filter('early', { category: 'hierarchy', order: 2e9 }));
    expect(registry.list()).toMatchObject([
      { name: 'early' },
      { name: 'plain', category: 'default', order: 1073741823, priority: 0, tags: {} },
      { name: 'late' },
    ]);
  });
});

describe('shadowing', () => {
  function shadowed(keys) {
    const registry = new Registry(FILTERS);
    const [base, studio] = [first(), second()];
    for (const name of ['a', 'b', 'c']) registry.register(base, filter(name, { category: 'renderer' }));
    registry.register(studio, filter('b', { priority: 5, ...keys }));
    return { registry, studio };
  }

  it('takes the place of the shadowed entry, which returns when the winner is unloaded', () => {
    const { registry, studio } = shadowed({});
    expect(names(registry)).toEqual(['first/a', 'second/b', 'first/c']);
    studio.unload();
    expect(names(registry)).toEqual(['first/a', 'first/b', 'first/c']);
  });

  it('goes where its own order says', () => {
    expect(names(shadowed({ order: 1, category: 'renderer' }).registry)).toEqual([
      'second/b',
      'first/a',
      'first/c',
    ]);
  });

  it('refuses a tie, naming both plugins', () => {
    expect(() => shadowed({ priority: 0 })).toThrow(/second cannot register filter "b": first already has/);
  });

  it("lets a plugin's new version stand beside its old one", () => {
    const registry = new Registry(FILTERS);
    registry.register(first(), filter('a', { tags: { version: 1 } }));
    registry.register(first(), filter('a', { tags: { version: 2 } }));
    expect(registry.list()).toMatchObject([{ tags: { version: 2 } }]);
  });

  it('is explained', () => {
    const { position, shadows, reasons } = shadowed({}).registry.explain('b');
    expect([position, shadows.map((each) => each.plugin)]).toEqual([1, ['first']]);
    expect(reasons).toEqual([
      'It states no order, so it takes the place of the one from first.',
      'It shadows the one from first, which has priority 0 to its 5.',
      'It follows "a": at equal order and priority, first registers them in that order.',
      'It precedes "c": at equal order and priority, first registers them in that order.',
    ]);
  });

  it('follows the configuration', () => {
    const { registry } = shadowed({});
    registry.setOverrides(
      new Map(Object.entries({ 'second/b': { enabled: false }, c: { order: 1 }, a: { enabled: false } })),
    );
    expect(names(registry)).toEqual(['first/c', 'first/b']);
    expect(registry.explain('c').reasons[0]).toBe(
      'The configuration sets its order to 1, in place of 1073741823.',
    );
    expect(registry.explain('a').reasons[0]).toBe('It does not apply: the configuration disables it.');
  });
});

describe('queries', () => {
  it('match whole names of renderers', () => {
    const registry = new Registry(FILTERS);
    registry.register(first(), filter('both', { renderers: 'GL, Path' }));
    registry.register(first(), filter('other', { renderers: ['GLES'] }));
    expect(names(registry, { renderer: 'GL' })).toEqual(['first/both']);
    expect(registry.explain('other', { renderer: 'GL' }).reasons[0]).toBe(
      'It does not apply: it is only for GLES.',
    );
  });

  it('match location types, where * is no pattern and post-processors stand apart', () => {
    const registry = new Registry(DECORATORS);
    for (const type of ['*', 'poly*', 'polymesh', 'postProcessor:*', 'postProcessor:polymesh']) {
      registry.register(first(), { name: type, locationTypes: [type], process() {} });
    }
    const run = (locationType) => registry.list({ locationType }).map(({ name }) => name);
    expect(run('polymesh')).toEqual(['*', 'polymesh']);
    expect(run('postProcessor:polymesh')).toEqual(['postProcessor:*', 'postProcessor:polymesh']);
  });

  it('match tags, and give copies', () => {
    const registry = new Registry(FILTERS);
    registry.register(first(), filter('a', { tags: { show: 'abc', level: 2 } }));
    registry.register(first(), filter('b', { tags: { level: 3 } }));
    registry.list()[0].tags.level = 3;
    expect(names(registry, { tags: { level: '2' } })).toEqual(['first/a']);
  });
});

it('names what is wrong with an entry', () => {
  const register = (entry) => () => new Registry(FILTERS).register(first(), entry);
  expect(register(filter('a', { catagory: 'x' }))).toThrow(
    /filter "a": it has no key "catagory"; the keys are .*category/,
  );
  expect(register({ name: 'a' })).toThrow('create: expected a function');
  expect(register(filter('a', { order: NaN }))).toThrow(/order: expected number/);
  expect(register(undefined)).toThrow('cannot register this filter');
});

it('reports a held batch of changes once', () => {
  const registry = new Registry(FILTERS);
  let changes = 0;
  registry.changes.subscribe(() => changes++);
  const release = registry.hold();
  for (const name of ['a', 'b']) registry.register(first(), filter(name));
  expect(changes).toBe(0);
  release();
  expect(changes).toBe(1);
});

it('reads settings from text, and says what a wrong one should be', () => {
  const values = new SettingValues('acme.grid', [
    { name: 'side', default: 5, hints: { min: 1, step: 1 } },
    { name: 'tint', default: [1, 1, 1] },
    { name: 'on', default: true },
  ]);
  for (const [name, text] of Object.entries({ side: '8', tint: '1, 0.5,0', on: 'false' }))
    values.set(name, text);
  expect(values.record()).toEqual({ side: 8, tint: [1, 0.5, 0], on: false });
  expect(() => values.set('side', '2.5')).toThrow('acme.grid.side takes a whole number from 1, not "2.5"');
  expect(() => values.set('tint', '1,,0')).toThrow('takes 3 numbers');
  expect(() => values.set('size', 1)).toThrow(
    'It has: side (a whole number from 1), tint (3 numbers), on (true or false).',
  );
});
