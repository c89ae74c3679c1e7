import { setImmediate } from 'node:timers/promises';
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
  const { engine, mouse, at } = await openViewport(SCENE);
  const kinds = ['filters', 'producers', 'renderDelegates', 'decorators', 'handles', 'parameterHandlers'];
  const entries = kinds.map((kind) => KINDS[kind](''));
  // Each version that stayed reachable would keep 40 kB of ballast.
  const [plugin] = await packagesOf({
    heavy: `const ballast = JSON.parse('[' + '0.5,'.repeat(5000) + '0]');
      setInterval(() => ballast.length, 1e6);
      host.selection.subscribe(() => ballast.length);
      ${entries.join('\n')}`,
  });
  engine.selection.set(['/Box']);

  let version = 0;
  async function heapAfter(reloads) {
    for (let i = 0; i < reloads; i++) {
      await engine.plugins.load([{ ...plugin, hash: String(++version) }]);
      if (i % 50 > 0) continue;
      await setImmediate();
      engine.manipulators.activate('x');
      engine.parameters.show('x');
      mouse.move(at(0, 0.3, 0));
      await engine.viewports.renderImage({ renderer: 'x', camera: 'persp', width: 4 });
      engine.parameters.hide();
    }
    for (let i = 0; i < 3; i++) await setImmediate(collectGarbage());
    return getHeapStatistics().used_heap_size;
  }

  const before = await heapAfter(100);
  const growth = (await heapAfter(1000)) - before;
  expect(engine.plugins.list().at(-1)).toMatchObject({ name: 'heavy', state: 'active', errors: 0 });
  // The host's own code is still being optimised, which takes some room.
  expect(growth).toBeLessThan(5_000_000);
});
