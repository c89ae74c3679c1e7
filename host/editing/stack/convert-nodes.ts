import {
  isPrimPath,
  type NodeView,
  type Path,
  pathName,
  type SettingValue,
  type Transaction,
  uniqueNames,
} from 'footlight/plugin-api';
import { EMPTY, merge, switchMap } from 'rxjs';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { type AnchoredLayer, HELD_IMAGES } from '../../convert/assets.ts';
import { type Conversion, Converter } from '../../convert/convert.ts';
import { modelName } from '../../convert/model-files.ts';
import {
  anchorPath,
  fileName,
  relativePath,
  splitPackagePath,
  withoutArguments,
} from '../../usd/assets/asset-paths.ts';
import { assetPathsOf, mapAssetPaths } from '../../usd/assets/map-asset-paths.ts';
import type { LayerCache } from '../../usd/composition/layer-cache.ts';
import { replacePrims, writerOf } from '../../usd/data/layer-writer.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { Layer } from '../../usd/layer/layer.ts';
import { FileFormats } from '../assets/file-formats.ts';
import { Problems } from '../problems.ts';
import { SceneDocument } from '../scene-document.ts';
import type { LoadedStack } from '../storage/load.ts';
import { moveModelRoot } from './model-root.ts';
import { FIRST_NODE } from './first-node.ts';
import { NodeStack, type StackNode } from './node-stack.ts';
import { stageMetadataOf } from './stage-metadata.ts';

/** The type of node, or the base of those, whose generated layer is the model that its parameter `file` names. */
export const CONVERT = 'Convert';

/** What USD assumes of a scene that does not say. */
const FALLBACKS = { upAxis: 'Y', metersPerUnit: 0.01 };

/** What one node's generated layer holds, or is about to. */
interface NodeState {
  /** Stands for all that the result depends on. Undefined when it must be made again. */
  inputs: string | undefined;
  running?: { readonly abort: AbortController; readonly done: Promise<void> };
  images: Conversion['images'];
  sources: Conversion['sources'];
  warnings: Conversion['warnings'];
  /** What the model that was last read calls its root. */
  named?: { readonly file: SettingValue; readonly root: string };
}

/** Keeps each Convert node's generated layer up to date with its parameters, its files and the plugins. */
@scoped(Lifecycle.ContainerScoped)
export class ConvertNodes {
  readonly #states = new WeakMap<NodeStack, Map<string, NodeState>>();
  /** At the last update. Work for a node that has since been bypassed, deleted or closed is given up. */
  #inUse: readonly NodeState[] = [];
  #pluginRevision = 0;

  /** `heldImages` is where the resolver finds the images that models hold. */
  constructor(
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(Converter) private readonly converter: Converter,
    @inject(FileFormats) private readonly formats: FileFormats,
    @inject(HELD_IMAGES) private readonly heldImages: Map<string, Uint8Array>,
    @inject(Problems) private readonly problems: Problems,
  ) {
    const plugins = merge(converter.importers.changes, converter.decorators.changes);
    plugins.subscribe(() => this.#pluginRevision++);
    document.stages.subscribe(() => this.#publish());
    document.stages
      .pipe(switchMap((stage) => stage?.layers.resolver.resolutions.superseded ?? EMPTY))
      .subscribe((files) => void this.reload(files));
    document.nodeTypes.extend(CONVERT, (transaction, previous) => this.#followRoot(transaction, previous));
    // Not at once, since whoever adds a node may have its result ready.
    merge(plugins, document.changes).subscribe(() => queueMicrotask(() => this.#update()));
  }

  /** With format arguments, it is opened as a layer. */
  isModel(file: string): boolean {
    return file === withoutArguments(file) && this.formats.isModel(file);
  }

  /** A stack that is only a Convert node for a model. */
  async load(cache: LayerCache, file: string, signal?: AbortSignal): Promise<LoadedStack> {
    const parameters = { file: relativePath(file, file) };
    const node = { ...FIRST_NODE, name: CONVERT, type: CONVERT, parameters };
    cache.add(new Layer(file));
    const stack = new NodeStack(cache, file, [node], { isOverModel: true });
    this.#adopt(stack, node, await this.#convert(stack, parameters, signal));
    return { stack, saved: undefined, warnings: [] };
  }

  /** Adds a node for a model, as one undo step, and gives the model's root. If it cannot be converted, nothing changes. */
  async add(file: string): Promise<string> {
    const { document } = this;
    const { stack } = document.requireScene();
    const layers = stack.nodes.flatMap(({ id }) => Object.values(stack.layersOf(id)));
    const taken = [
      ...(document.view.prim('/')?.childPaths().map(pathName) ?? []),
      ...layers.flatMap(({ root }) => [...(root.children?.keys() ?? [])]),
    ];
    const name = uniqueNames(taken)(modelName(file));
    const rootPath = `/${name}`;
    const parameters = { file: relativePath(file, stack.sceneFile), rootPath };
    const conversion = await this.#convert(stack, parameters);
    if (document.scene?.stack !== stack)
      throw new InputError({ file, message: 'another scene has been opened' });
    document.transact(`Add ${fileName(file)}`, ({ nodes }) => {
      const { id } = nodes.add(CONVERT, name.slice(0, 60));
      for (const [key, value] of Object.entries(parameters)) nodes.setParameter(id, key, value);
    });
    this.#adopt(stack, stack.active, conversion);
    this.#show();
    return rootPath;
  }

  /** Converts again the models that were read from any of these files. */
  reload(files: readonly string[]): Promise<void> {
    for (const { state } of this.#nodesInUse()) {
      if (state.sources.some((source) => files.includes(source))) state.inputs = undefined;
    }
    return this.settled();
  }

  /** Resolves when every node is up to date. */
  async settled(): Promise<void> {
    this.#update();
    const running = this.#nodesInUse().flatMap(({ state }) => state.running?.done ?? []);
    if (running.length === 0) return;
    await Promise.all(running);
    await this.settled();
  }

  #followRoot(transaction: Transaction, previous: NodeView['parameters'] | undefined): void {
    const { stack } = this.document.requireScene();
    const { id, parameters } = transaction.node;
    if (!previous?.file || !parameters.file) return;
    const { named } = this.#stateOf(stack, id);
    const rootOf = ({ file, rootPath }: NodeView['parameters']): Path =>
      isPrimPath(rootPath)
        ? rootPath
        : `/${uniqueNames()(named?.file === file ? named.root : modelName(String(file)))}`;
    const [from, to] = [rootOf(previous), rootOf(parameters)];
    if (from !== to) moveModelRoot(transaction, stack, from, to);
  }

  #stateOf(stack: NodeStack, id: string): NodeState {
    const states = this.#states.get(stack) ?? new Map<string, NodeState>();
    const state = states.get(id) ?? { inputs: undefined, images: new Map(), sources: [], warnings: [] };
    this.#states.set(stack, states.set(id, state));
    return state;
  }

  #nodesInUse(): { stack: NodeStack; node: StackNode; state: NodeState }[] {
    const { scene, nodeTypes } = this.document;
    if (!scene) return [];
    const { stack } = scene;
    const nodes = stack.nodes.filter(
      ({ type, bypassed }) => !bypassed && (type === CONVERT || nodeTypes.isA(type, CONVERT)),
    );
    return nodes.map((node) => ({ stack, node, state: this.#stateOf(stack, node.id) }));
  }

  #inputsOf(node: StackNode): string {
    return JSON.stringify([this.#pluginRevision, this.#parametersOf(node)]);
  }

  /** Those that bear on the conversion. An option that no decorator has at present stays on the node, unused. */
  #parametersOf({ parameters }: StackNode): Record<string, SettingValue> {
    const options = this.converter.decorators
      .entries()
      .flatMap(({ entry }) => (entry.options ?? []).map(({ name }) => `${entry.name}.${name}`));
    const names = ['file', 'rootPath', ...options].filter((name) => Object.hasOwn(parameters, name));
    return Object.fromEntries(names.map((name) => [name, parameters[name]]));
  }

  #update(): void {
    const inUse = this.#nodesInUse();
    for (const state of this.#inUse) {
      if (!state.running || inUse.some((each) => each.state === state)) continue;
      state.running.abort.abort();
      state.running = state.inputs = undefined;
    }
    this.#inUse = inUse.map(({ state }) => state);
    for (const { stack, node, state } of inUse) {
      const inputs = this.#inputsOf(node);
      if (inputs === state.inputs) continue;
      state.inputs = inputs;
      state.running?.abort.abort();
      const abort = new AbortController();
      state.running = { abort, done: this.#run(stack, node, state, abort.signal) };
    }
    this.#publish();
  }

  async #run(stack: NodeStack, node: StackNode, state: NodeState, signal: AbortSignal): Promise<void> {
    const conversion = await this.#convert(stack, this.#parametersOf(node), signal).catch(
      async (error: unknown) => {
        if (signal.aborted) return undefined;
        const diagnostic = error instanceof InputError ? error.diagnostic : { message: String(error) };
        const kept = await this.#lastResult(stack.layersOf(node.id).generated, state);
        const message = `${diagnostic.message}${kept.layer.root.children ? `. ${node.name} keeps its last result` : ''}`;
        const sources = [...state.sources, ...(diagnostic.file ? [diagnostic.file] : [])];
        return { ...kept, sources, trace: [], warnings: [{ ...diagnostic, message }] };
      },
    );
    if (signal.aborted || !conversion) return;
    state.running = undefined;
    this.#fill(stack, node, conversion);
    if (this.document.scene?.stack === stack) this.#show();
  }

  async #convert(
    stack: NodeStack,
    parameters: Record<string, SettingValue>,
    signal?: AbortSignal,
  ): Promise<Conversion> {
    const { file = '', rootPath, ...options } = parameters;
    if (file === '') return { layer: new Layer(''), images: new Map(), sources: [], warnings: [], trace: [] };
    const { scene, sceneFile } = stack;
    const { resolver } = stack.cache;
    const found = await resolver.resolve(String(file), sceneFile);
    const message = found === undefined && resolver.whyNotFound(String(file));
    if (message) throw new InputError({ file: String(file), message });
    const model = found ?? anchorPath(String(file), sceneFile);
    const settings = {
      options,
      signal,
      path: isPrimPath(rootPath) && rootPath !== '/' ? rootPath : undefined,
    };
    if (model === sceneFile) return this.converter.convert(model, settings);

    const { metadata } = scene.root;
    const timeCodesPerSecond = Number(
      metadata.get('timeCodesPerSecond') ?? metadata.get('framesPerSecond') ?? 24,
    );
    const conversion = await this.converter.convert(model, { ...settings, timeCodesPerSecond });
    const mismatches = Object.entries(FALLBACKS).flatMap(([key, fallback]) => {
      const [own, scenes] = [conversion.layer.root.metadata.get(key), metadata.get(key) ?? fallback] as (
        string | number
      )[];
      const message = `its ${key} is ${own} and the scene's is ${scenes}, but its coordinates are kept`;
      return own === undefined || own === scenes ? [] : { file: model, message };
    });
    return { ...conversion, warnings: [...conversion.warnings, ...mismatches] };
  }

  /** A saved result has its textures in a package, which the next save may replace, so they are taken into memory. */
  async #lastResult({ identifier, root }: Layer, state: NodeState): Promise<AnchoredLayer> {
    const images = new Map(state.images);
    const moved = new Map<string, string>();
    for (const path of assetPathsOf(root).keys()) {
      if (splitPackagePath(path).length === 1) continue;
      const bytes = await this.converter.resolver.read(anchorPath(path, identifier)).catch(() => undefined);
      if (!bytes) continue;
      const held = `${identifier}.images/${moved.size}/${fileName(path)}`;
      moved.set(path, held);
      images.set(held, bytes);
    }
    return {
      layer: new Layer(
        identifier,
        mapAssetPaths(root, (path) => moved.get(path) ?? path),
      ),
      images,
    };
  }

  /** Takes a result that was made for the node as it is. */
  #adopt(stack: NodeStack, node: StackNode, conversion: Conversion): void {
    this.#stateOf(stack, node.id).inputs = this.#inputsOf(node);
    this.#fill(stack, node, conversion);
  }

  #fill(stack: NodeStack, node: StackNode, { layer, images, sources, warnings, rootName }: Conversion): void {
    const state = Object.assign(this.#stateOf(stack, node.id), { images, sources, warnings });
    if (rootName !== undefined) state.named = { file: node.parameters.file, root: rootName };
    const { generated } = stack.layersOf(node.id);
    replacePrims(writerOf(generated), layer.root);
    const value = layer.root.metadata.get('subLayers');
    if (value !== generated.root.metadata.get('subLayers'))
      generated.apply({ kind: 'field', path: '/', key: 'subLayers', value });
    if (layer.identifier !== stack.sceneFile) return;
    for (const [key, value] of stageMetadataOf(layer))
      stack.scene.apply({ kind: 'field', path: '/', key, value });
    stack.followScene();
  }

  #show(): void {
    this.#publish();
    this.document.refresh();
    this.document.notify();
    void this.document.settle();
  }

  #publish(): void {
    const stack = this.document.scene?.stack;
    this.heldImages.clear();
    for (const { images } of (stack && this.#states.get(stack)?.values()) ?? []) {
      for (const [identifier, bytes] of images) this.heldImages.set(identifier, bytes);
    }
    this.problems.replace(
      'models',
      this.#nodesInUse().flatMap(({ state }) => state.warnings),
    );
  }
}
