import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RemoteEngine } from '../../engine/rpc.ts';
import { formatOf } from '../../viewport/frames/file-formats.ts';
import { type CheckedEngine, throwFirstError } from '../engine/checked-engine.ts';
import { fileIdentifier } from '../file-source.ts';
import { findHeadlessBrowser } from '../find-browser.ts';
import type { PluginOptions } from '../plugin-setup.ts';
import { writeFrame } from '../render/outputs.ts';
import { inBrowser, needsGpu } from '../render/render.ts';
import { removeTemporaryFolder } from '../storage/temporary-folder.ts';
import type { RenderOptions } from './types.ts';

/** Renders an engine's open scene. For a renderer that needs a GPU, a browser opens a copy of it. */
export async function renderScene(
  { engine, check }: CheckedEngine,
  options: PluginOptions,
  output: string,
  image: RenderOptions,
): Promise<void> {
  const { renderer } = image;
  const files = [{ file: output, format: formatOf(output) ?? 'png' }];
  const wantsBrowser =
    renderer === undefined ? findHeadlessBrowser() !== undefined : await needsGpu(engine, renderer);
  if (!wantsBrowser)
    return writeFrame(output, (await engine.frames.renderFiles(image, files).finally(check))[0]);

  const { time } = await engine.timeline.state();
  const { loadRules, mask } = (await engine.document.state()) ?? {};
  await withCopy(engine, (copy) =>
    inBrowser({ ...options, renderer, quiet: true }, async ({ document, frames, problems }) => {
      await document.open(copy, { loadRules, mask });
      const [bytes] = await frames.renderFiles({ ...image, time }, files);
      throwFirstError(await problems.list());
      await writeFrame(output, bytes);
    }),
  );
}

async function withCopy({ document }: RemoteEngine, use: (file: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'footlight-'));
  try {
    const copy = fileIdentifier(join(folder, 'scene.usda'));
    await document.saveCopy(copy);
    await use(copy);
  } finally {
    await removeTemporaryFolder(folder);
  }
}
