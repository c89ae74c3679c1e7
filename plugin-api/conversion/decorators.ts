import type { Entry } from '../entries/registry.ts';
import type { Setting, SettingValue } from '../entries/settings.ts';
import type { Path } from '../paths.ts';
import type { DataRecord } from '../prims/data.ts';
import type { EditLayer } from '../stage/edit-layer.ts';

/** One node of a model that is being converted to USD. */
export interface Location {
  /** The path of its prim. */
  readonly path: Path;
  /** `group`, `polymesh`, `pointcloud`, `curves`, `material`, `camera`, `light`, or a studio's own. */
  readonly type: string;
  readonly attributes: DataRecord;
}

/** What a decorator has for one location. */
export interface DecoratorContext {
  readonly location: Location;
  /** Shared by all decorators, so each can read what the earlier ones wrote. */
  readonly editLayer: EditLayer;
  /** The values of its own `options`, by name. */
  readonly options: Readonly<Record<string, SettingValue>>;
}

/** A PrimDecorator: one step of converting a location to USD. */
export interface DecoratorEntry extends Entry {
  /**
   * `*` matches every location, and is no pattern. `postProcessor:TYPE` and `postProcessor:*` run in a second
   * traversal, after the first is complete.
   */
  readonly locationTypes: readonly string[];
  readonly options?: readonly Setting[];
  process(context: DecoratorContext): void;
}
