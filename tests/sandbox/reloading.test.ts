import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { openViewport } from '../support/viewport.ts';
import { packagesOf } from '../support/plugin-folders.ts';
import { KINDS, SCENE } from './offenders.ts';

// V8 keeps the scripts that it has compiled until they age, which a forced collection does not make them do.
setFlagsFromString('--no-compilation-cache');
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('1,000 reloads do not grow the heap', async () => {
  const { engine, id, mouse, at } = await openViewport(SCENE);
  const entries = Object.entries(KINDS).flatMap(([kind, register]) =>
    kind === 'manipulators' ? [] : register(''),
  );
  // Each version that stayed reachable would keep 8 kB of ballast alone.
  const [plugin] = await packagesOf({
    heavy: `const ballast = JSON.parse('[' + '0.5,'.repeat(1000) + '0]');
      setInterval(() => ballast.length, 1e6);
      host.selection.subscribe(() => ballast.length);
      ${entries.join('\n')}`,
  });
  engine.selection.set(['/Box']);
  engine.parameters.show('x');

  let version = 0;
  async function heapAfter(reloads) {
    for (let i = 0; i < reloads; i++) {
      await engine.plugins.load([{ ...plugin, hash: String(++version) }]);
      engine.manipulators.activate('x');
      engine.viewports.setRenderer(id, 'x');
      if (i % 50 > 0) continue;
      mouse.move(at(0, 0.3, 0));
      await engine.viewports.renderImage({ renderer: 'x', camera: 'persp', width: 4 });
    }
    for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(() => resolve(collectGarbage())));
    return getHeapStatistics().used_heap_size;
  }

  const before = await heapAfter(100);
  const growth = (await heapAfter(1000)) - before;
  expect(engine.plugins.list().at(-1)).toMatchObject({ name: 'heavy', state: 'active', errors: 0 });
  expect(growth).toBeLessThan(4_000_000);
});
