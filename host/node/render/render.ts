/** Where a render runs. The browser takes the longest to start, so all that can wait is imported after it is launched. */

import { existsSync } from 'node:fs';
import type { RemoteEngine } from '../../engine/rpc.ts';
import type { RenderEngine } from '../../engine/server-protocol.ts';
import { DECLARED_RENDERERS } from '../../engine/plugins/default-renderers.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { findHeadlessBrowser, HOW_TO_GET_A_BROWSER } from '../find-browser.ts';
import type { BrowserOptions } from './browser-engine.ts';
import { frameFile } from './frames.ts';
import { launchBrowser } from './headless-browser.ts';
import type { RenderOptions } from './render-options.ts';
import type { RenderWork } from './render-work.ts';
import { variationsOf } from './variations.ts';

export async function render(file: string, options: RenderOptions): Promise<void> {
  for (const variation of variationsOf(options)) await renderFrames(file, variation);
}

/** Renders in a browser if the renderer needs a GPU, and otherwise in Node. */
export async function renderFrames(file: string, options: RenderOptions): Promise<void> {
  const { renderer, frames, output, skipExisting } = options;
  if (skipExisting && output && frames?.every((frame) => existsSync(frameFile(output, frame)))) {
    return console.error('All the frames exist.');
  }
  const creating = import('./frame-work.ts').then(({ createWork }) => createWork(file, options));
  const work: RenderWork = async (engine, check) => (await creating)(engine, check);
  // Asking an engine would only delay the browser.
  const declared = DECLARED_RENDERERS.find(({ name }) => name === renderer);
  if (renderer === undefined ? findHeadlessBrowser() : declared?.needs.includes('gpu'))
    return inBrowser({ ...options, readAhead: file }, namingDevice(options, work));

  const { withEngine } = await import('../engine/with-engine.ts');
  const isDone = await withEngine(options, async (engine, check) => {
    if (await needsGpu(engine, renderer)) return false;
    await work(engine, check);
    return true;
  });
  if (!isDone) await inBrowser(options, namingDevice(options, work));
}

/** A script that asks for one picture hears nothing when all is well. */
function namingDevice({ frames, profile }: RenderOptions, work: RenderWork): RenderWork<RenderEngine> {
  if (!frames && !profile && !process.stderr.isTTY) return work;
  return async (engine, check) => {
    await work(engine, check);
    console.error(`Graphics device: ${(await engine.browser.describe()).device ?? 'none'}`);
  };
}

export async function needsGpu({ registry }: RemoteEngine, renderer: string | undefined): Promise<boolean> {
  const entry = (await registry.list('renderDelegates')).find(({ name }) => name === renderer);
  return (entry?.needs as string[] | undefined)?.includes('gpu') ?? false;
}

export async function inBrowser(
  options: BrowserOptions & Pick<RenderOptions, 'renderer'>,
  work: RenderWork<RenderEngine>,
): Promise<void> {
  const program = findHeadlessBrowser();
  if (!program) {
    throw new InputError({
      message: `the renderer "${options.renderer}" needs a browser. ${HOW_TO_GET_A_BROWSER}`,
    });
  }
  const browser = launchBrowser(program);
  try {
    await (await import('./browser-engine.ts')).withBrowserEngine(browser, options, work);
  } finally {
    await browser.close();
  }
}
