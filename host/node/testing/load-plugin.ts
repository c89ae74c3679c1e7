import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BATCH_BUDGETS, budgetsWith } from '../../../sandbox/run/budgets.ts';
import { readConfiguration } from '../configuration.ts';
import { forkEngine } from '../engine/child.ts';
import { soundPlugin } from '../plugin-kit/plugin-folder.ts';
import { pluginFolders, pluginPackages } from '../plugin-setup.ts';
import { fieldMethods, sceneMethods, viewportMethods } from './methods.ts';
import type { TestHost } from './test-host.ts';

export interface LoadOptions {
  /** Folders that hold the plugins which this one requires. */
  readonly plugins?: readonly string[];
  /** A configuration file. The user's own is never read. */
  readonly config?: string;
}

/** Starts an engine with the default plugins and the one in `folder`, which gets the permissions that it asks for. */
export async function loadPlugin(folder: string | URL, options: LoadOptions = {}): Promise<TestHost> {
  const { folder: subject, manifest } = await soundPlugin(
    folder instanceof URL ? fileURLToPath(folder) : folder,
  );
  const { name, permissions } = manifest;
  const { searchPaths, prefixes, ...stated } = options.config ? await readConfiguration(options.config) : {};
  const budgets = budgetsWith(BATCH_BUDGETS, stated.budgets);
  const configuration = { ...stated, budgets, plugins: { [name]: { permissions }, ...stated.plugins } };
  const packages = await pluginPackages(pluginFolders({ ...options, subject }), subject);
  const scratch = await mkdtemp(join(tmpdir(), 'footlight-test-'));
  const child = forkEngine(budgets);
  const { engine } = child;

  async function throwIfFailed(): Promise<void> {
    if (child.verdict)
      throw new Error(`${packages[child.verdict.place].manifest.name}: ${child.verdict.message}`);
    const problem = (await engine.problems.list()).find(({ severity }) => severity === 'error');
    if (problem) throw new Error(problem.message);
  }

  async function close(): Promise<void> {
    child.close();
    await rm(scratch, { recursive: true, force: true });
  }

  try {
    await engine.start({ searchPaths, prefixes, configuration });
    await engine.plugins.load(packages).finally(throwIfFailed);
  } catch (error) {
    await close();
    throw error;
  }
  const methods = {
    ...sceneMethods(engine, name, subject, scratch),
    ...viewportMethods(engine),
    ...fieldMethods(engine),
  };
  const checked = Object.entries(methods).map(
    ([key, method]: [string, (...args: never[]) => Promise<unknown>]) => [
      key,
      (...args: never[]) => method(...args).finally(throwIfFailed),
    ],
  );
  return { ...(Object.fromEntries(checked) as typeof methods), close };
}
