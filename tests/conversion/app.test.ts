import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { appIn, type AppInPage, eventually } from '../support/app.ts';
import { openApp } from '../support/browser.ts';
import { sceneFolder } from '../support/view.ts';
import { texturedGlb } from './gltf-files.ts';
import { GREEN } from './images.ts';

const TRIANGLE = 'v 2 0 0\nv 3 0 0\nv 2 1 0\nf 1 2 3\n';

let app: AppInPage;
let folder: string;

// The tests are one sitting, in which each goes on from the last.
beforeAll(async () => {
  folder = sceneFolder({ 'tile.glb': texturedGlb(GREEN), 'wedge.obj': TRIANGLE });
  app = appIn(await openApp(join(folder, 'tile.glb')));
  await app.opened('tile.glb');
});

async function drop(name, text) {
  const dataTransfer = await app.page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await app.tree('Scene').dispatchEvent('drop', { dataTransfer });
}

test("a model opens as a Convert node, whose parameters are the decorators' options", async () => {
  await app.row('/tile').waitFor();
  const parameters = app.panel('Parameters');
  await parameters.getByText('Stage', { exact: true }).click();
  await parameters.getByText('Up axis').waitFor();
  await parameters.getByLabel('Root Path', { exact: true }).fill('/Floor');
  await app.press('Enter');
  await app.row('/Floor').waitFor();
  expect(await app.rows()).not.toContain('/tile');
});

test('a model that is dropped or added joins the scene, and a bad one says why not', async () => {
  await drop('flag.obj', TRIANGLE);
  await app.row('/flag').waitFor();
  await drop('bad.obj', `${TRIANGLE}f 1 2 9`);
  await app.toast('bad.obj:5: there is no vertex 9').waitFor();
  await app.menu('File', 'Add Model');
  await app.page.getByLabel('File name').fill('wedge.obj');
  await app.press('Enter');
  await app.row('/wedge').waitFor();
});

test('saving keeps each converted model', async () => {
  await app.press('Control+s');
  await app.page.getByLabel('File name').fill('set.usda');
  await app.press('Enter');
  await app.toast('Saved').waitFor();
  await eventually(() =>
    readdirSync(join(folder, 'set.layers')).filter((name) => name.includes('generated')),
  ).toEqual(['Convert.generated.v1.usdz', 'flag.generated.v1.usdc', 'wedge.generated.v1.usdc']);
});
