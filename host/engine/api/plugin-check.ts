import { inject, Lifecycle, scoped } from 'tsyringe';
import { SceneDocument } from '../../editing/scene-document.ts';
import { Selection } from '../../editing/selection/selection.ts';
import { Timeline } from '../../editing/timeline.ts';
import { Imaging } from '../../imaging/imaging.ts';
import { LawObserver } from '../../imaging/inspection/law.ts';
import { describeStep, randomStep, seededRandom, type TrialStep } from '../plugin-check/trial-steps.ts';
import { chainFor, type SceneEntry, Trial, type TrialGround } from '../plugin-check/trial.ts';
import type { Registries } from '../registries.ts';
import { REGISTRIES } from '../tokens.ts';
import { PluginsApi } from './plugins.ts';

interface LawCheckOptions {
  readonly scene: string;
  readonly seed: number;
  /** How many steps each entry gets. */
  readonly edits: number;
}

export interface LawReport {
  readonly entry: string;
  /** How the law was broken, and the fewest steps that were found to show it. */
  readonly breach?: Breach<string>;
}

interface Breach<Step> {
  readonly violation: string;
  readonly steps: readonly Step[];
}

/** The scene is opened anew after this many, before random edits have left little of it. */
const STEPS_A_TRIAL = 25;

/** Tests a plugin that has no tests. It replaces whatever scene is open. */
@scoped(Lifecycle.ContainerScoped)
export class PluginCheckApi {
  readonly #ground: TrialGround;

  constructor(
    @inject(SceneDocument) document: SceneDocument,
    @inject(Selection) selection: Selection,
    @inject(Timeline) timeline: Timeline,
    @inject(Imaging) imaging: Imaging,
    @inject(REGISTRIES) private readonly registries: Registries,
    @inject(PluginsApi) private readonly plugins: PluginsApi,
  ) {
    this.#ground = { document, selection, timeline, imaging };
  }

  /** Drives each of the plugin's filters and producers with random edits. It stops when the plugin fails. */
  async law(plugin: string, options: LawCheckOptions): Promise<LawReport[]> {
    const reports: LawReport[] = [];
    for (const entry of this.#entriesOf(plugin)) {
      const found = await this.#search(entry, options);
      const shortest = found && (await this.#shrink(entry, options.scene, found));
      reports.push({
        entry: entry.name,
        breach: shortest && { ...shortest, steps: shortest.steps.map(describeStep) },
      });
    }
    return reports;
  }

  /** Unloads the plugin while its entries are at work, and says what is left of it. */
  async unload(plugin: string, scene: string): Promise<string[]> {
    const { document, imaging } = this.#ground;
    await document.open(scene);
    const watched = this.#entriesOf(plugin).map((entry) => {
      const chain = chainFor(imaging, entry);
      return { entry, chain, observer: new LawObserver(chain.output) };
    });
    await this.plugins.setPolicy(plugin, { enabled: false });
    const leftInScenes = watched.flatMap(({ entry, chain, observer }) => {
      chain.update();
      const without = chainFor(imaging, entry);
      const violation = observer.violation(without.output);
      for (const each of [observer, chain, without]) each.dispose();
      return violation ?? [];
    });
    const entries = Object.values(this.registries).flatMap((registry) => registry.list());
    const leftEntries = entries.filter((each) => each.plugin === plugin);
    return [...leftInScenes, ...leftEntries.map(({ registry, name }) => `${registry} still has "${name}"`)];
  }

  #entriesOf(plugin: string): SceneEntry[] {
    const { filters, producers } = this.registries;
    return [...producers.entries(), ...filters.entries()]
      .filter((registered) => registered.plugin.name === plugin)
      .map(({ entry }) => entry);
  }

  async #search(
    entry: SceneEntry,
    { scene, seed, edits }: LawCheckOptions,
  ): Promise<Breach<TrialStep> | undefined> {
    const random = seededRandom(seed);
    const { view } = this.#ground.document;
    function* steps(count: number): Generator<TrialStep> {
      for (let i = 0; i < count; i++) yield randomStep(random, view, entry.settings ?? []);
    }
    for (let left = edits; left > 0; left -= STEPS_A_TRIAL) {
      const breach = await this.#run(entry, scene, steps(Math.min(left, STEPS_A_TRIAL)));
      if (breach) return breach;
    }
    return undefined;
  }

  /** Leaves steps out for as long as the law is still broken without one. */
  async #shrink(entry: SceneEntry, scene: string, breach: Breach<TrialStep>): Promise<Breach<TrialStep>> {
    const { steps } = breach;
    // Most often the last step does it alone.
    const shorter = [steps.slice(-1), ...steps.map((_, i) => steps.toSpliced(i, 1))];
    for (const candidate of steps.length > 1 ? shorter : []) {
      const found = await this.#run(entry, scene, candidate);
      if (found) return this.#shrink(entry, scene, found);
    }
    return breach;
  }

  /** Takes steps on the scene as it is on the disk, up to the first that breaks the law. */
  async #run(
    entry: SceneEntry,
    scene: string,
    steps: Iterable<TrialStep>,
  ): Promise<Breach<TrialStep> | undefined> {
    const isLoaded = (): boolean =>
      [...this.registries.filters.entries(), ...this.registries.producers.entries()].some(
        (each) => each.entry === entry,
      );
    await this.#ground.document.open(scene);
    if (!isLoaded()) return undefined;
    const trial = new Trial(this.#ground, entry);
    try {
      const taken: TrialStep[] = [];
      let violation = trial.violation();
      for (const step of violation ? [] : steps) {
        taken.push(step);
        violation = await trial.take(step);
        if (violation || !isLoaded()) break;
      }
      return violation && isLoaded() ? { violation, steps: taken } : undefined;
    } finally {
      trial.dispose();
    }
  }
}
