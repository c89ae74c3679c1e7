import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startEngine } from '../support/engine.ts';
import { buildPackages } from '../../sandbox/build/packages.ts';
import { entryOf, manifestOf, packagesOf, writeFiles, writePlugins } from '../support/plugin-folders.ts';

const MESH = `#usda 1.0
def Mesh "Mesh" {
  point3f[] points = [(1, 2, 3)]
  asset[] maps = [@a.png@]
}
`;

/** Each expression's value as a plugin sees it, or `throws`. */
async function outcomes(expressions) {
  const body = expressions.map(
    (each) => `try { console.log(String(${each})); } catch { console.log('throws'); }`,
  );
  const { log } = await startEngine({ packages: await packagesOf({ probe: body.join('\n') }) });
  return Object.fromEntries(expressions.map((each, i) => [each, log[i]?.text]));
}

const all = (expressions, outcome) => Object.fromEntries(expressions.map((each) => [each, outcome]));

test('a plugin has no process, network, DOM or module loader', async () => {
  const names =
    'process fetch XMLHttpRequest WebSocket document window navigator Worker importScripts postMessage Buffer WebAssembly SharedArrayBuffer indexedDB Compartment eval Reflect.getMetadata';
  const expressions = names.split(' ').flatMap((name) => [`typeof ${name}`, `typeof globalThis.${name}`]);
  expect(await outcomes(expressions)).toEqual(all(expressions, 'undefined'));
});

test('a plugin cannot make code at run time, or load any', async () => {
  const expressions = [
    `Function('return 1')()`,
    `(() => {}).constructor('return 1')()`,
    `host.filters.register.constructor('return 1')()`,
    `setTimeout.constructor('return 1')()`,
    `(function* () {}).constructor('yield 1')`,
    `require(['node', 'fs'].join(':'))`,
    `await import(['node', 'fs'].join(':'))`,
  ];
  expect(await outcomes(expressions)).toEqual(all(expressions, 'throws'));
});

test('a plugin cannot change what it shares', async () => {
  const shared = [
    'Object.prototype',
    'Array.prototype',
    'Promise.prototype',
    'Float32Array.prototype',
    'Math',
    'Date',
    'URL.prototype',
    'host',
    'host.filters',
    'api.mapPrims',
    'api.vec3',
    `api.createPrim('').constructor.prototype`,
  ];
  const expressions = [
    ...shared.map((each) => `(${each}.extra = 1)`),
    `(Array.prototype.map = null)`,
    `(host.filters.register = null)`,
  ];
  expect(await outcomes(expressions)).toEqual(all(expressions, 'throws'));
});

test('timer ids are integers', async () => {
  expect(await outcomes(['setTimeout(() => {})'])).toEqual({ 'setTimeout(() => {})': '1' });
});

test('two plugins can reach no object in common that either could change', async () => {
  // Each plugin walks all that it can reach, and marks what is not frozen. Neither may meet the other's mark.
  const walker = (own, other) => `
    const caught = (code) => { try { code(); } catch (error) { return error; } };
    const seen = new Set();
    function walk(value, trail) {
      if (Object(value) !== value || seen.has(value)) return;
      seen.add(value);
      if (Object.hasOwn(value, '${other}')) console.log(trail);
      Reflect.defineProperty(value, '${own}', { value: true });
      walk(Object.getPrototypeOf(value), trail + '.__proto__');
      for (const key of Reflect.ownKeys(value)) {
        const { value: member, get, set } = Object.getOwnPropertyDescriptor(value, key);
        for (const each of [member, get, set]) walk(each, trail + '.' + String(key));
      }
      if (value instanceof Map || value instanceof Set) for (const each of value) walk(each, trail + '[]');
    }
    walk([globalThis, host, api, host.filters.list(), new URL('a:b'), new TextEncoder().encode('a').buffer], 'start');
    walk([() => new URL(''), () => atob('?'), () => structuredClone(walk), () => new TextDecoder('?'), () => host.filters.register({})].map(caught), 'errors');
    host.filters.register({
      name: '${own}',
      create(input, context) {
        const prim = input.getPrim('/Mesh');
        const stagePrim = host.stage.prim('/Mesh');
        walk([input, context, prim, prim.get(''), input.getChildPrimPaths('/'), caught(() => context.settings.get('?'))], 'filter');
        walk([stagePrim, stagePrim.attribute('points'), stagePrim.attribute('maps').get(), host.selection.paths()], 'stage');
        input.subscribe((notices) => walk(notices, 'notices'));
        console.log('walked');
        return api.mapPrims(input, (each) => each);
      },
    });`;
  const packages = await packagesOf({ a: walker('markOfA', 'markOfB'), b: walker('markOfB', 'markOfA') });
  const { engine, log } = await startEngine({ packages, files: { '/mesh.usda': MESH } });
  await engine.document.open('/mesh.usda');
  engine.inspection.tree();
  expect(engine.problems.list()).toEqual([]);
  expect(log.map(({ text }) => text)).toEqual(['walked', 'walked']);
});

test("a plugin cannot change the host's arrays, nor its own once it has handed them over", async () => {
  const packages = await packagesOf({
    vandal: `host.filters.register({
      name: 'vandal',
      create: (input) => api.mapPrims(input, (prim) => {
        const points = prim.get('primvars/points/value');
        if (!points) return prim;
        points.to(Float32Array).fill(9);
        points.copyInto(Object.defineProperty(new Float32Array(3), 'set', { value: (data) => data.fill(9) }));
        Reflect.set(points, 0, 9);
        const own = new Float32Array([4, 5, 6]);
        const result = prim.with('attributes/own', own);
        own.fill(9);
        return result;
      }),
    });`,
  });
  const { engine } = await startEngine({ packages, files: { '/mesh.usda': MESH } });
  await engine.document.open('/mesh.usda');
  const { data } = engine.inspection.prim('/Mesh');
  expect([data.primvars.points.value, data.attributes.own]).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
});

describe('imports', () => {
  const outside = writeFiles({
    'secret.json': '"secret"',
    'secret.ts': 'export default 1',
    'package.json': '{}',
    'node_modules/far/index.js': '',
  });
  const importing = (specifier, more = '') => ({
    'index.ts': `\nimport secret from ${JSON.stringify(specifier)} ${more};\n${entryOf('console.log(secret)')}`,
  });
  const library = (code, json = {}) => ({
    ...importing('library'),
    'node_modules/library/index.js': code,
    'node_modules/library/package.json': JSON.stringify(json),
  });
  const secret = join(outside, 'secret.json');
  const REFUSED = {
    parent: importing('../neighbour/index.ts'),
    absolute: importing(secret),
    text: importing(secret, `with { type: 'text' }`),
    fileLink: importing('./link.json'),
    folderLink: importing('./link/secret.json'),
    packageLink: importing('link/secret.json'),
    foreignPackage: importing(join(outside, 'node_modules/far/index.js')),
    paths: {
      ...importing('alias'),
      'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { alias: [secret] } } }),
    },
    glob: { 'index.ts': entryOf(`console.log(require('../neighbour/' + host.name + '.ts'))`) },
    entry: { 'package.json': manifestOf('entry', { entry: '../neighbour/index.ts' }) },
    url: importing('https://example.invalid/a.js'),
    viaLibrary: library(`module.exports = require(${JSON.stringify(secret)});`),
    viaMain: library('', { main: '../../../neighbour/index.ts' }),
  };
  const folder = writePlugins({
    ...REFUSED,
    neighbour: '',
    node: importing('node:fs'),
    bareNode: importing('child_process'),
    internal: importing('footlight/testing'),
    stub: library(
      `import { readFileSync } from 'fs'; let result; try { readFileSync('x'); } catch (error) { result = error.message; } export default result;`,
    ),
    alias: {
      ...importing('@/a.usda'),
      'src/a.usda': '#usda 1.0',
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    },
  });
  symlinkSync(secret, join(folder, 'fileLink/link.json'));
  symlinkSync(outside, join(folder, 'folderLink/link'));
  writeFiles({ 'packageLink/node_modules/.keep': '' }, folder);
  symlinkSync(outside, join(folder, 'packageLink/node_modules/link'));
  const loading = buildPackages([folder]).then((packages) => startEngine({ packages }));
  const errorOf = async (name) =>
    (await loading).engine.plugins.list().find((each) => each.name === name).error;

  test.each(Object.keys(REFUSED))('cannot leave the folder: %s', async (name) => {
    expect(await errorOf(name)).toMatch(/is outside the plugin's folder/);
  });

  test('that leave the folder are named by their line', async () => {
    expect(await errorOf('parent')).toMatch(/^parent: index.ts:2: cannot import/);
  });

  test("of Node's modules and the host's are errors in the plugin's own source", async () => {
    expect(await errorOf('node')).toMatch(/^node: index.ts:2: cannot import "node:fs"/);
    expect(await errorOf('bareNode')).toMatch(/cannot import "child_process"/);
    expect(await errorOf('internal')).toMatch(/can import only "footlight\/plugin-api"/);
  });

  test("may use aliases inside the folder, and Node's modules are stubs in a library", async () => {
    expect((await loading).log.map(({ text }) => text)).toEqual([
      '#usda 1.0',
      `"fs" is not available in a plugin's sandbox`,
    ]);
  });
});
