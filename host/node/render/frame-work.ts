import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isCubeFile } from '../../imaging/color/cube.ts';
import { fileIdentifier } from '../file-source.ts';
import { createNodeResolver, resolveArgument } from '../layer-files.ts';
import { openScene } from '../open-scene.ts';
import { refuseChanged } from './changed-files.ts';
import { createOutputs, writeFrame } from './outputs.ts';
import { frameOptionsOf, type RenderOptions } from './render-options.ts';
import type { RenderWork } from './render-work.ts';

/** The work may run again on another engine, and then goes on from the frame that it had reached. */
export function createWork(file: string, options: RenderOptions): RenderWork {
  const { display, look, snapshot } = options;
  const isFile = options.view !== undefined && isCubeFile(options.view);
  const view = isFile ? fileIdentifier(options.view) : options.view;
  const shot = frameOptionsOf(options);
  let done = 0;
  return async (engine, check) => {
    if (options.renderer !== undefined) await engine.frames.prepare(options.renderer);
    const identifier = snapshot ? file : await resolveArgument(await createNodeResolver(options), file);
    await openScene(engine, identifier, options);
    if (options.mask) await engine.frames.unmask(shot);
    await check();
    const frames = options.frames ?? [options.time ?? (await engine.timeline.state()).time];
    const filesAt = createOutputs(options, dirname(file));
    // A product whose name lacks the frame is refused before the first frame is written over it.
    for (const time of frames.slice(0, 2)) await filesAt(engine, { ...shot, time });
    for (; done < frames.length; done++) {
      const [time, started] = [frames[done], performance.now()];
      const files = await filesAt(engine, { ...shot, time });
      const due = files.filter((each) => !options.skipExisting || !existsSync(each.file));
      if (due.length > 0) {
        const contents = await engine.frames.renderFiles({ ...shot, time }, due, { display, view, look });
        await check();
        if (snapshot) refuseChanged(await engine.assets.filesRead(), snapshot.takenAt);
        for (const [i, each] of due.entries()) await writeFrame(each.file, contents[i]);
      }
      const outcome = due.length === 0 ? 'exists' : `${((performance.now() - started) / 1000).toFixed(2)} s`;
      const names = (due.length > 0 ? due : files).map((each) => each.file).join(', ');
      if (options.frames || !options.output)
        console.error(`[${done + 1}/${frames.length}] ${names} (${outcome})`);
    }
  };
}
