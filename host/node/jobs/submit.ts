import { existsSync } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { hasEnded } from '../../engine/job-protocol.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { withEngine } from '../engine/with-engine.ts';
import { failTo } from '../file-errors.ts';
import { createNodeResolver, resolveArgument } from '../layer-files.ts';
import { engineOptions, pluginFolders, pluginPackages } from '../plugin-setup.ts';
import { formatFrames } from '../render/frames.ts';
import type { RenderOptions } from '../render/render-options.ts';
import { variationsOf } from '../render/variations.ts';
import { handOver, withFarm } from './farm.ts';
import type { Job, Task } from './job.ts';
import { JobFolder } from './job-folder.ts';
import { type Plan, planFrames } from './plan.ts';
import { type Opened, writeSnapshots } from './snapshot.ts';
import { isRendered, statusOf } from './status.ts';

export interface SubmitOptions extends RenderOptions {
  readonly farm?: string;
  readonly name?: string;
  /** The frames of one task. */
  readonly chunk?: number;
  readonly retries?: number;
  readonly overwrite?: boolean;
}

/** Lets the caller refuse what a job would read or write. */
export type Vetting = (files: { read: readonly string[]; written: readonly string[] }) => Promise<void>;

/** A task opens the scene once, so a few frames share that. */
const USUAL_CHUNK = 5;
/** Slurm's usual limit for an array. */
const USUAL_MOST_TASKS = 1000;
const MOST_FRAMES = 100_000;
const KEPT_DAYS = 30;

type Prepared = Plan & Opened & Pick<Job, 'farm' | 'farmSettings'>;

/** Pins the scene, and hands its missing frames to a farm. Undefined when none is missing. */
export async function submit(
  file: string,
  options: SubmitOptions,
  vet?: Vetting,
): Promise<JobFolder | undefined> {
  const asked = variationsOf(options);
  if (asked.length * (options.frames?.length ?? 1) > MOST_FRAMES)
    throw new InputError({ message: `a job has at most ${MOST_FRAMES} frames.` });
  const submitted = Date.now();
  const scene = await resolveArgument(await createNodeResolver(options), file);
  const packages = await pluginPackages(pluginFolders(options));
  const variations: Prepared[] = [];
  for (const each of asked) {
    const settings = await engineOptions(each);
    variations.push(await open(scene, { ...each, snapshot: { settings, packages, takenAt: submitted } }));
  }
  await vet?.({
    read: variations.flatMap(({ assets }) => [...assets.read, ...assets.named]),
    written: variations.flatMap(({ frames }) => frames.flatMap(({ files }) => files.map(({ path }) => path))),
  });
  const tasks = tasksOf(variations, options.chunk);
  if (tasks.length === 0) return undefined;
  await refuseUnwritable(tasks);

  const [{ farm, farmSettings }] = variations;
  const job: Job = {
    version: 1,
    name: options.name ?? basename(file),
    scene,
    submitted,
    farm,
    farmSettings,
    retries: options.retries ?? 2,
    ocio: process.env.OCIO,
    variations: variations.map((each) => ({ options: each.options, picture: each.picture })),
    tasks,
  };
  await removeOldJobs();
  const folder = await JobFolder.create();
  try {
    await writeSnapshots(folder, variations, packages, submitted);
    await folder.write('job.json', job);
    const numbers = tasks.map((_, i) => i + 1);
    await withFarm(folder, (farms) => handOver(farms, folder, numbers, 0));
    return folder;
  } catch (error) {
    await folder.remove();
    throw error;
  }
}

function open(
  scene: string,
  options: SubmitOptions & Required<Pick<SubmitOptions, 'snapshot'>>,
): Promise<Prepared> {
  const { snapshot, overwrite, frames, output, ...others } = options;
  return withEngine(options, async (engine) => {
    const farm = await engine.farms.choose(options.farm);
    const { [farm]: own, ...set } = options.set ?? {};
    const farmSettings = await engine.farms.settingsOf(farm, own);
    const args = { farm, frames: formatFrames(frames ?? []), output: output ?? '' };
    const given = { ...others, frames, output, set, skipExisting: !overwrite };
    const plan = await planFrames(engine, scene, given, args);
    return { ...plan, farm, farmSettings, settings: snapshot.settings, assets: await engine.assets.used() };
  });
}

function tasksOf(variations: readonly Plan[], chunk: number | undefined): Task[] {
  const missing = variations.map(({ frames }) => frames.filter((frame) => !isRendered(frame)));
  // Each variation may end with a short task.
  const room = Math.max(1, USUAL_MOST_TASKS - variations.length);
  const size = chunk ?? Math.max(USUAL_CHUNK, Math.ceil(missing.flat().length / room));
  return missing.flatMap((frames, variation) =>
    Array.from({ length: Math.ceil(frames.length / size) }, (_, i) => ({
      variation,
      frames: frames.slice(i * size, (i + 1) * size),
    })),
  );
}

/** Or else each task would render a frame, and again for each retry, before it found out. */
async function refuseUnwritable(tasks: readonly Task[]): Promise<void> {
  const files = tasks.flatMap(({ frames }) => frames.flatMap((frame) => frame.files));
  for (const folder of new Set(files.map(({ path }) => dirname(path)))) {
    let nearest = folder;
    while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
    await access(nearest, constants.W_OK).catch(failTo('write frames there', nearest));
    if (!(await stat(nearest)).isDirectory())
      throw new InputError({ file: nearest, message: 'cannot write frames there: it is not a folder' });
  }
}

/** One that cannot be read or removed does no harm, and `footlight jobs` tells of it. */
async function removeOldJobs(): Promise<void> {
  const limit = Date.now() - KEPT_DAYS * 24 * 3600 * 1000;
  const remove = async (folder: JobFolder): Promise<void> => {
    if ((await folder.job()).submitted < limit && hasEnded(await statusOf(folder))) await folder.remove();
  };
  for (const folder of await JobFolder.list()) await remove(folder).catch(() => undefined);
}
