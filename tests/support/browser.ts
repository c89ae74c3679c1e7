import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, expect } from 'vitest';
import { findBrowser, HOW_TO_GET_A_BROWSER, webGlFlags } from '../../host/node/find-browser.ts';
import { cleanUp } from './clean-up.ts';
import { startView } from './view.ts';

let browser: Promise<Browser> | undefined;

afterAll(async () => (await browser)?.close());

function launch(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error(`The browser tests need a browser. ${HOW_TO_GET_A_BROWSER}`);
  return chromium.launch({ executablePath, args: webGlFlags() });
}

/** A page with storage of its own, in the test file's one browser. An uncaught error in it fails the test. */
export async function openPage(url: string, options: BrowserContextOptions = {}): Promise<Page> {
  browser ??= launch();
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const errors: Error[] = [];
  context.on('weberror', (error) => errors.push(error.error()));
  cleanUp(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Runs `footlight view` with these arguments, and opens the app. */
export async function openApp(...args: string[]): Promise<Page> {
  return openPage((await startView(args)).url);
}
