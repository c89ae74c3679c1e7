import { LayerCache } from '../../host/usd/composition/layer-cache.ts';
import { openStage } from '../../host/usd/stage/stage.ts';
import type { Stage, StageOptions } from '../../host/usd/stage/types.ts';
import { memoryResolver } from './memory-files.ts';

/** Opens the first of some usda files, which may leave out their header line. The record is read anew each time. */
export async function stageOf(files: string | Record<string, string>, options: Partial<StageOptions> = {}) {
  const texts = typeof files === 'string' ? { '/root.usda': files } : files;
  const withHeaders = new Proxy(texts, {
    get: (_, path: string) => `#usda 1.0\n${texts[path].replace(/^\n/, '')}`,
  });
  const layers = new LayerCache(memoryResolver(withHeaders));
  return openStage(await layers.open(Object.keys(texts)[0]), { layers, ...options });
}

/** A prim's specs, strongest first, as `file:path` without folder or extension. */
export function primStackOf(stage: Stage, path: string) {
  const opinions = stage.prim(path)?.primStack();
  return opinions?.map(({ layer, path }) => `${/(\w+)\.usd.?$/.exec(layer.identifier)?.[1]}:${path}`);
}
