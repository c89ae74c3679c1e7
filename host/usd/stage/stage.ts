import { Subject, type Subscription } from 'rxjs';
import { Composer } from '../composition/composer.ts';
import type { LayerCache } from '../composition/layer-cache.ts';
import { innerTime } from '../composition/layer-offset.ts';
import type { LayerStack } from '../composition/layer-stack.ts';
import { LoadRules } from '../composition/load-rules.ts';
import { intoVariant } from '../composition/site-path.ts';
import { type Diagnostic, formatDiagnostic, InputError } from '../diagnostic.ts';
import type { Layer } from '../layer/layer.ts';
import type { SpecPath } from '../layer/spec-path.ts';
import { Batch } from './changes/batch.ts';
import { pendingEdit, Recomposition } from './changes/recomposition.ts';
import { composeCollection } from './collections/collection.ts';
import { Matches } from './collections/matches.ts';
import type { OverrideTable } from './overrides.ts';
import { Population } from './population.ts';
import type { ComposedPrim } from './prim.ts';
import type { Collection, EditTarget, FetchOptions, Stage, StageChanges, StageOptions } from './types.ts';
import type { ClipSet } from './values/clip-sets.ts';

const MOST_KEPT_MATCHES = 100;

/**
 * Composes a stage, once it has fetched every layer that it needs. Rejects when `signal` is aborted, and as soon
 * as the arcs multiply past a limit.
 */
export async function openStage(rootLayer: Layer, options: StageOptions): Promise<Stage> {
  options.layers.searchFor(rootLayer);
  await options.layers.follow(rootLayer);
  const stage = new LiveStage(rootLayer, options);
  try {
    await stage.open(options);
    // A sublayer may have brought pins.
    await options.layers.follow(rootLayer)?.then(() => stage.settle(options));
  } catch (error) {
    stage.dispose();
    throw error;
  }
  return stage;
}

/** Composes a stage from the layers that are in the cache. If it needs others, it is not `settled`. */
export function createStage(rootLayer: Layer, options: StageOptions): Stage {
  return new LiveStage(rootLayer, options);
}

class LiveStage implements Stage {
  readonly layers: LayerCache;
  readonly sessionLayer: Layer | undefined;
  mask: readonly string[] | undefined;
  readonly #loadRules: LoadRules;
  readonly #muted: Set<string>;
  readonly #isLazy: boolean;
  readonly changes = new Subject<StageChanges>();
  readonly #subscriptions = new Map<Layer | LayerCache | OverrideTable, Subscription>();
  readonly #matches = new Map<string, Matches>();
  #overrides: OverrideTable | undefined;
  #population: Population;
  #pending: ((pass: Recomposition) => void)[] = [];
  #batch = new Batch();
  #isHeld = false;
  #disposed = false;

  constructor(
    readonly rootLayer: Layer,
    { layers, sessionLayer, mask, load, loadRules = [], muted, lazy = false, overrides }: StageOptions,
  ) {
    this.layers = layers;
    this.sessionLayer = sessionLayer;
    this.mask = mask;
    this.#loadRules = new LoadRules(load !== 'none');
    for (const rule of loadRules) this.#loadRules.set(...rule);
    this.#muted = new Set(muted);
    this.#isLazy = lazy;
    this.#population = this.#populate();
    this.setOverrides(overrides);
    this.#subscriptions.set(
      layers,
      layers.changes.subscribe(() => this.#pending.push((pass) => pass.restart())),
    );
  }

  get root(): ComposedPrim {
    return this.#population.root;
  }

  get timeCodesPerSecond(): number {
    return this.#composer.rootStack.timeCodesPerSecond;
  }

  get settled(): boolean {
    return this.#pending.length === 0 && this.#composer.requests.size === 0;
  }

  prim(path: string): ComposedPrim | undefined {
    return this.#population.prim(path);
  }

  pathsUsing(path: string): readonly string[] {
    const paths = this.#population.dependencies.pathsAt(this.#composer.rootStack, path);
    return paths.filter((each) => each !== path);
  }

  usedLayers(): readonly Layer[] {
    const stacked = this.#usedStacks().flatMap(({ layers }) => layers);
    const clips = this.#clipSets().flatMap(({ manifest, clips }) => [manifest, ...clips]);
    return [...new Set([...stacked, ...clips].flatMap((holder) => holder?.layer ?? []))];
  }

  warnings(): readonly Diagnostic[] {
    const sources = [
      ...this.#usedStacks(),
      ...this.#population.dependencies.homes.keys(),
      ...this.#clipSets(),
    ];
    const all = [...sources.flatMap(({ warnings }) => warnings), ...this.#composer.warnings.values()];
    return [...new Map(all.map((warning) => [formatDiagnostic(warning), warning])).values()];
  }

  update(): StageChanges {
    this.#recompose();
    if (this.#isHeld) return new Batch().toChanges();
    const changes = this.#batch.toChanges();
    this.#batch = new Batch();
    if (changes.resynced.length > 0 || changes.changed.size > 0) this.changes.next(changes);
    return changes;
  }

  inOneBatch<R>(work: () => R): R {
    const wasHeld = this.#isHeld;
    this.#isHeld = true;
    try {
      return work();
    } finally {
      this.#isHeld = wasHeld;
      this.update();
    }
  }

  async open({ file = this.rootLayer.identifier, ...options }: StageOptions): Promise<void> {
    while (!this.#composer.overflow && this.#composer.requests.size > 0) {
      await this.#composer.requests.fetch(options);
      this.#recompose();
    }
    if (!this.#composer.overflow) return void (await this.settle(options));
    const { prim, limit } = this.#composer.overflow;
    throw new InputError({
      file,
      prim,
      message:
        `the scene is too large to compose at <${prim}>: ${limit}. ` +
        'Look for references that multiply from layer to layer, or open a part of it with a mask.',
    });
  }

  async settle(options: FetchOptions = {}): Promise<StageChanges> {
    try {
      for (this.#recompose(); this.#composer.requests.size > 0 && !this.#disposed; this.#recompose()) {
        await this.#composer.requests.fetch(options);
      }
    } catch (error) {
      // What has been recomposed so far can already be read, so the listeners must hear of it.
      if (this.changes.observed) this.update();
      throw error;
    }
    return this.update();
  }

  setLoaded(path: string, loaded: boolean): void {
    this.#pending.push((pass) => {
      this.#loadRules.set(path, loaded);
      pass.loadingChanged(path);
    });
  }

  setMuted(identifier: string, muted: boolean): void {
    if (muted === this.isMuted(identifier)) return;
    if (muted) this.#muted.add(identifier);
    else this.#muted.delete(identifier);
    this.#pending.push((pass) => pass.mutingChanged(identifier));
  }

  isMuted(identifier: string): boolean {
    return this.#muted.has(identifier);
  }

  setMask(mask: readonly string[] | undefined): void {
    this.mask = mask;
    this.#pending.push((pass) => pass.maskChanged(mask));
  }

  setOverrides(table: OverrideTable | undefined): void {
    if (this.#overrides) {
      this.#subscriptions.get(this.#overrides)?.unsubscribe();
      this.#subscriptions.delete(this.#overrides);
    }
    this.#population.setOverrides((this.#overrides = table));
    if (!table) return;
    const isRead = (): boolean => this.#composer.stacksWith(table.layer).includes(this.#composer.rootStack);
    const subscription = table.changes.subscribe(({ path, name, isFirst }) => {
      if (!isRead()) return;
      if (isFirst) this.#population.override(path);
      this.#batch.changeProperty(path, name);
    });
    subscription.add(
      table.blockChanges.subscribe(
        ({ block, dragStep }) => isRead() && this.#batch.changeInBulk(block.changed, dragStep),
      ),
    );
    this.#subscriptions.set(table, subscription);
  }

  editTarget(layer: Layer, variant: SpecPath = ''): EditTarget {
    const find = (): LayerStack['layers'][number] | undefined =>
      this.#composer.rootStack.layers.find((stacked) => stacked.layer === layer);
    return {
      layer,
      specPath: (path) => intoVariant(path, variant),
      layerTime(time) {
        const stacked = find();
        return stacked ? innerTime(stacked.offset, time) : time;
      },
    };
  }

  collection(path: string): Collection {
    return composeCollection(this, path);
  }

  matches(expression: string): readonly string[] | undefined {
    if (this.#matches.size >= MOST_KEPT_MATCHES) this.#matches.clear();
    const matches = this.#matches.get(expression) ?? new Matches(this, expression);
    this.#matches.set(expression, matches);
    return matches.paths();
  }

  dispose(): void {
    this.#disposed = true;
    for (const subscription of this.#subscriptions.values()) subscription.unsubscribe();
    this.#subscriptions.clear();
    this.changes.complete();
    this.#pending = [];
  }

  get #composer(): Composer {
    return this.#population.composer;
  }

  #populate(): Population {
    const composer = new Composer({
      cache: this.layers,
      rootLayer: this.rootLayer,
      sessionLayer: this.sessionLayer,
      loadRules: this.#loadRules,
      muted: this.#muted,
      onLayer: (layer) => this.#watch(layer),
    });
    const population = new Population(composer, this.#loadRules, this.mask, this.#isLazy);
    population.setOverrides(this.#overrides);
    population.discover(['/']);
    return population;
  }

  #watch(layer: Layer): void {
    if (this.#subscriptions.has(layer) || this.#disposed) return;
    const subscription = layer.edits.subscribe(({ edit, inverse }) => {
      const pending = pendingEdit(layer, edit, inverse);
      this.#pending.push((pass) => pass.layerEdited(pending));
    });
    this.#subscriptions.set(layer, subscription);
  }

  #recompose(): void {
    const arrived = this.#composer.requests.takeArrivals();
    if (!arrived && this.#pending.length === 0) return;
    const pass = new Recomposition(this.#population, this.#batch);
    for (const tell of this.#pending.splice(0)) tell(pass);
    if (arrived) pass.layersArrived();
    if (!pass.run()) {
      this.#population = this.#populate();
      this.#batch.resync('/');
    }
    for (const matches of this.#matches.values()) matches.stageChanged(this.#batch.toChanges());
  }

  #usedStacks(): LayerStack[] {
    const used = new Set([this.#composer.rootStack]);
    for (const { nodes } of this.#population.dependencies.homes.keys())
      for (const { stack } of nodes) used.add(stack);
    return [...used];
  }

  #clipSets(): ClipSet[] {
    return [...new Set([...this.#population.dependencies.withClips].flatMap(({ clipSets }) => clipSets))];
  }
}
