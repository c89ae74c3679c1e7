import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';

/** `expect.poll`, with the patience that a busy machine needs. */
export function eventually<T>(read: () => T | Promise<T>) {
  return expect.poll(read, { timeout: 60_000, interval: 50 });
}

/** The parts of the app that a user would point at, and the things that a user does. */
export function appIn(page: Page) {
  page.setDefaultTimeout(60_000);
  const tree = (label: string): Locator => page.getByRole('tree', { name: label, exact: true });
  const progress = page.getByRole('status', { name: 'Opening' });
  return {
    page,
    tree,
    progress,
    unsavedMark: page.getByRole('img', { name: 'Unsaved edits' }),
    selection: page.getByRole('status', { name: 'Selection' }),
    panel: (title: string) => page.getByRole('region', { name: title, exact: true }).last(),
    tab: (title: string) =>
      page.locator('.fl-tab').filter({ has: page.getByLabel(`Close ${title}`, { exact: true }) }),
    dialog: (title: string) => page.getByRole('dialog', { name: title }),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    toast: (text: string | RegExp) => page.locator('.fl-toast', { hasText: text }),
    row: (key: string, label = 'Scene') => tree(label).locator(`[data-key="${key}"]`),
    rows: (label = 'Scene') =>
      tree(label)
        .getByRole('treeitem')
        .evaluateAll((rows) => rows.map((row) => row.dataset.key)),
    async press(...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key);
    },
    /** Follows a path through the menu bar. */
    async menu(name: string, ...items: (string | RegExp)[]) {
      await page.getByRole('menubar').getByRole('menuitem', { name, exact: true }).click();
      for (const item of items)
        await page.getByRole('menu').last().locator('button', { hasText: item }).click();
    },
    /** Waits until a scene has been opened and drawn. */
    async opened(name: string) {
      await page.locator('.fl-title b', { hasText: name }).waitFor();
      await progress.waitFor({ state: 'detached' });
    },
  };
}

export type AppInPage = ReturnType<typeof appIn>;
