import type { Path } from '../prims/addresses.ts';
import type { SceneIndex } from '../scene/scene-index.ts';
import type { Entry } from './registry.ts';
import type { Setting, Settings } from './settings.ts';
import type { OwnViewport } from './viewports.ts';

/** Names of render delegates, as a list or as `"GL, Path"`. Whole names count, never parts of them. */
export type Renderers = string | readonly string[];

/** Filters run by category in this order. Flattening comes between `hierarchy` and `default`. */
export type FilterCategory = 'hierarchy' | 'default' | 'renderer' | 'highlight';

/** What a filter, a producer or a delegate is made for. Each viewport makes its own, with its own settings. */
export interface SceneContext {
  readonly viewport: OwnViewport;
  readonly settings: Settings;
  /** Tells the user about something that cannot be drawn, once for each message and prim. The host names the plugin. */
  warn(message: string, path?: string): void;
}

/** What a filter or a producer has for as long as it is in a viewport's graph. */
export interface GraphContext extends SceneContext {
  /** For ending timers and subscriptions when it leaves the graph. Those to a filter's input end by themselves. */
  onDispose(release: () => void): void;
}

/**
 * Makes a filter a passing way of looking at the scene. It gets an item in the View menu, shows a sign in the viewport
 * while it is on, and goes off when another scene is opened.
 */
export interface FilterToggle {
  /** The name of the boolean setting that switches it on. */
  readonly setting: string;
  /** Such as `I`. */
  readonly shortcut?: string;
  /**
   * The name of a text setting that gets the selected paths, with spaces between them, when the user switches it on.
   * With nothing selected, that is refused.
   */
  readonly selection?: string;
}

/** A step between the merged scene and a render delegate. */
export interface FilterEntry extends Entry {
  /** The default is `default`. */
  readonly category?: FilterCategory;
  /** The default is all of them. */
  readonly renderers?: Renderers;
  /** With this, the filter runs only for a delegate that `needs` one of these, such as `triangles`. */
  readonly provides?: readonly string[];
  /** A prim on the stage. The filter is off while that is hidden or gone. */
  readonly node?: Path;
  readonly settings?: readonly Setting[];
  readonly toggle?: FilterToggle;
  /**
   * It treats what lies beneath prims with the same `prototype` alike, or else changes their `prototype`. Without this
   * it gets no prim with a `prototype`, and so every instance is filtered and drawn by itself while it runs.
   */
  readonly keepsInstancing?: boolean;
  /**
   * It leaves every `xform` as it is. A drag then moves draws without asking it, wherever it hands a batch of notices on
   * as the same array. A filter that is made of `mapPrims` alone has no need of this.
   */
  readonly keepsTransforms?: boolean;
  /** It depends on no viewport, so those that give it the same input and settings share one. Its context has no `viewport`. */
  readonly shared?: boolean;
  /** It changes only prims of these types, and never the hierarchy. All others pass it by. */
  readonly primTypes?: readonly string[];
  /** Returns the filtered scene: the last of a chain of any length, or `input` itself to change nothing. */
  create(input: SceneIndex, context: GraphContext): SceneIndex;
}

/** A source of prims that have no stage behind them. They are merged with the stage's before any filter runs. */
export interface ProducerEntry extends Entry {
  /** Where its root goes. The default is `/`. Where both have a prim, the stage's data wins. */
  readonly prefix?: Path;
  /** The id of the one viewport that shows it. The default is all that use its `renderers`. */
  readonly viewport?: string;
  /** The default is all of them. */
  readonly renderers?: Renderers;
  /** A prim on the stage that acts as its parent: its prims move, hide, go and return with that one. */
  readonly node?: Path;
  readonly settings?: readonly Setting[];
  create(context: GraphContext): SceneIndex;
}
