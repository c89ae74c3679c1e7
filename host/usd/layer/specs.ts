import { type Fields, type ListOp, NO_FIELDS } from './fields.ts';
import type { Spline } from './spline.ts';
import type { Block, Lazy, Value } from './values.ts';

export type Specifier = 'def' | 'over' | 'class';

/** `times` ascend, and `values` has one entry for each. */
export interface TimeSamples {
  readonly times: readonly number[];
  readonly values: readonly Lazy<Value | Block>[];
}

interface PropertyBase {
  readonly custom: boolean;
  readonly variability: 'varying' | 'uniform';
  readonly metadata: Fields;
  /** Where it stands in a text file. */
  readonly line?: number;
}

export interface AttributeSpec extends PropertyBase {
  readonly kind: 'attribute';
  /** As usda spells it: `color3f[]`. The values of a type that USD does not know are strings of usda. */
  readonly typeName: string;
  readonly default?: Lazy<Value | Block>;
  /** `= AnimationBlock`: weaker time samples and splines are passed over, but not weaker defaults. */
  readonly blocksAnimation?: boolean;
  readonly timeSamples?: Lazy<TimeSamples>;
  readonly spline?: Spline;
  /** Absolute paths, without variant selections. */
  readonly connections?: ListOp<string>;
}

export interface RelationshipSpec extends PropertyBase {
  readonly kind: 'relationship';
  /** Absolute paths, without variant selections. */
  readonly targets?: ListOp<string>;
  /** `rel name.default = </path>`, as it is written. It has no effect on a stage. */
  readonly defaultTarget?: string;
}

/** Immutable: an edit replaces the whole spec. */
export type PropertySpec = AttributeSpec | RelationshipSpec;

/**
 * What one layer says about one prim, one variant, or (as the layer's root) the layer itself. The maps are in
 * authored order, and absent while they are empty. Once a spec is in a layer, only `Layer.apply` changes it.
 */
export interface PrimSpec {
  specifier: Specifier;
  /** Empty when none is authored. */
  typeName: string;
  metadata: Fields;
  properties: Map<string, PropertySpec> | undefined;
  children: Map<string, PrimSpec> | undefined;
  /** By the set's name, then the variant's. */
  variantSets: Map<string, Map<string, PrimSpec>> | undefined;
  /** Where it stands in a text file. */
  line: number | undefined;
}

export function createPrimSpec(specifier: Specifier = 'over', typeName = ''): PrimSpec {
  return {
    specifier,
    typeName,
    metadata: NO_FIELDS,
    properties: undefined,
    children: undefined,
    variantSets: undefined,
    line: undefined,
  };
}
