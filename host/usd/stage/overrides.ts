import type { Vec3 } from 'footlight/plugin-api';
import { Subject } from 'rxjs';
import type { LayerStack } from '../composition/layer-stack.ts';
import type { PrimIndex } from '../composition/prim-index.ts';
import { Layer } from '../layer/layer.ts';
import { createPrimSpec, type PrimSpec, type PropertySpec } from '../layer/specs.ts';

interface Row {
  readonly path: string;
  readonly over: PrimSpec;
  readonly properties: Map<string, PropertySpec>;
}

/** All that a table has held. It goes back in as one change, whose `changed` is the same object each time. */
export interface OverrideBlock {
  readonly rows: readonly Row[];
  readonly changed: ReadonlyMap<string, { properties: ReadonlySet<string>; metadata: ReadonlySet<string> }>;
}

const NO_NAMES: ReadonlySet<string> = new Set();

/**
 * Properties that a stage reads as if one layer of its own stack held them. That layer is not edited, and nothing is
 * composed anew, so no arc carries them to another prim.
 */
export class OverrideTable {
  /** Each property that is set by itself. `isFirst` when its prim has had none before. */
  readonly changes = new Subject<{ path: string; name: string; isFirst: boolean }>();
  /** Each block that comes or goes, with the `dragStep` that it was put in with. */
  readonly blockChanges = new Subject<{ block: OverrideBlock; dragStep?: Vec3 }>();
  /** An `over` outlasts its properties, so that its prim's index stays as it is. */
  readonly #overs = new Map<string, PrimSpec>();
  /** While it holds that and nothing else. */
  #block: OverrideBlock | undefined;

  constructor(readonly layer: Layer) {}

  paths(): Iterable<string> {
    return this.#overs.keys();
  }

  get(path: string, name: string): PropertySpec | undefined {
    return this.#overs.get(path)?.properties?.get(name);
  }

  set(path: string, name: string, property: PropertySpec): void {
    for (const { over, properties } of this.#block?.rows ?? []) over.properties = new Map(properties);
    this.#block = undefined;
    const known = this.#overs.get(path);
    const over = known ?? createPrimSpec();
    if (!known) this.#overs.set(path, over);
    (over.properties ??= new Map()).set(name, property);
    Layer.countEdit();
    this.changes.next({ path, name, isFirst: !known });
  }

  /** Empties the table, and returns what it held. */
  take(): OverrideBlock {
    const block = this.#block ?? this.#gather();
    for (const { over } of block.rows) over.properties = undefined;
    this.#block = undefined;
    Layer.countEdit();
    this.blockChanges.next({ block });
    return block;
  }

  /** Fills the empty table again. `dragStep` is as `StageChanges` has it. */
  put(block: OverrideBlock, dragStep?: Vec3): void {
    for (const { over, properties } of block.rows) over.properties = properties;
    this.#block = block;
    Layer.countEdit();
    this.blockChanges.next({ block, dragStep });
  }

  #gather(): OverrideBlock {
    const rows: Row[] = [];
    this.#overs.forEach(
      (over, path) => over.properties && rows.push({ path, over, properties: over.properties }),
    );
    const changed = new Map(
      rows.map(({ path, properties }) => [
        path,
        { properties: new Set(properties.keys()), metadata: NO_NAMES },
      ]),
    );
    return { rows, changed };
  }

  /** The index with the table's opinion, if it has one, just above the layer's own. */
  addTo(index: PrimIndex, { layers }: LayerStack): PrimIndex {
    const spec = this.#overs.get(index.path);
    const place = spec ? layers.findIndex(({ layer }) => layer === this.layer) : -1;
    if (!spec || place < 0) return index;
    const { graph, opinions } = index;
    const stronger = opinions.filter(({ node, stacked }) => !node.parent && layers.indexOf(stacked) < place);
    const opinion = { node: graph.nodes[0], stacked: layers[place], spec };
    return { ...index, opinions: opinions.toSpliced(stronger.length, 0, opinion) };
  }

  removeFrom(index: PrimIndex): PrimIndex {
    const over = this.#overs.get(index.path);
    return { ...index, opinions: index.opinions.filter(({ spec }) => spec !== over) };
  }
}
