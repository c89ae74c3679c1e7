/** Uses an entry once, as the app would. What a plugin gets wrong then shows as its failure. */

import type { Path } from 'footlight/plugin-api';
import type { RemoteEngine } from '../../engine/rpc.ts';

/** Resolves to whether the entry applied to any of the prims. */
type Use = (engine: RemoteEngine, entry: string, paths: Path[]) => Promise<boolean>;

const describeFields: Use = async ({ parameters }, handler, paths) => {
  let hasApplied = false;
  for (const path of paths) {
    if (!(await parameters.tabs(path)).includes(handler)) continue;
    await parameters.read({ of: 'handler', handler, path });
    hasApplied = true;
  }
  return hasApplied;
};

const drawHandles: Use = async ({ selection, viewports, manipulators }, manipulator, paths) => {
  const viewport = await viewports.open({ width: 800, height: 600 });
  await viewports.frame(viewport, 'all');
  await selection.set(paths);
  await manipulators.activate(undefined);
  await manipulators.activate(manipulator);
  const isShowing = (await manipulators.bounds(viewport)) !== undefined;
  await selection.set([]);
  await viewports.close(viewport);
  return isShowing;
};

/** By the name of a registry. */
export const FIRST_USES: Partial<Record<string, { readonly deed: string; readonly use: Use }>> = {
  parameterHandlers: { deed: 'describes its fields', use: describeFields },
  manipulators: { deed: 'draws its handles', use: drawHandles },
};

/** One prim of each type in the open scene. */
export async function samplePrims({ inspection }: RemoteEngine): Promise<Path[]> {
  const prims = await inspection.tree();
  return [...new Map(prims.map(({ type, path }) => [type, path])).values()];
}
