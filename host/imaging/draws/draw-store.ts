import {
  type Disposable,
  type DrawItem,
  findPrims,
  type Locator,
  type Notice,
  type Path,
  type Prim,
  type SceneIndex,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import { asHost, DrawFinder, MOVED } from '../../../plugin-api/kernel/index.ts';
import { dragStepOf } from '../graph/drag-steps.ts';
import { DraggedDraws } from './dragged-draws.ts';
import { InstanceGroups } from './instance-groups.ts';

/** Hears of each draw that comes, goes or changes. */
export interface DrawObserver {
  dirty(id: number, locators: readonly Locator[]): void;
  /** The whole scene has been read anew. */
  restart(): void;
}

/** A batch of notices, with its step if it was one of a drag. */
interface Heard {
  readonly batch: readonly Notice[];
  readonly step?: Vec3;
}

const EVERYTHING: readonly Notice[] = [{ type: 'added', path: '/' }];

/** The draws of one scene index, by id, for all who read them. It catches up when asked, at the cost of what changed. */
export class DrawStore implements Disposable {
  readonly items: (DrawItem | undefined)[] = [];
  readonly observers = new Set<DrawObserver>();
  readonly #finder: DrawFinder<DrawItem>;
  readonly #freeIds: number[] = [];
  readonly #subscription: Disposable;
  /** Undefined until it is first asked. */
  #pending: Heard[] | undefined;
  /** While there are some, the finder has yet to hear of their last steps. */
  #dragged: DraggedDraws | undefined;

  constructor(readonly scene: SceneIndex) {
    const newId = (): number => this.#freeIds.pop() ?? this.items.push(undefined) - 1;
    this.#finder = new DrawFinder<DrawItem>(
      scene,
      // Frozen, because different plugins get the same ones.
      (_, { path, prim, xform, instances, proxies }, before) =>
        Object.freeze({ id: before?.id ?? newId(), path, prim, xform, instances, proxies }),
      new InstanceGroups(scene, () => this.#finder),
    );
    this.#subscription = scene.subscribe(
      (batch) => void this.#pending?.push({ batch, step: dragStepOf(batch) }),
    );
  }

  get lights(): ReadonlyMap<Path, Prim> {
    return this.#finder.lights;
  }

  /** All of them, but that one stands for those in instances of its prototype. */
  get cameras(): Path[] {
    const roots = this.#finder.cameraRoots.subtree('/');
    return roots.flatMap(([root]) => findPrims(this.scene, (prim) => prim.type === 'Camera', root));
  }

  /** The visible point instancers that lie in no other. */
  get instancers(): Iterable<Path> {
    return this.#finder.instancers.keys();
  }

  catchUp(): void {
    const pending = this.#pending ?? [{ batch: EVERYTHING }];
    const last = pending.at(-1)?.batch;
    if (!last) return;
    this.#pending = [];
    const firstStep = pending.findLastIndex(({ batch, step }) => batch !== last || !step) + 1;
    if (firstStep > 0) this.#read(pending.slice(0, firstStep).map(({ batch }) => batch));
    const steps = pending.slice(firstStep).map(({ step }) => step as Vec3);
    if (steps.length === 0) return;
    if (this.#dragged?.batch === last) this.#drag(this.#dragged, steps.reduce(vec3.add));
    else this.#read([last], steps.reduce(vec3.add));
  }

  /** With `step`, there is one batch, of a drag. */
  #read(batches: readonly (readonly Notice[])[], step?: Vec3): void {
    const all = [this.#dragged?.batch ?? [], ...batches];
    const notices = all.filter((each, i) => each !== all[i - 1]).flat();
    const isAnew = notices.some(({ type, path }) => type === 'added' && path === '/');
    const { removed, changed } = asHost(() => this.#finder.sync(isAnew ? EVERYTHING : notices));
    const isOneDrag = step && !this.#dragged && removed.length === 0;
    this.#dragged = isOneDrag ? DraggedDraws.after(batches[0], step, changed, this.items) : undefined;
    for (const { id } of removed) {
      this.items[id] = undefined;
      this.#freeIds.push(id);
    }
    for (const { draw } of changed) this.items[draw.id] = draw;
    for (const observer of this.observers) {
      if (isAnew) {
        observer.restart();
        continue;
      }
      for (const { id } of removed) observer.dirty(id, []);
      for (const { draw, locators } of changed) observer.dirty(draw.id, locators);
    }
  }

  #drag(dragged: DraggedDraws, step: Vec3): void {
    const { lights } = this.#finder;
    for (const [path, before] of lights)
      if (dragged.paths.has(path)) lights.set(path, asHost(() => this.scene.getPrim(path)) ?? before);
    const draws = dragged.move(step, this.scene);
    for (const draw of draws) this.items[draw.id] = draw;
    for (const observer of this.observers) for (const { id } of draws) observer.dirty(id, MOVED);
  }

  dispose(): void {
    this.#subscription.dispose();
  }
}
