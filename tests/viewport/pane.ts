import { join } from 'node:path';
import { decode } from 'fast-png';
import { nodeFiles } from '../../host/node/file-source.ts';
import { createResolver } from '../../host/usd/assets/resolver.ts';
import { LayerCache } from '../../host/usd/composition/layer-cache.ts';
import { openStage } from '../../host/usd/stage/stage.ts';

/** Long enough for shaders to compile in software on a busy machine. */
export const PATIENTLY = { timeout: 60_000, interval: 200 };

/** One viewport of the app. Its points are pixels from its centre, to the right and down. */
export async function paneOf(page, index = 0) {
  const element = page.locator('.fl-pane[data-id]').nth(index);
  await element.getByLabel('Camera', { exact: true }).waitFor();
  const box = () => element.boundingBox();
  async function onPage([right, down]) {
    const { x, y, width, height } = await box();
    return [x + width / 2 + right, y + height / 2 + down];
  }
  return {
    element,
    box,
    click: async (point) => page.mouse.click(...(await onPage(point))),
    async drag(from, to, key = undefined) {
      if (key) await page.keyboard.down(key);
      await page.mouse.move(...(await onPage(from)));
      await page.mouse.down();
      await page.mouse.move(...(await onPage(to)), { steps: 2 });
      await page.mouse.up();
      if (key) await page.keyboard.up(key);
    },
    /** How many pixels pass a test of their red, green and blue, and where their middle is. */
    async find(test) {
      const { width, height, channels, data } = decode(await page.screenshot({ clip: await box() }));
      let [count, x, y] = [0, 0, 0];
      for (let i = 0; i < width * height; i++) {
        if (!test(...data.subarray(i * channels, i * channels + 3))) continue;
        count++;
        x += (i % width) - width / 2;
        y += Math.floor(i / width) - height / 2;
      }
      return { count, x: x / count, y: y / count };
    },
  };
}

export const treeRow = (page, name) =>
  page.getByRole('tree', { name: 'Scene', exact: true }).getByText(name, { exact: true });

/** Saves as a user does, and composes what is then on disk. */
export async function saveAndOpen(page, folder) {
  const file = join(folder, 'saved.usda');
  await page.keyboard.press('Control+s');
  await page.getByLabel('File name').fill(file);
  await page.keyboard.press('Enter');
  await page.getByText(`Saved ${file}`).waitFor();
  const layers = new LayerCache(createResolver(nodeFiles));
  return openStage(await layers.open(file), { layers });
}
