import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openViewport, primAt, rounded } from '../support/viewport.ts';
import { packagesOf } from '../support/plugin-folders.ts';

const { Viewports } = await import('../../host/viewport/viewports.ts');

const manual = readFileSync(new URL('../../docs/viewport-plugins.md', import.meta.url), 'utf8');
const examples = Array.from(manual.matchAll(/```ts\n(.*?)```/gs), ([, source], i) => [
  `example${i}`,
  { 'index.ts': source },
]);
const packages = await packagesOf(Object.fromEntries(examples));
const SCENE = `${primAt('Cube', 'Box', [0, 0, 0])}
${primAt('SphereLight', 'Key', [0, 5, 0], 'float inputs:intensity = 12')}`;

test("the manual's command mode hides what is clicked, as an undo step", async () => {
  const { engine, mouse, at, stage, document } = await openViewport(SCENE, { packages });
  const visibility = () => stage.prim('/Box').attribute('visibility').get();
  engine.viewports.setMode('acme.hide');
  mouse.click(at(0, 0, 0));
  expect(visibility()).toBe('invisible');
  document.undo();
  expect(visibility()).toBe('inherited');
});

test("the manual's creation mode draws out a disk light", async () => {
  const { engine, mouse, at, stage } = await openViewport(SCENE, { packages });
  engine.viewports.setMode('acme.createDiskLight');
  mouse.drag(at(1, 0, 1), at(1, 0, -1));
  expect(stage.prim('/Disk1').attribute('inputs:radius').get()).toBeCloseTo(2);
  expect(rounded(stage.prim('/Disk1').localToWorld().slice(12, 15))).toEqual([1, 0, 1]);
});

test("the manual's helper adds a label to the default one", async () => {
  const { services, id } = await openViewport(SCENE, { packages });
  const [{ gizmos }] = services.resolve(Viewports).get(id).helpers;
  expect(gizmos.map(({ type, text }) => text ?? type)).toEqual(['marker', 'lines', '12']);
});
