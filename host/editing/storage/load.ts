import { fileExtension, splitPackagePath } from '../../usd/assets/asset-paths.ts';
import type { LayerCache } from '../../usd/composition/layer-cache.ts';
import { replacePrims, writerOf } from '../../usd/data/layer-writer.ts';
import type { Diagnostic } from '../../usd/diagnostic.ts';
import { Layer } from '../../usd/layer/layer.ts';
import { FIRST_NODE } from '../stack/first-node.ts';
import { LAYER_ROLES, layerKey, NodeStack } from '../stack/node-stack.ts';
import { STAGE_KEYS } from '../stack/stage-metadata.ts';
import { readManifest } from './manifest.ts';
import { readSavedStack, type SavedFiles, type SavedStack } from './saved-stack.ts';

export interface LoadedStack {
  readonly stack: NodeStack;
  readonly saved: SavedFiles | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** Reads a saved stack. Any other file becomes the scene beneath a new one. */
export async function loadStack(
  cache: LayerCache,
  file: string,
  { asScene = false } = {},
): Promise<LoadedStack> {
  const opened = await cache.open(file);
  // The scene beneath a stack may have a URI, for which the stack has the variables.
  await cache.follow(opened);
  const isPacked = fileExtension(splitPackagePath(file)[0]) === 'usdz';
  const mayBeStack = !asScene && !isPacked && opened.root.metadata.has('subLayers');
  const saved =
    mayBeStack && readManifest(opened.root) !== undefined
      ? await readSavedStack(cache.resolver, file)
      : undefined;
  if (typeof saved === 'object')
    return { stack: await restore(cache, saved), saved: saved.files, warnings: [] };
  const warnings = saved ? [{ file, message: `opened as a plain scene, without its nodes: ${saved}` }] : [];
  return { stack: new NodeStack(cache, file, [FIRST_NODE]), saved: undefined, warnings };
}

/** The scene's layer beneath a model, with the metadata that the saved root repeats. */
function standIn({ sceneFile, metadata }: SavedStack): Layer {
  const layer = new Layer(sceneFile);
  for (const key of STAGE_KEYS) layer.apply({ kind: 'field', path: '/', key, value: metadata.get(key) });
  return layer;
}

export async function restore(cache: LayerCache, saved: SavedStack): Promise<NodeStack> {
  const { sceneFile, isOverModel, contents } = saved;
  cache.delete(saved.files.root.path);
  if (isOverModel) cache.add(standIn(saved));
  else await cache.open(sceneFile);
  const stack = new NodeStack(cache, sceneFile, contents.nodes, { isOverModel });
  stack.savedResults = saved.results;
  for (const { id } of contents.nodes) {
    for (const role of LAYER_ROLES) {
      const [layer, root] = [stack.layersOf(id)[role], saved.layers.get(layerKey(id, role))];
      if (!root) continue;
      for (const [key, value] of root.metadata) layer.apply({ kind: 'field', path: '/', key, value });
      replacePrims(writerOf(layer), root);
    }
  }
  return stack;
}
