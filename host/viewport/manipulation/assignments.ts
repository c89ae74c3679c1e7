import type { ManipulatorEntry, Path, PrimView, StageView, Viewport } from 'footlight/plugin-api';
import { attempt } from '../../../plugin-api/kernel/index.ts';
import type { Registered } from '../../../registry/index.ts';
import type { ManipulatorInstance } from './instance.ts';

type Manipulator = Registered<ManipulatorEntry>;

/** Of a manipulator that is made for each prim, only the most recently selected ones get one. */
const MOST_PER_PRIM = 32;

/** Which manipulators work on which of the selected prims, in each viewport. */
export class Assignments {
  readonly #instances = new Map<string, ManipulatorInstance[]>();
  readonly #matches = new Map<Manipulator, PrimView[]>();

  constructor(
    private readonly stage: StageView,
    private readonly selected: () => readonly Path[],
    private readonly create: (
      manipulator: Manipulator,
      prims: PrimView[],
      viewport: Viewport,
    ) => ManipulatorInstance,
  ) {}

  matching(manipulator: Manipulator): PrimView[] {
    let prims = this.#matches.get(manipulator);
    if (!prims) {
      const onStage = this.selected().flatMap((path) => this.stage.prim(path) ?? []);
      prims = attempt(() => onStage.filter((prim) => prim.active && manipulator.entry.matches(prim))) ?? [];
      this.#matches.set(manipulator, prims);
    }
    return prims;
  }

  /** The selection or the stage has changed, so that other prims may match. */
  rematch(): void {
    this.#matches.clear();
  }

  /** Makes the instances that a viewport needs, keeps those that still serve, and disposes of the rest. */
  instancesIn(viewport: Viewport, active: readonly Manipulator[]): ManipulatorInstance[] {
    const before = this.#instances.get(viewport.id) ?? [];
    const instances = active.flatMap((manipulator) =>
      this.#shares(manipulator, viewport).map(
        (prims) =>
          before.find((each) => each.registered === manipulator && samePrims(each.prims, prims)) ??
          this.create(manipulator, prims, viewport),
      ),
    );
    this.#instances.set(viewport.id, instances);
    for (const instance of before) if (!instances.includes(instance)) instance.dispose();
    return instances;
  }

  all(): ManipulatorInstance[] {
    return [...this.#instances.values()].flat();
  }

  /** Disposes of one viewport's instances, or of all. */
  clear(viewportId?: string): void {
    for (const [id, instances] of [...this.#instances]) {
      if (viewportId !== undefined && id !== viewportId) continue;
      this.#instances.delete(id);
      for (const instance of instances) instance.dispose();
    }
  }

  /** The prims of each instance. Handles on the prim that is being looked through would lie in the eye. */
  #shares(manipulator: Manipulator, viewport: Viewport): PrimView[][] {
    const { perPrim, activeViewOnly } = manipulator.entry;
    const [all, { camera }] = [this.matching(manipulator), viewport];
    const prims = camera.startsWith('/') ? all.filter(({ path }) => path !== camera) : all;
    if (prims.length === 0 || (activeViewOnly && !viewport.isActive)) return [];
    return perPrim ? prims.slice(-MOST_PER_PRIM).map((prim) => [prim]) : [prims];
  }
}

function samePrims(a: readonly PrimView[], b: readonly PrimView[]): boolean {
  return a === b || (a.length === b.length && a.every((prim, i) => prim.path === b[i].path));
}
