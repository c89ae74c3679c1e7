import type { NodeScope, SettingValue } from 'footlight/plugin-api';
import { uriIn } from '../../usd/assets/resolver.ts';
import { type VariableTexts, withVariables } from '../../usd/assets/variables.ts';
import type { LayerCache } from '../../usd/composition/layer-cache.ts';
import { copySpec } from '../../usd/layer/copy-spec.ts';
import { field, type SubLayer } from '../../usd/layer/fields.ts';
import { Layer, type LayerEdit } from '../../usd/layer/layer.ts';
import type { Dictionary } from '../../usd/layer/values.ts';
import type { OverrideTable } from '../../usd/stage/overrides.ts';
import { createStage } from '../../usd/stage/stage.ts';
import type { LoadRule, Stage } from '../../usd/stage/types.ts';
import { isInScope, shotName, type ShotResults, valuesOf } from './shots.ts';
import {
  composeStageMetadata,
  ratesOf,
  type SceneFields,
  STAGE_KEYS,
  stageMetadataOf,
} from './stage-metadata.ts';

/** A node, apart from its layers. */
export interface StackNode {
  readonly id: string;
  readonly name: string;
  readonly type: string;
  readonly bypassed: boolean;
  /** Without one, it is for every shot. */
  readonly scope?: NodeScope;
  /** Only those that have been set. */
  readonly parameters: Readonly<Record<string, SettingValue>>;
}

/**
 * A node's layers, strongest first. Only the `authored` one is edited, undone and journalled. The others are
 * worked out: `derived` by sub-engines, `generated` by a node that imports or whose type generates, and `muting`, which only the strongest
 * node in use has, from the solos and mutes of the whole stack.
 */
export const LAYER_ROLES = ['muting', 'derived', 'authored', 'generated'] as const;
export type LayerRole = (typeof LAYER_ROLES)[number];
type NodeLayers = Readonly<Record<LayerRole, Layer>>;

/** The smallest change to a document: an edit of a node's authored layer, or a new list of nodes. Immutable. */
export type Change =
  { readonly node: string; readonly edit: LayerEdit } | { readonly nodes: readonly StackNode[] };

export function layerKey(node: string, role: string): string {
  return `${node}-${role}`;
}

/** A stack over another numbers its nodes from the next thousand, since ids go into the names of properties. */
export function firstNumberBeside(id: string): number {
  return Math.floor(Number(id.replace('node', '')) / 1000) * 1000 + 1;
}

export function subLayer(assetPath: string): SubLayer {
  return { assetPath, offset: 0, scale: 1 };
}

const VARIABLES = 'expressionVariables';

/** What a root layer is to have above the scene. */
interface RootContents {
  layers(): Layer[];
  /** The node after which no other matters. */
  readonly upTo?: string;
}

/** The nodes over a scene, weakest first, and the layers that they compose from. There is always one node. */
export class NodeStack {
  /** Sublayers every node that applies, and then the scene. */
  readonly root: Layer;
  /** The scene's file is a model that a node converts, and the scene's layer holds only its metadata. */
  readonly isOverModel: boolean;
  /** As they were saved. They stand in for the work of a plugin that is missing. */
  savedResults: ShotResults | undefined;
  /** Those of deleted nodes stay, for undo. */
  readonly #layers = new Map<string, NodeLayers>();
  /** The layers that have been written to. The others are not linked, so that an empty layer costs a stage nothing. */
  readonly #written = new Set<Layer>();
  readonly #roots = new Map<Layer, RootContents>();
  readonly #partialStages = new Map<string, Stage>();
  readonly #loads: LoadRule[] = [];
  #nodes: readonly StackNode[];
  #activeId: string | undefined;
  #overrides: OverrideTable | undefined;
  #stageMetadata: SceneFields;
  #variables: Dictionary | undefined;

  constructor(
    readonly cache: LayerCache,
    readonly sceneFile: string,
    nodes: readonly StackNode[],
    { isOverModel = false } = {},
  ) {
    this.isOverModel = isOverModel;
    this.#nodes = nodes;
    this.#stageMetadata = stageMetadataOf(this.scene);
    this.#variables = this.#variablesWith(cache.variables);
    this.root = this.#addRoot('stack', {
      layers: () => {
        const { mutingLayer } = this;
        return [...(mutingLayer ? [mutingLayer] : []), ...this.#layersOfAll(this.#nodes)];
      },
    });
  }

  get nodes(): readonly StackNode[] {
    return this.#nodes;
  }

  /** The node that edits go to. */
  get active(): StackNode {
    return this.#nodes.find(({ id }) => id === this.#activeId) ?? this.#nodes[this.#nodes.length - 1];
  }

  get scene(): Layer {
    return this.cache.get(this.sceneFile) as Layer;
  }

  /** The scene's, with what the nodes in use have set on `/` over it. */
  get stageMetadata(): SceneFields {
    return this.#stageMetadata;
  }

  /** The stage's, with those that have been given over them. */
  get variables(): Dictionary {
    return this.#variables ?? new Map();
  }

  /** For each variable that is text, the values that it is known to take. */
  get variableValues(): Map<string, string[]> {
    const saved = this.#stageMetadata.get(VARIABLES) as Dictionary | undefined;
    return valuesOf(
      this.#nodes.flatMap(({ scope }) => scope ?? []),
      saved,
      this.variables,
    );
  }

  /** Whether a node's layers are on the stage. */
  applies({ bypassed, scope }: StackNode): boolean {
    return !bypassed && isInScope(scope, this.variables);
  }

  /** Gives variables values over the stage's own. That is no edit. If one does not fit its type, nothing changes. */
  setVariables(given: VariableTexts): void {
    this.#variables = this.#variablesWith(given);
    this.cache.variables = given;
    for (const root of this.#roots.keys()) setFields(root, new Map([[VARIABLES, this.#variables]]));
    this.#relink(0);
  }

  /** What was saved of a layer for the present shot, where that differs between shots. */
  savedResult(id: string, role: LayerRole): Layer | undefined {
    const cases = this.savedResults?.cases.get(layerKey(id, role)) ?? [];
    if (cases.length < 2) return undefined;
    const shot = shotName(this.savedResults?.variables ?? [], this.variables) ?? '';
    return (cases.find(({ shots }) => shots.includes(shot)) ?? cases[0]).layer;
  }

  /** Undefined when every node is bypassed. */
  get mutingLayer(): Layer | undefined {
    const strongest = this.#nodes.findLast(({ bypassed }) => !bypassed);
    return strongest && this.layersOf(strongest.id).muting;
  }

  /** Of all nodes that there are or have been. */
  get ids(): string[] {
    return [...new Set([...this.#layers.keys(), ...this.#nodes.map(({ id }) => id)])];
  }

  /** Those that have been asked for. */
  get partialStages(): Stage[] {
    return [...this.#partialStages.values()];
  }

  activate(id: string): void {
    this.#activeId = id;
  }

  layersOf(id: string): NodeLayers {
    let layers = this.#layers.get(id);
    if (!layers) {
      const [muting, derived, authored, generated] = LAYER_ROLES.map((role) =>
        this.#addLayer(layerKey(id, role)),
      );
      this.#layers.set(id, (layers = { muting, derived, authored, generated }));
      for (const layer of Object.values(layers)) {
        setFields(layer, ratesOf(this.#stageMetadata));
        this.#linkWhenWritten(id, layer);
      }
      authored.edits.subscribe(({ edit }) => {
        if (edit.kind === 'field' && edit.path === '/' && !STAGE_KEYS.includes(edit.key)) this.followScene();
      });
    }
    return layers;
  }

  ownerOf(layer: Layer): { node: StackNode; role: LayerRole } | undefined {
    for (const node of this.#nodes) {
      const role = LAYER_ROLES.find((each) => this.layersOf(node.id)[each] === layer);
      if (role) return { node, role };
    }
    return undefined;
  }

  /** Makes a change, and returns the one that takes it back. */
  apply(change: Change): Change {
    if ('nodes' in change) {
      const inverse = { nodes: this.#nodes };
      this.#nodes = change.nodes;
      const kept = change.nodes.findIndex(({ id, bypassed, scope }, place) => {
        const before = inverse.nodes.at(place);
        return id !== before?.id || bypassed !== before.bypassed || scope !== before.scope;
      });
      this.#relink(kept < 0 ? change.nodes.length : kept);
      this.followScene();
      return inverse;
    }
    const { node, edit } = change;
    // The layer takes a prim's spec over and goes on to change it.
    const own = edit.kind === 'prim' && edit.spec ? { ...edit, spec: copySpec(edit.spec) } : edit;
    return { node, edit: this.layersOf(node).authored.apply(own) };
  }

  /**
   * A node's incoming stage, or with `edited`, that with the node's own edits but not what is derived from them.
   * It shares the document's layers, composes only what is read, and is updated along with the document's stage.
   */
  stageAt(id: string, { edited = false } = {}): Stage {
    const layers = (): Layer[] => {
      const { authored, generated } = this.layersOf(id);
      const place = this.#nodes.findIndex((node) => node.id === id);
      const before = this.#nodes.slice(0, Math.max(place, 0));
      return [...(edited ? [authored, generated] : []), ...this.#layersOfAll(before)];
    };
    return this.#partialStage(`${id}-${edited ? 'edited' : 'incoming'}`, { layers, upTo: id });
  }

  /** The partial stage of the scene alone. */
  sceneStage(): Stage {
    return this.#partialStage('scene', { layers: () => [] });
  }

  /** The partial stage of all the nodes, without the muting layer. */
  stageBeforeMuting(): Stage {
    return this.#partialStage('before-muting', { layers: () => this.#layersOfAll(this.#nodes) });
  }

  /** What `setLoaded` has been given, in order. */
  get loadRules(): readonly LoadRule[] {
    return [...this.#loads];
  }

  /** Loads or unloads payloads in the partial stages, including those that are yet to be made. */
  setLoaded(path: string, loaded: boolean): void {
    this.#loads.push([path, loaded]);
    for (const stage of this.#partialStages.values()) stage.setLoaded(path, loaded);
  }

  /** For the partial stages, including those that are yet to be made. */
  setOverrides(table: OverrideTable | undefined): void {
    this.#overrides = table;
    for (const stage of this.#partialStages.values()) stage.setOverrides(table);
  }

  /** Puts one of a node's layers on the stages, as the first edit of it does. */
  link(id: string, layer: Layer): void {
    if (this.#written.has(layer)) return;
    this.#written.add(layer);
    this.#relink(this.#nodes.findIndex((node) => node.id === id));
  }

  /** Works the stage's metadata out again, as it must be after the scene's file has been read anew. */
  followScene(): void {
    const before = this.#stageMetadata;
    const inUse = this.#nodes.filter(({ bypassed }) => !bypassed).map(({ id }) => this.layersOf(id).authored);
    const after = (this.#stageMetadata = composeStageMetadata(this.scene, inUse));
    const keys = [...before.keys(), ...after.keys()].filter((key) => before.get(key) !== after.get(key));
    if (keys.length === 0) return;
    const others = keys.filter((key) => key !== VARIABLES);
    const changed: SceneFields = new Map(others.map((key) => [key, after.get(key)]));
    if (keys.includes(VARIABLES)) this.setVariables(this.cache.variables);
    for (const root of this.#roots.keys()) setFields(root, changed);
    for (const layers of this.#layers.values()) {
      for (const layer of Object.values(layers)) setFields(layer, ratesOf(after));
    }
  }

  dispose(): void {
    for (const stage of this.#partialStages.values()) stage.dispose();
  }

  #partialStage(key: string, contents: RootContents): Stage {
    let stage = this.#partialStages.get(key);
    if (!stage) {
      stage = createStage(this.#addRoot(key, contents), {
        layers: this.cache,
        lazy: true,
        overrides: this.#overrides,
      });
      this.#partialStages.set(key, stage);
      for (const [path, loaded] of this.#loads) stage.setLoaded(path, loaded);
      stage.update();
    }
    return stage;
  }

  #layersOfAll(nodes: readonly StackNode[]): Layer[] {
    return nodes.toReversed().flatMap((node) => {
      const { derived, authored, generated } = this.layersOf(node.id);
      return this.applies(node) ? [derived, authored, generated] : [];
    });
  }

  /** Beside the scene, so that a relative asset path means the same in both. */
  #addLayer(name: string): Layer {
    return this.cache.add(new Layer(`${uriIn(this.sceneFile)}#${name}`));
  }

  #addRoot(name: string, contents: RootContents): Layer {
    const root = this.#addLayer(name);
    this.#roots.set(root, contents);
    setFields(root, new Map(this.#stageMetadata).set(VARIABLES, this.#variables));
    this.#linkSubLayers(root);
    return root;
  }

  /** Those that are given are no part of the stage's metadata, which is saved. */
  #variablesWith(given: VariableTexts): Dictionary | undefined {
    return withVariables(this.#stageMetadata.get(VARIABLES) as Dictionary | undefined, given);
  }

  #linkWhenWritten(id: string, layer: Layer): void {
    layer.edits.subscribe(({ edit }) => {
      if (!(edit.kind === 'field' && STAGE_KEYS.includes(edit.key))) this.link(id, layer);
    });
  }

  /** After a change that has left the first `kept` nodes as they were. */
  #relink(kept: number): void {
    const unchanged = new Set(this.#nodes.slice(0, Math.max(kept, 0)).map(({ id }) => id));
    for (const [root, { upTo = '' }] of this.#roots) if (!unchanged.has(upTo)) this.#linkSubLayers(root);
  }

  /** New sublayers recompose the whole stage, so the same ones are not written again. */
  #linkSubLayers(root: Layer): void {
    const layers = (this.#roots.get(root)?.layers() ?? []).filter((layer) => this.#written.has(layer));
    const wanted = [...layers.map((layer) => layer.identifier), this.sceneFile];
    const present = field(root.root, 'subLayers')?.map(({ assetPath }) => assetPath);
    if (String(wanted) === String(present)) return;
    root.apply({ kind: 'field', path: '/', key: 'subLayers', value: wanted.map(subLayer) });
  }
}

function setFields(layer: Layer, fields: SceneFields): void {
  for (const [key, value] of fields) {
    if (layer.root.metadata.get(key) !== value) layer.apply({ kind: 'field', path: '/', key, value });
  }
}
