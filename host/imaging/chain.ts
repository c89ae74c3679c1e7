import type {
  Disposable,
  FilterEntry,
  OwnViewport,
  Path,
  ProducerEntry,
  SceneIndex,
  SettingValue,
  View,
  ViewportInfo,
} from 'footlight/plugin-api';
import { merge, type Observable, Subject, type Subscription } from 'rxjs';
import { asHost, tracker } from '../../plugin-api/kernel/index.ts';
import { type Registered, type Registry, SettingError, type SettingValues } from '../../registry/index.ts';
import { type Diagnostic, InputError } from '../usd/diagnostic.ts';
import { DrawReader } from './draws/draw-reader.ts';
import { EntrySettings } from './entry-settings.ts';
import type { MergedScene } from './graph/merge.ts';
import {
  type Build,
  buildFilter,
  buildOwn,
  buildProducer,
  type BuiltNode,
  type BuiltStep,
  type GraphNode,
  type HostFilter,
} from './graph/nodes.ts';
import { Sequence, type Supplier } from './graph/sequence.ts';
import type { Lease, SharedGraph, Step } from './graph/shared-graph.ts';
import { pluginWarning } from './plugin-warning.ts';
import { TrackedView } from './tracked-view.ts';

export interface ChainOptions {
  readonly viewport: ViewportInfo;
  /** Those of the viewport's render delegate. */
  readonly needs: readonly string[];
}

/** What all chains share. */
export interface ChainSources {
  readonly filters: Registry<FilterEntry>;
  readonly producers: Registry<ProducerEntry>;
  readonly stage: GraphNode;
  /** For the prims that entries name as their `node`. */
  readonly flatStage: SceneIndex;
  readonly graph: SharedGraph;
  warn(warning: Diagnostic): void;
}

const PICKING_NEEDS = ['skinning', 'triangles', 'tubes'];

const isShared = (step: Step): boolean =>
  step === 'flatten' || ('entry' in step && step.entry.shared === true);

/**
 * One viewport's graph: the stage and its producers, merged, then filters on either side of flattening. It shares
 * with other chains what depends on no viewport. It follows the registries, a microtask later, so that it is never
 * rebuilt in the middle of a plugin's call.
 */
export class Chain implements Disposable {
  readonly #view = new TrackedView();
  readonly #supplier: Supplier = {
    take: (step, input) => this.#take(step, input),
    isCurrent: (built, step, input) =>
      isShared(step)
        ? this.sources.graph.find(step, input, this.#settingsOf(step)) === built
        : !built.isStale,
    drawsOf: (scene) => this.sources.graph.drawsOf(scene),
  };
  readonly #main = new Sequence(this.#supplier);
  readonly #picking = new Sequence(this.#supplier);
  readonly #filterSettings: EntrySettings<FilterEntry>;
  readonly #producerSettings: EntrySettings<ProducerEntry>;
  readonly #rebuilds = new Subject<void>();
  readonly #cameraChanges = new Subject<void>();
  readonly #cameraSignal = {
    subscribe: (changed: () => void): Disposable => {
      const subscription = this.#cameraChanges.subscribe(changed);
      return { dispose: () => subscription.unsubscribe() };
    },
  };
  readonly #calls = { count: 0 };
  readonly #registryChanges: Subscription;
  readonly #stageChanges: Disposable;
  #merge: { readonly lease: Lease<MergedScene>; readonly node: GraphNode } | undefined;
  #producers = new Map<Registered<ProducerEntry>, BuiltNode>();
  /** For the `node` of each filter that has one, whether it was showing at the last update. */
  #switches = new Map<string, boolean>();
  #state: 'current' | 'due' | 'disposed' = 'current';
  #options: ChainOptions;
  /** They count from the next `update`. */
  hostFilters: readonly HostFilter[] = [];

  constructor(
    private readonly sources: ChainSources,
    options: ChainOptions,
    private readonly disposed: () => void,
  ) {
    const { filters, producers, flatStage, graph, warn } = sources;
    this.#options = options;
    this.#filterSettings = new EntrySettings(filters, warn);
    this.#producerSettings = new EntrySettings(producers, warn);
    this.#registryChanges = merge(filters.changes, producers.changes, graph.changes).subscribe(() =>
      this.#updateSoon(),
    );
    this.#stageChanges = flatStage.subscribe(() => {
      if ([...this.#switches].some(([node, wasOn]) => this.#isShowing(node) !== wasOn)) this.#updateSoon();
    });
    this.update();
  }

  /** What the render delegate gets. It is the same object for as long as the chain lasts. */
  get output(): SceneIndex {
    return this.#main.output;
  }

  /** As `output`, with triangles whether the delegate needs them or not. */
  get triangulated(): SceneIndex {
    return this.#picking.output;
  }

  /** A reader of what `output` draws. */
  readDraws(): DrawReader {
    return new DrawReader(() => this.#main.draws);
  }

  /** As `DrawStore` has them. A picture needs the draws anyway, which spares a search of the scene. */
  get cameras(): Path[] {
    this.#main.draws.catchUp();
    return this.#main.draws.cameras;
  }

  /** The same draws if `triangulated` only adds tubes to them, and otherwise those of that scene. */
  readPickedDraws(): DrawReader {
    const lacksOnlyTubes = (): boolean =>
      PICKING_NEEDS.every((need) => need === 'tubes' || this.#options.needs.includes(need));
    return new DrawReader(() => (lacksOnlyTubes() ? this.#main : this.#picking).draws);
  }

  /** Emits when the graph's nodes, or the entries that have settings, may have changed. */
  get rebuilds(): Observable<void> {
    return this.#rebuilds.asObservable();
  }

  get viewport(): ViewportInfo {
    return this.#options.viewport;
  }

  /** Whether one of its filters or producers is running. */
  get isInPlugin(): boolean {
    return this.#calls.count + this.sources.graph.calls.count > 0;
  }

  /** The viewport for an entry's context. What reads its `camera` runs again when that changes, as with a setting. */
  viewportForPlugin(): OwnViewport {
    const camera = (): string => {
      tracker?.signal(this.#cameraSignal);
      return this.viewport.camera;
    };
    const { id, renderer } = this.viewport;
    const info = {
      id,
      get camera() {
        return camera();
      },
      renderer,
    };
    // Not enumerable, so that copying or logging the rest does not follow every move of the camera.
    return Object.freeze(Object.defineProperty(info, 'view', { get: () => this.#view.get() }));
  }

  /** The scene indices that lead to `output`, each after its inputs. */
  get nodes(): GraphNode[] {
    return [...this.#mergeInputs, ...(this.#merge ? [this.#merge.node] : []), ...this.#main.nodes];
  }

  /** Another renderer makes everything anew. Another camera does so only for what has read it. */
  configure(options: ChainOptions): void {
    const { renderer, camera } = this.viewport;
    if (options.viewport.renderer !== renderer) this.#release();
    this.#options = options;
    if (options.viewport.camera !== camera) this.#cameraChanges.next();
    this.update();
  }

  /** The settings of every producer and filter that can run here and has some, in the order in which they run. */
  allSettings(): { readonly entry: FilterEntry | ProducerEntry; readonly values: SettingValues }[] {
    return [
      ...this.#producerEntries().map((each) => ({
        entry: each.entry,
        values: this.#producerSettings.of(each),
      })),
      ...this.sources.filters
        .entries({ renderer: this.viewport.renderer })
        .map((each) => ({ entry: each.entry, values: this.#filterSettings.of(each) })),
    ].filter(({ values }) => values.declared.length > 0);
  }

  /** This viewport's settings for the filter or producer of that name. */
  settings(name: string): SettingValues | undefined {
    const filter = this.sources.filters.get(name);
    const producer = this.sources.producers.get(name);
    return (filter && this.#filterSettings.of(filter)) ?? (producer && this.#producerSettings.of(producer));
  }

  /** Sets values by the name of a filter or producer, then of its setting. Throws an `InputError` for a wrong one. */
  applySettings(byEntry: Readonly<Record<string, Readonly<Record<string, SettingValue>>>>): void {
    for (const [entry, values] of Object.entries(byEntry)) {
      const settings = this.settings(entry);
      if (!settings) {
        const names = this.allSettings().map((each) => each.entry.name);
        throw new InputError({
          message: `there is no filter or producer "${entry}". These have settings: ${names.join(', ')}.`,
        });
      }
      try {
        for (const [name, value] of Object.entries(values)) settings.set(name, value);
      } catch (error) {
        throw error instanceof SettingError ? new InputError({ message: error.message }) : error;
      }
    }
    this.update();
  }

  /** Has what follows the view catch up, before a picture is drawn. */
  lookFrom(view: View | undefined): void {
    this.#view.set(view);
    if (this.#state === 'due') this.update();
  }

  /** Takes in now what would otherwise wait for a microtask. */
  update(): void {
    // Other chains may come to use what is built here, so it cannot belong to a plugin that happens to be calling.
    if (this.#state !== 'disposed') asHost(() => this.#update());
  }

  dispose(): void {
    this.#state = 'disposed';
    this.#registryChanges.unsubscribe();
    this.#stageChanges.dispose();
    this.#release();
    this.disposed();
  }

  get #mergeInputs(): GraphNode[] {
    return [this.sources.stage, ...this.#producers.values()];
  }

  #update(): void {
    this.#state = 'current';
    this.allSettings();
    const merged = this.#updateProducers();

    const placements = this.sources.filters.placements({ renderer: this.viewport.renderer });
    const nodes = placements.flatMap(({ registered }) => registered.entry.node ?? []);
    this.#switches = new Map(nodes.map((node) => [node, this.#isShowing(node)]));
    const on = placements.filter(
      ({ registered: { entry } }) => !entry.node || this.#switches.get(entry.node),
    );
    const meets = (needs: readonly string[], { provides }: FilterEntry): boolean =>
      provides?.some((each) => needs.includes(each)) ?? false;
    const running = on.filter(
      ({ registered: { entry } }) => !entry.provides || meets(this.#options.needs, entry),
    );
    const forPicking = on.filter(
      (each) => !running.includes(each) && meets(PICKING_NEEDS, each.registered.entry),
    );

    const steps: Step[] = running.map(({ registered }) => registered);
    steps.splice(running.filter(({ group }) => group === 'hierarchy').length, 0, 'flatten');
    for (const each of this.hostFilters) steps[each.place === 'first' ? 'unshift' : 'push'](each);
    this.#main.update(merged, steps);
    this.#picking.update(
      this.#main.nodes[steps.length - 1],
      forPicking.map(({ registered }) => registered),
    );
    this.#rebuilds.next();
  }

  #release(): void {
    this.#picking.dispose();
    this.#main.dispose();
    this.#merge?.lease.dispose();
    this.#merge = undefined;
    for (const node of this.#producers.values()) node.dispose();
    this.#producers.clear();
  }

  #updateSoon(): void {
    if (this.#state !== 'current') return;
    this.#state = 'due';
    queueMicrotask(() => this.#state === 'due' && this.update());
  }

  #producerEntries(): Registered<ProducerEntry>[] {
    const { id, renderer } = this.viewport;
    return this.sources.producers.entries({ renderer }).filter(({ entry }) => (entry.viewport ?? id) === id);
  }

  /** Returns the node that merges them with the stage. */
  #updateProducers(): GraphNode {
    const before = this.#producers;
    const nodeOf = (registered: Registered<ProducerEntry>): BuiltNode => {
      const existing = before.get(registered);
      if (existing && !existing.isStale) return existing;
      return buildProducer(
        registered,
        this.sources.flatStage,
        this.#build(registered, this.#producerSettings.of(registered)),
      );
    };
    this.#producers = new Map(this.#producerEntries().map((registered) => [registered, nodeOf(registered)]));
    const merged = this.#updateMerge();
    for (const [registered, node] of before) if (this.#producers.get(registered) !== node) node.dispose();
    return merged;
  }

  #updateMerge(): GraphNode {
    const inputs = (): GraphNode[] => this.#mergeInputs;
    const before = this.#merge;
    const lease = this.sources.graph.merge(
      inputs().map(({ scene }) => scene),
      before?.lease,
    );
    if (lease === before?.lease) return before.node;
    before?.lease.dispose();
    const node: GraphNode = {
      kind: 'merge',
      name: 'Merge',
      scene: lease.value.scene,
      get inputs() {
        return inputs();
      },
    };
    this.#merge = { lease, node };
    return node;
  }

  #settingsOf(step: Step): SettingValues | undefined {
    return step === 'flatten' || 'place' in step ? undefined : this.#filterSettings.of(step);
  }

  #take(step: Step, input: SceneIndex): Lease<BuiltStep> {
    if (step === 'flatten' || isShared(step))
      return this.sources.graph.step(step, input, this.#settingsOf(step));
    const value =
      'place' in step
        ? buildOwn('filter', step.name, step.create, input)
        : buildFilter(step, input, this.#build(step, this.#filterSettings.of(step)));
    return { value, dispose: () => value.dispose() };
  }

  #build({ plugin }: Registered<FilterEntry | ProducerEntry>, settings: SettingValues): Build {
    const context = Object.freeze({
      viewport: this.viewportForPlugin(),
      settings: settings.view,
      warn: (message: string, path?: string) => this.sources.warn(pluginWarning(plugin.name, message, path)),
    });
    return { context, calls: this.#calls, changed: () => this.#updateSoon() };
  }

  #isShowing(node: string): boolean {
    return this.sources.flatStage.getPrim(node)?.get('visibility') === true;
  }
}
