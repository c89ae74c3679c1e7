import type { Matrix4 } from '../math/geometry.ts';
import type { Locator, Path } from '../prims/addresses.ts';
import type { Primvar } from '../prims/prim-data.ts';
import type { Prim } from '../prims/prim.ts';
import type { NumberArray } from '../prims/values.ts';

/** The instances of one prim that are drawn together. */
export interface Instances {
  readonly count: number;
  /** Sixteen numbers for each: from the prim's space to the one from which the draw's `xform` leads to the world. */
  readonly xforms: NumberArray;
  /** The instancers that make them, outermost first, each with every instance's index in its arrays and primvars. */
  readonly instancers: readonly { readonly path: Path; readonly indices: NumberArray }[];
}

/** What tells apart instances that are prims in their own right, each beneath another prim with the same `prototype`. */
export interface Proxies {
  /** For a path in or around the draw's prim, such as its own or its material's, the one that an instance has. */
  pathIn(instance: number, path: Path): Path;
  /** The inherited primvars in which they differ from the draw's prim. These win over that prim's. */
  readonly primvars: Readonly<Record<string, Primvar>>;
  /** Each instance's element in those primvars. */
  readonly indices: NumberArray;
}

/** One visible piece of geometry in a `DrawTable`: a prim, once or as instances. */
export interface DrawItem {
  /** A small whole number that stays the same for as long as the draw lasts. Another may get it afterwards. */
  readonly id: number;
  readonly path: Path;
  readonly prim: Prim;
  /** To the world. With `instances`, each one's own matrix applies first, and this after it. */
  readonly xform: Matrix4;
  readonly instances?: Instances;
  /** Where no point instancer makes the `instances`. They look like the prim at `path`, which is not among them. */
  readonly proxies?: Proxies;
}

/** What has happened in a `DrawTable`. */
export interface DrawTableChanges {
  /** The ids of the draws that are gone. */
  readonly removed: readonly number[];
  /** With what is dirty in each: `''` for a new draw, and `xform` alone where it or its instances only moved. */
  readonly changed: readonly { readonly draw: DrawItem; readonly locators: readonly Locator[] }[];
  /** All the visible prims that have `light`, by path. */
  readonly lights: ReadonlyMap<Path, Prim>;
}

/** What a viewport's scene draws. The host keeps it, for picking too, and reads each prototype once. */
export interface DrawTable {
  /** The changes since the last call. At first, every draw is new. */
  sync(): DrawTableChanges;
}
