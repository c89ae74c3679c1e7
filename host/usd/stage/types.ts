import type { Vec3 } from 'footlight/plugin-api';
import type { Observable } from 'rxjs';
import type { LayerCache } from '../composition/layer-cache.ts';
import type { FetchOptions, LoadProgress } from '../composition/layer-requests.ts';
import type { ArcType } from '../composition/node.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { FieldValue, LayerOffset } from '../layer/fields.ts';
import type { Layer } from '../layer/layer.ts';
import type { SpecPath } from '../layer/spec-path.ts';
import type { AttributeSpec, PrimSpec, PropertySpec, Specifier } from '../layer/specs.ts';
import type { Block, Value } from '../layer/values.ts';
import type { OverrideTable } from './overrides.ts';

/** Loads or unloads the payloads at and below a prim. */
export type LoadRule = readonly [path: string, loaded: boolean];

export interface StageOptions extends FetchOptions {
  /** Where layers come from. Stages that share a cache share their layers. */
  readonly layers: LayerCache;
  /** What a refusal to open names, if not the root layer. */
  readonly file?: string;
  /** Stronger than the root layer and all its sublayers. */
  readonly sessionLayer?: Layer;
  /** Only these prims, their ancestors and their descendants are on the stage. */
  readonly mask?: readonly string[];
  /** Which payloads to load at first. The default is `all`. */
  readonly load?: 'all' | 'none';
  /** Exceptions to `load`, as if `setLoaded` were called with each in turn. */
  readonly loadRules?: readonly LoadRule[];
  /** Composes a prim only when it is read, so the stage learns only then what layers and warnings it brings. */
  readonly lazy?: boolean;
  readonly overrides?: OverrideTable;
  /** The identifiers of the layers to leave out. */
  readonly muted?: Iterable<string>;
}

export type { ArcType, FetchOptions, LoadProgress };

/**
 * The scene that a root layer composes to. Reads are synchronous and never do I/O. The stage hears of every
 * edit to its layers, and of `setLoaded`, `setMuted` and `setMask`, but takes them in only at `update` or
 * `settle`: call one of them before reading again.
 */
export interface Stage {
  readonly rootLayer: Layer;
  readonly sessionLayer: Layer | undefined;
  readonly layers: LayerCache;
  /** The prim at `/`, whose metadata is the stage's: `upAxis`, `defaultPrim`, `startTimeCode`. */
  readonly root: StagePrim;
  /** The rate of the stage's time codes, which is 24 unless the root or session layer says otherwise. */
  readonly timeCodesPerSecond: number;
  readonly mask: readonly string[] | undefined;

  /** Also finds inactive prims, classes, bare overs and instance proxies. Inactive prims have no children. */
  prim(path: string): StagePrim | undefined;
  /** Where inherits, specializes and internal references bring the layer stack's opinions at `path`. */
  pathsUsing(path: string): readonly string[];
  /** The layer stack, and every layer that an arc or a value clip brings in. */
  usedLayers(): readonly Layer[];
  /** The faults that composition went past: missing assets and prims, cycles, malformed clips. */
  warnings(): readonly Diagnostic[];

  /**
   * Recomposes what the pending edits touch, and publishes and returns one batch of changes. An arc to a layer
   * that is not in the cache contributes nothing until `settle`.
   */
  update(): StageChanges;
  /** Runs `work`, during which `update` publishes nothing, and then publishes all that it changed as one batch. */
  inOneBatch<R>(work: () => R): R;
  /** False while there are pending edits, or layers to fetch. */
  readonly settled: boolean;
  /** As `update`, after fetching the layers that the edits need. */
  settle(options?: FetchOptions): Promise<StageChanges>;
  /** Each batch that is not empty, when the stage already reflects it. */
  readonly changes: Observable<StageChanges>;

  /** Loads or unloads the payloads at and below `path`. Loading also loads those of its ancestors. */
  setLoaded(path: string, loaded: boolean): void;
  setMuted(identifier: string, muted: boolean): void;
  isMuted(identifier: string): boolean;
  setMask(mask: readonly string[] | undefined): void;
  /**
   * Takes an empty table in place of the last, which must be empty by now. Its values can be read as soon as they are
   * set, and `update` publishes them. The stage must have taken in the edit that put the table's layer in its stack.
   */
  setOverrides(table: OverrideTable | undefined): void;

  /**
   * Where edits go so that they land in `layer`, which is in the layer stack. With `variant`, a spec path such
   * as `/Chair{look=red}`, edits at and below that prim go inside the variant.
   */
  editTarget(layer: Layer, variant?: SpecPath): EditTarget;
  /** The collection at a path such as `/World/Key.collection:lightLink`, as it is now. */
  collection(path: string): Collection;
  /**
   * The defined, active prims that a path expression matches, parents first, or undefined if it is malformed. Of
   * the instances that share a prototype, only one need be looked into. It is the same list until that differs.
   */
  matches(expression: string): readonly string[] | undefined;

  /** Stops listening to the layers. */
  dispose(): void;
}

export interface StageChanges {
  /**
   * Prims that came, went or were composed anew, each with all that is below it. None is below another, and
   * `/` stands for the whole stage. The order of their siblings may have changed too.
   */
  readonly resynced: readonly string[];
  /** By path, the changes to prims outside those subtrees. `/` has the changes to the stage's metadata. */
  readonly changed: ReadonlyMap<string, PrimChanges>;
  /**
   * In a drag that does nothing but translate the changed prims, how far this step has moved them in the world. Its
   * steps share one `changed`.
   */
  readonly dragStep?: Vec3;
}

export interface PrimChanges {
  /** The properties that came, went or changed in any way. */
  readonly properties: ReadonlySet<string>;
  /** Field names. `primOrder` means that the same children are in another order. */
  readonly metadata: ReadonlySet<string>;
}

/** A composed prim. It follows edits until it is resynced; after that, ask the stage for it again. */
export interface StagePrim {
  readonly path: string;
  readonly name: string;
  readonly parent: StagePrim | undefined;
  /** Empty when it has none. */
  readonly typeName: string;
  readonly specifier: Specifier;
  /** Empty when it has none. */
  readonly kind: string;
  readonly active: boolean;
  /** Neither it nor any ancestor is a bare `over`. */
  readonly defined: boolean;
  /** It or an ancestor is a `class`. */
  readonly abstract: boolean;
  readonly hasPayload: boolean;
  /** False at and below a payload that is not loaded. */
  readonly loaded: boolean;
  readonly isInstance: boolean;
  /** It is below an instance, where the stage's own layers cannot override it. */
  readonly isInstanceProxy: boolean;
  /** On an instance: a name, such as `__Prototype_1`, shared by the instances that have the same descendants. */
  readonly prototype: string | undefined;

  /** Whether its type is `schema` or derives from it: `isA('Gprim')`. */
  isA(schema: string): boolean;
  /** Its API schemas, those built into its type included: `MaterialBindingAPI`, `CollectionAPI:lightLink`. */
  appliedSchemas(): readonly string[];

  /** In order, with the inactive, abstract and undefined children, and an instance's proxies. */
  childNames(): readonly string[];
  children(): readonly StagePrim[];
  child(name: string): StagePrim | undefined;

  /** The properties that some layer has a spec for, in OpenUSD's order. */
  authoredPropertyNames(): readonly string[];
  /** With those that its schemas define. */
  propertyNames(): readonly string[];
  property(name: string): StageProperty | undefined;
  attribute(name: string): StageAttribute | undefined;
  relationship(name: string): StageRelationship | undefined;
  /** Short for `attribute(name)?.get(time)`, and cheaper. */
  get(name: string, time?: number): Value | undefined;

  /** The strongest opinion, but that dictionaries are merged and list edits combined into an explicit list. */
  metadata(key: string): FieldValue | undefined;
  /** The authored keys, without composition arcs. */
  metadataKeys(): readonly string[];
  variantSets(): readonly VariantSet[];
  /**
   * For a prim with no children that arcs bring in: objects that are the same, one by one, for all the prims that
   * have the same specs, and so the same default values. It lets a reader work those out once for many references.
   */
  primStackKey(): readonly object[] | undefined;
  /**
   * An object that it shares with the prims that have the same type, schemas and `authoredPropertyNames`, and so the
   * same fallbacks for all other properties. Undefined where clips may give those values.
   */
  fallbacksKey(): object | undefined;
  /**
   * A name that it shares with prims that have the same descendants: an instance's `prototype`, or one for a prim
   * that has them all from its arcs, with no overrides. The latter holds only until one of them changes.
   */
  descendantsKey(): string | undefined;
  /** The one spec that says all about an attribute, if it means the same in any layer and on any prim. */
  selfContainedProperty(name: string): AttributeSpec | undefined;
  /** Its specs, strongest first. */
  primStack(): readonly Opinion<PrimSpec>[];
}

export interface VariantSet {
  readonly name: string;
  readonly options: readonly string[];
  /** Undefined when nothing is selected. */
  readonly selection: string | undefined;
}

/** A property as it was composed when it was asked for. Ask the prim again after a change. */
interface PropertyBase {
  readonly name: string;
  /** `/World/Ball.radius`. */
  readonly path: string;
  readonly custom: boolean;
  readonly variability: 'varying' | 'uniform';
  /** Some layer has a spec for it, with or without a value. */
  readonly authored: boolean;
  /** As a prim's, with what its schema says (`allowedTokens`, `displayGroup`) as the weakest opinion. */
  metadata(key: string): FieldValue | undefined;
  /** The authored keys. */
  metadataKeys(): readonly string[];
  /** Its specs, strongest first. */
  propertyStack(): readonly Opinion<PropertySpec>[];
}

/** Times are the stage's time codes. No time means USD's default time, which ignores animation. */
export interface StageAttribute extends PropertyBase {
  readonly kind: 'attribute';
  /** As usda spells it: `color3f[]`. */
  readonly typeName: string;
  /** Some opinion gives it a value, and no stronger one blocks that. */
  readonly hasAuthoredValue: boolean;
  /** False when the value is certainly the same at every time. */
  readonly mightVary: boolean;
  /**
   * The value, interpolated linearly between samples, or else its schema's fallback. Arrays are the layer's
   * own, so that instances share them: never change one. Asset paths carry their `anchor`.
   */
  get(time?: number): Value | undefined;
  /** Ascending. Empty unless the value comes from time samples or clips. */
  sampleTimes(): readonly number[];
  /** Paths on the stage. */
  connections(): readonly string[];
  /** Where the value at `time` comes from, and which opinions lost. */
  explain(time?: number): ValueProvenance;
}

export interface StageRelationship extends PropertyBase {
  readonly kind: 'relationship';
  /** Paths on the stage. */
  targets(): readonly string[];
  /** The targets, with each one that is a relationship replaced by that relationship's own. */
  forwardedTargets(): readonly string[];
}

export type StageProperty = StageAttribute | StageRelationship;

/** A spec, and how it reaches the stage. Its `line`, if it has one, is a line of `layer`. */
export interface Opinion<Spec> {
  readonly spec: Spec;
  readonly layer: Layer;
  /** The path in `layer` of the prim spec, or of the one that holds the property spec. */
  readonly path: SpecPath;
  /** The last arc on the way to it. */
  readonly arc: ArcType;
  /** From the layer's time to the stage's. */
  readonly offset: LayerOffset;
}

export type ValueSource = 'default' | 'timeSamples' | 'spline' | 'clips';

export interface ValueOpinion extends Opinion<PropertySpec> {
  readonly source: ValueSource;
  /** What this opinion alone would give. */
  readonly value: Value | Block | undefined;
}

export interface ValueProvenance {
  /** The opinions that have a value or a block for that time, strongest first: the first one wins. */
  readonly opinions: readonly ValueOpinion[];
  /** The schema's value, which holds when there is no opinion, or at a time when the winner is a blocked default. */
  readonly fallback: Value | undefined;
}

export interface EditTarget {
  readonly layer: Layer;
  /** Where in the layer the opinions on the stage's prim at `path` go. */
  specPath(path: string): SpecPath;
  /** The layer's time for a time on the stage. */
  layerTime(time: number): number;
}

export interface Collection {
  /** Whether the prim or property at `path` is a member. */
  contains(path: string): boolean;
  /** True only if all the prims beneath `path` are members, or none. */
  isUniformBeneath(path: string): boolean;
  /** All its members lie at or beneath these paths. */
  readonly roots: readonly string[];
  /** The paths of the prims whose properties define it: its own, and those of the collections that it includes. */
  readonly definedBy: readonly string[];
}
