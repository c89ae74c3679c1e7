/** Opens what is to be submitted, to refuse here what every task would, and to learn what it reads and writes. */

import { dirname, resolve } from 'node:path';
import type { CommandArguments } from 'footlight/plugin-api';
import type { RemoteEngine } from '../../engine/rpc.ts';
import { isCubeFile } from '../../imaging/color/cube.ts';
import { fileIdentifier } from '../file-source.ts';
import { findHeadlessBrowser } from '../find-browser.ts';
import { openScene } from '../open-scene.ts';
import { createOutputs } from '../render/outputs.ts';
import { frameOptionsOf, type RenderOptions } from '../render/render-options.ts';
import { needsGpu } from '../render/render.ts';
import type { Frame, Variation } from './job.ts';
import { modifiedAt } from './status.ts';

export interface Plan extends Variation {
  readonly frames: readonly Frame[];
}

/** `args` are for the hooks. */
export async function planFrames(
  engine: RemoteEngine,
  scene: string,
  given: RenderOptions,
  args: CommandArguments,
): Promise<Plan> {
  const { output, view } = given;
  const options: RenderOptions = {
    ...given,
    output: output && resolve(output),
    view: view && isCubeFile(view) ? fileIdentifier(view) : view,
    renderer: given.renderer ?? (await defaultRenderer(engine)),
    frames: undefined,
  };
  const shot = frameOptionsOf(options);
  await openScene(engine, scene, options);
  if (options.mask) await engine.frames.unmask(shot);
  const times = given.frames ?? [given.time ?? (await engine.timeline.state()).time];
  // This engine has no GPU, so such a renderer's own settings are first judged by a task.
  const isOutOfReach = await needsGpu(engine, options.renderer);
  const judged = isOutOfReach ? { ...shot, renderer: undefined, settings: undefined } : shot;
  const filesAt = createOutputs(options, dirname(scene));
  const [time] = times;
  const look = { display: options.display, view: options.view, look: options.look };
  const [first] = await engine.frames.vet(
    { ...judged, time },
    await filesAt(engine, { ...shot, time }),
    look,
  );
  await engine.farms.beforeSubmit({ ...given.var, ...args });

  const frames: Frame[] = [];
  for (const time of times) {
    const files = await filesAt(engine, { ...shot, time });
    const stale = (path: string): number | undefined => (options.skipExisting ? undefined : modifiedAt(path));
    frames.push({ time, files: files.map(({ file }) => ({ path: file, stale: stale(file) })) });
  }
  return { options, frames, picture: { ...first, renderer: options.renderer ?? first.renderer } };
}

/** It is settled here, since a farm's machines may differ in whether they have a browser. */
async function defaultRenderer(engine: RemoteEngine): Promise<string | undefined> {
  for (const { name } of await engine.registry.list('renderDelegates'))
    if (findHeadlessBrowser() || !(await needsGpu(engine, name))) return name;
  return undefined;
}
