import { selectionAt, variantSetNames } from '../composition/arcs/variants.ts';
import { composeChildNames } from '../composition/child-names.ts';
import type { Composer } from '../composition/composer.ts';
import { composeListOps, reorder } from '../composition/list-editing.ts';
import type { PrimOpinion } from '../composition/node.ts';
import { childIndex, isInstance, type PrimIndex, rootIndex, sitePath } from '../composition/prim-index.ts';
import { field, type FieldValue } from '../layer/fields.ts';
import type { AttributeSpec, PrimSpec, Specifier } from '../layer/specs.ts';
import type { Value } from '../layer/values.ts';
import { type PrimDefinition, primDefinition } from '../schemas/schemas.ts';
import { type SortedPropertyNames, sortNames } from './dictionary-order.ts';
import type { OverrideTable } from './overrides.ts';
import { composeProperty, describeOpinion, selfContainedAttribute } from './property.ts';
import type {
  Opinion,
  StageAttribute,
  StagePrim,
  StageProperty,
  StageRelationship,
  VariantSet,
} from './types.ts';
import { type ClipSet, composeClipSets } from './values/clip-sets.ts';
import { authoredKeys, composeMetadata } from './values/metadata.ts';
import { resolveValue } from './values/resolution.ts';

const NO_NAMES: readonly string[] = [];
const NO_CHILDREN = new Map<string, ComposedPrim | undefined>();

/** What cannot change about a prim without a resync. */
const FIXED = ['typeName', 'specifier', 'active', 'hasPayload', 'loaded', 'prototype'] as const;

/** What a prim needs of the population that it belongs to. */
export interface PrimPopulation {
  readonly composer: Composer;
  readonly propertyNames: SortedPropertyNames;
  readonly mask: readonly string[] | undefined;
  readonly overrides: OverrideTable | undefined;
  readonly dependencies: { add(prim: ComposedPrim): void; remove(prim: ComposedPrim): void };
  prim(path: string): ComposedPrim | undefined;
  masked(path: string, names: string[]): string[];
  prototypeOf(index: PrimIndex, clipSets: readonly ClipSet[]): string;
  descendantsKeyOf(index: PrimIndex): string | undefined;
}

/** A prim on a stage. It composes its children when they are first asked for. */
export class ComposedPrim implements StagePrim {
  index: PrimIndex;
  readonly typeName: string;
  readonly specifier: Specifier;
  readonly active: boolean;
  readonly hasPayload: boolean;
  readonly loaded: boolean;
  readonly prototype: string | undefined;
  /** Its own, then its ancestors'. */
  readonly clipSets: readonly ClipSet[];
  /** Undefined until the children are asked for, and so is each child until it is. */
  knownChildren: Map<string, ComposedPrim | undefined> | undefined;
  /** Undefined until they are asked for, and again when `knownChildren` may be out of order. */
  #childNames: readonly string[] | undefined;
  #definition: PrimDefinition | undefined;

  constructor(
    readonly population: PrimPopulation,
    readonly parent: ComposedPrim | undefined,
    readonly name: string,
  ) {
    const { composer } = population;
    const index = parent ? childIndex(composer, parent.index, name) : rootIndex(composer.rootStack);
    const { opinions, path } = index;
    this.index = population.overrides?.addTo(index, composer.rootStack) ?? index;
    this.typeName = opinions.find(({ spec }) => spec.typeName)?.spec.typeName ?? '';
    this.specifier = parent ? composeSpecifier(index) : 'def';
    this.active = this.#strongest('active') ?? true;
    this.hasPayload = index.home === path && index.graph.hasPayload;
    this.loaded = (parent?.loaded ?? true) && (!this.hasPayload || composer.isLoaded(path));
    this.clipSets = composeClipSets(composer, index, parent?.clipSets);
    this.prototype =
      this.active && isInstance(index) ? population.prototypeOf(index, this.clipSets) : undefined;
  }

  get path(): string {
    return this.index.path;
  }

  get kind(): string {
    return this.#strongest('kind') ?? '';
  }

  get defined(): boolean {
    return this.specifier !== 'over' && (this.parent?.defined ?? true);
  }

  get abstract(): boolean {
    return this.specifier === 'class' || (this.parent?.abstract ?? false);
  }

  get isInstance(): boolean {
    return this.prototype !== undefined;
  }

  get isInstanceProxy(): boolean {
    return this.index.instances.length > (isInstance(this.index) ? 1 : 0);
  }

  get definition(): PrimDefinition {
    if (this.#definition) return this.#definition;
    const { opinions } = this.index;
    const applied =
      this.#strongest('apiSchemas') && composeListOps(opinions.map(({ spec }) => field(spec, 'apiSchemas')));
    return (this.#definition = primDefinition(this.typeName, applied));
  }

  isA(schema: string): boolean {
    return this.definition.types.includes(schema);
  }

  appliedSchemas(): readonly string[] {
    return this.definition.apiSchemas;
  }

  childNames(): readonly string[] {
    if (!this.#childNames) this.listChildren();
    return this.#childNames ?? NO_NAMES;
  }

  children(): ComposedPrim[] {
    return this.childNames().map((name) => this.knownChildren?.get(name) ?? this.#composeChild(name));
  }

  child(name: string): ComposedPrim | undefined {
    const children = this.knownChildren ?? this.listChildren();
    return children.get(name) ?? (children.has(name) ? this.#composeChild(name) : undefined);
  }

  /** Composes the names of the children anew, and keeps those that remain. */
  listChildren(): Map<string, ComposedPrim | undefined> {
    const names = this.active ? this.population.masked(this.path, composeChildNames(this.index)) : [];
    if (this.knownChildren && this.#childNames && areSame(names, this.#childNames)) return this.knownChildren;
    const children = names.length > 0 ? new Map<string, ComposedPrim | undefined>() : NO_CHILDREN;
    for (const name of names) children.set(name, this.knownChildren?.get(name));
    this.#childNames = names.length > 0 ? names : NO_NAMES;
    return (this.knownChildren = children);
  }

  /** Takes in children that have come or gone. Their order is composed when it is next asked for. */
  amendChildren(come: readonly string[], gone: readonly string[]): void {
    for (const name of come) this.knownChildren?.set(name, undefined);
    for (const name of gone) this.knownChildren?.delete(name);
    if (come.length + gone.length > 0) this.#childNames = undefined;
  }

  /** Whether this prim could take over the index of `other`, which is the same prim composed later. */
  resembles(other: ComposedPrim): boolean {
    return this.index.home === other.index.home && FIXED.every((key) => this[key] === other[key]);
  }

  authoredPropertyNames(): readonly string[] {
    return this.#ordered(this.population.propertyNames.of(this.index.opinions));
  }

  propertyNames(): readonly string[] {
    return this.#ordered(sortNames([...this.definition.properties.keys(), ...this.authoredPropertyNames()]));
  }

  property(name: string): StageProperty | undefined {
    return composeProperty(this, name);
  }

  attribute(name: string): StageAttribute | undefined {
    const property = this.property(name);
    return property?.kind === 'attribute' ? property : undefined;
  }

  relationship(name: string): StageRelationship | undefined {
    const property = this.property(name);
    return property?.kind === 'relationship' ? property : undefined;
  }

  get(name: string, time?: number): Value | undefined {
    return resolveValue(this, name, time);
  }

  metadata(key: string): FieldValue | undefined {
    return composeMetadata(this.index, this.#metadataOpinions(), key);
  }

  metadataKeys(): readonly string[] {
    return authoredKeys(this.#metadataOpinions());
  }

  variantSets(): readonly VariantSet[] {
    const { opinions, graph } = this.index;
    const variants = graph.nodes
      .filter(({ arc }) => arc === 'variant')
      .map((node) => sitePath(this.index, node));
    const nodes = [...new Set(opinions.map(({ node }) => node))];
    const names = nodes.flatMap((node) =>
      variantSetNames(opinions.filter((opinion) => opinion.node === node)),
    );
    return Array.from(new Set(names), (name) => ({
      name,
      options: sortNames(opinions.flatMap(({ spec }) => [...(spec.variantSets?.get(name)?.keys() ?? [])])),
      selection: variants.map((path) => selectionAt(path, name)).find(Boolean),
    }));
  }

  primStackKey(): readonly object[] | undefined {
    const { graph, opinions, hasClips } = this.index;
    if (graph.nodes.length === 1 || hasClips || opinions.some(({ spec }) => spec.children?.size))
      return undefined;
    const parts: object[] = [];
    for (const { stacked, spec } of opinions) parts.push(stacked, spec);
    return parts;
  }

  fallbacksKey(): object | undefined {
    const { opinions, hasClips } = this.index;
    return hasClips ? undefined : this.population.propertyNames.keyOf(opinions, this.definition);
  }

  descendantsKey(): string | undefined {
    return this.prototype ?? this.population.descendantsKeyOf(this.index);
  }

  selfContainedProperty(name: string): AttributeSpec | undefined {
    return selfContainedAttribute(this, name);
  }

  primStack(): readonly Opinion<PrimSpec>[] {
    return this.index.opinions.map((opinion) => describeOpinion(this.index, opinion));
  }

  #composeChild(name: string): ComposedPrim {
    const child = new ComposedPrim(this.population, this, name);
    this.knownChildren?.set(name, child);
    this.population.dependencies.add(child);
    return child;
  }

  /** Sublayers have no say in the metadata of a stage. */
  #metadataOpinions(): readonly PrimOpinion[] {
    const { opinions } = this.index;
    if (this.parent) return opinions;
    const { rootLayer, sessionLayer } = this.population.composer.rootStack;
    return opinions.filter(({ stacked }) => stacked.layer === rootLayer || stacked.layer === sessionLayer);
  }

  #strongest<Key extends 'active' | 'apiSchemas' | 'kind' | 'propertyOrder'>(
    key: Key,
  ): ReturnType<typeof field<Key>> {
    for (const { spec } of this.index.opinions) {
      if (spec.metadata.size > 0 && spec.metadata.has(key)) return field(spec, key);
    }
    return undefined;
  }

  #ordered(names: readonly string[]): readonly string[] {
    const order = this.#strongest('propertyOrder');
    return order ? reorder(names, order) : names;
  }
}

function areSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, i) => name === b[i]);
}

/** The strongest `def` or `class`, but that a prim does not become a class by inheriting from one. */
function composeSpecifier({ opinions, path, home }: PrimIndex): Specifier {
  let specifier: Specifier = 'over';
  for (const { node, spec } of opinions) {
    if (spec.specifier === 'over') continue;
    specifier = spec.specifier;
    if (specifier === 'def' || path !== home || !isDirectlyInherited(node)) break;
  }
  return specifier;
}

function isDirectlyInherited(node: PrimOpinion['node'] | undefined): boolean {
  return (
    node !== undefined && ((node.arc === 'inherit' && !node.ancestral) || isDirectlyInherited(node.parent))
  );
}
