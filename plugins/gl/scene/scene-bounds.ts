import { type Bounds, bounds, type Draw, drawBounds, type DrawChanges } from 'footlight/plugin-api';

/**
 * The box around all draws. It is exact, so that shadows do not depend on the frames that came before, and is
 * measured anew only when something at its edge changes.
 */
export class SceneBounds {
  /** By draw. Empty until the box is first asked for. */
  readonly #boxes = new Map<string, Bounds | undefined>();
  #all: Bounds | undefined;

  constructor(private readonly draws: ReadonlyMap<string, Draw>) {}

  get(): Bounds | undefined {
    if (!this.#all) for (const draw of this.draws.values()) this.#include(draw);
    return this.#all;
  }

  sync({ removed, changed }: DrawChanges): void {
    if (this.#boxes.size === 0) return;
    for (const id of removed) this.#exclude(id);
    for (const { draw } of changed) {
      this.#exclude(draw.id);
      if (this.#all) this.#include(draw);
    }
  }

  #include(draw: Draw): void {
    const box = this.#boxes.get(draw.id) ?? drawBounds(draw);
    this.#boxes.set(draw.id, box);
    this.#all = bounds.union(this.#all, box);
  }

  #exclude(id: string): void {
    const [box, all] = [this.#boxes.get(id), this.#all];
    this.#boxes.delete(id);
    if (box?.min.some((least, i) => least === all?.min[i] || box.max[i] === all?.max[i]))
      this.#all = undefined;
  }
}
