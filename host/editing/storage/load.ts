import { anchorPath, fileExtension, splitPackagePath } from '../../usd/assets/asset-paths.ts';
import type { LayerCache } from '../../usd/composition/layer-cache.ts';
import { replacePrims, writerOf } from '../../usd/data/layer-writer.ts';
import type { Diagnostic } from '../../usd/diagnostic.ts';
import { readLayer } from '../../usd/formats/read-layer.ts';
import { field } from '../../usd/layer/fields.ts';
import { Layer } from '../../usd/layer/layer.ts';
import type { PrimSpec } from '../../usd/layer/specs.ts';
import { FIRST_NODE, LAYER_ROLES, NodeStack } from '../stack/node-stack.ts';
import { STAGE_KEYS } from '../stack/stage-metadata.ts';
import { type Manifest, readManifest, setManifest, subLayersOf } from './manifest.ts';
import { rebase } from './rebase.ts';

export interface SavedFile {
  readonly path: string;
  /** As footlight last read or wrote them. Anything else on the disk is somebody else's work. */
  readonly bytes: Uint8Array;
}

/** The files that a stack is saved in. */
export interface SavedFiles {
  readonly root: SavedFile;
  /** By the identifier of the node's layer. */
  readonly layers: ReadonlyMap<string, SavedFile>;
}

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
  const isPacked = fileExtension(splitPackagePath(file)[0]) === 'usdz';
  const mayBeStack = !asScene && !isPacked && opened.root.metadata.has('subLayers');
  const warnings: Diagnostic[] = [];
  if (mayBeStack && readManifest(opened.root) !== undefined) {
    const saved = { path: file, bytes: await cache.resolver.read(file) };
    const { root } = readLayer(file, saved.bytes);
    const manifest = readManifest(root);
    const fault = typeof manifest === 'object' ? mismatch(root, manifest) : manifest;
    if (typeof manifest === 'object' && !fault) return restore(cache, saved, root, manifest);
    warnings.push({ file, message: `opened as a plain scene, without its nodes: ${fault}` });
  }
  return { stack: new NodeStack(cache, file, [FIRST_NODE]), saved: undefined, warnings };
}

function isOneFile({ nodes }: Manifest): boolean {
  return nodes.length === 1 && nodes[0].layers.authored === undefined;
}

/** What another program has added to the root layer, which the next save would drop. */
function mismatch(root: PrimSpec, manifest: Manifest): string | undefined {
  const subLayers = field(root, 'subLayers') ?? [];
  const isRetimed = subLayers.some(({ offset, scale }) => offset !== 0 || scale !== 1);
  if (isRetimed || String(subLayers.map((each) => each.assetPath)) !== String(subLayersOf(manifest))) {
    return 'another program has changed its sublayers';
  }
  return root.children && !isOneFile(manifest) ? 'another program has added prims to it' : undefined;
}

/** The scene's layer beneath a model, with the metadata that the saved root repeats. */
function standIn(model: string, { metadata }: PrimSpec): Layer {
  const layer = new Layer(model);
  for (const key of STAGE_KEYS) layer.apply({ kind: 'field', path: '/', key, value: metadata.get(key) });
  return layer;
}

async function restore(
  cache: LayerCache,
  saved: SavedFile,
  root: PrimSpec,
  manifest: Manifest,
): Promise<LoadedStack> {
  const { resolver } = cache;
  const sceneFile =
    (await resolver.resolve(manifest.scene, saved.path)) ?? anchorPath(manifest.scene, saved.path);
  cache.delete(saved.path);
  const { isOverModel } = manifest;
  if (isOverModel) cache.add(standIn(sceneFile, root));
  else await cache.open(sceneFile);
  const stack = new NodeStack(
    cache,
    sceneFile,
    manifest.nodes.map(({ layers, ...node }) => node),
    { isOverModel },
  );

  async function fill(layer: Layer, contents: PrimSpec, from: string): Promise<void> {
    const rebased = await rebase(contents, from, layer.identifier, resolver);
    for (const [key, value] of rebased.metadata) {
      if (!STAGE_KEYS.includes(key)) layer.apply({ kind: 'field', path: '/', key, value });
    }
    replacePrims(writerOf(layer), rebased);
  }

  if (isOneFile(manifest)) {
    setManifest(root, undefined);
    root.metadata = new Map([...root.metadata].filter(([key]) => key !== 'subLayers'));
    await fill(stack.layersOf(stack.active.id).authored, root, saved.path);
  }
  const layers = new Map<string, SavedFile>();
  const reads = manifest.nodes.flatMap((node) =>
    LAYER_ROLES.map(async (role) => {
      const assetPath = node.layers[role];
      if (assetPath === undefined) return;
      const layer = stack.layersOf(node.id)[role];
      const path = anchorPath(assetPath, saved.path);
      const bytes = await resolver.read(path);
      layers.set(layer.identifier, { path, bytes });
      await fill(layer, readLayer(path, bytes).root, path);
    }),
  );
  await Promise.all(reads);
  return { stack, saved: { root: saved, layers }, warnings: [] };
}
