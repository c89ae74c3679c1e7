import type { StackedLayer } from '../composition/layer-stack.ts';
import { applyListOp } from '../composition/list-editing.ts';
import type { Node } from '../composition/node.ts';
import { offsetOnStage, pathOnStage, type PrimIndex, sitePath } from '../composition/prim-index.ts';
import type { FieldValue } from '../layer/fields.ts';
import type { AttributeSpec, PropertySpec } from '../layer/specs.ts';
import { BLOCK, force, type Value } from '../layer/values.ts';
import type { ComposedPrim } from './prim.ts';
import type {
  Opinion,
  StageAttribute,
  StageProperty,
  StageRelationship,
  ValueOpinion,
  ValueProvenance,
} from './types.ts';
import { authoredKeys, composeMetadata } from './values/metadata.ts';
import { fallbackOf, resolveValue, sampleTimesOf, valueFrom, valueSources } from './values/resolution.ts';

/** A spec, in a layer that a node of a prim's graph leads to. */
export interface NodeOpinion<Spec> {
  readonly node: Node;
  readonly stacked: StackedLayer;
  readonly spec: Spec;
}

export function describeOpinion<Spec>(index: PrimIndex, opinion: NodeOpinion<Spec>): Opinion<Spec> {
  const { node, stacked, spec } = opinion;
  return {
    spec,
    layer: stacked.layer,
    path: sitePath(index, node),
    arc: node.arc,
    offset: offsetOnStage(opinion),
  };
}

/** The schema decides whether a property is an attribute or a relationship, or else the strongest opinion does. */
export function composeProperty(prim: ComposedPrim, name: string): StageProperty | undefined {
  const builtIn = prim.definition.properties.get(name);
  let defining = builtIn;
  const opinions: NodeOpinion<PropertySpec>[] = [];
  for (const { node, stacked, spec: owner } of prim.index.opinions) {
    const spec = owner.properties?.get(name);
    defining ??= spec;
    if (spec && spec.kind === defining?.kind) opinions.push({ node, stacked, spec });
  }
  if (!defining) return undefined;
  if (defining.kind === 'relationship') return new Relationship(prim, name, opinions, builtIn);
  return new Attribute(prim, name, opinions, builtIn, defining.typeName);
}

abstract class Property {
  constructor(
    protected readonly prim: ComposedPrim,
    readonly name: string,
    protected readonly opinions: readonly NodeOpinion<PropertySpec>[],
    private readonly builtIn: PropertySpec | undefined,
  ) {}

  get path(): string {
    return `${this.prim.path}.${this.name}`;
  }

  get custom(): boolean {
    return !this.builtIn && this.opinions.some(({ spec }) => spec.custom);
  }

  /** Where it was first declared: an override cannot change it. */
  get variability(): PropertySpec['variability'] {
    return (this.builtIn ?? this.opinions[this.opinions.length - 1].spec).variability;
  }

  get authored(): boolean {
    return this.opinions.length > 0;
  }

  metadata(key: string): FieldValue | undefined {
    return composeMetadata(this.prim.index, this.opinions, key) ?? this.builtIn?.metadata.get(key);
  }

  metadataKeys(): readonly string[] {
    return authoredKeys(this.opinions);
  }

  propertyStack(): readonly Opinion<PropertySpec>[] {
    return this.opinions.map((opinion) => describeOpinion(this.prim.index, opinion));
  }

  /** Its targets or connections. One that lies outside what an arc brings in is dropped. */
  protected paths(): string[] {
    return this.opinions.reduceRight<string[]>((paths, { node, spec }) => {
      const edit = spec.kind === 'attribute' ? spec.connections : spec.targets;
      return edit ? applyListOp(paths, edit, (path) => pathOnStage(this.prim.index, node, path)) : paths;
    }, []);
  }
}

class Attribute extends Property implements StageAttribute {
  readonly kind = 'attribute';

  constructor(
    prim: ComposedPrim,
    name: string,
    opinions: readonly NodeOpinion<PropertySpec>[],
    builtIn: PropertySpec | undefined,
    readonly typeName: AttributeSpec['typeName'],
  ) {
    super(prim, name, opinions, builtIn);
  }

  get hasAuthoredValue(): boolean {
    const [winner] = valueSources(this.prim, this.name, true, 1);
    return winner !== undefined && (winner.source !== 'default' || force(winner.spec.default) !== BLOCK);
  }

  get mightVary(): boolean {
    const [winner] = valueSources(this.prim, this.name, true, 1);
    return winner !== undefined && (winner.source === 'spline' || sampleTimesOf(winner).length > 1);
  }

  get(time?: number): Value | undefined {
    return resolveValue(this.prim, this.name, time);
  }

  sampleTimes(): readonly number[] {
    const [winner] = valueSources(this.prim, this.name, true, 1);
    return winner ? sampleTimesOf(winner) : [];
  }

  connections(): readonly string[] {
    return this.paths();
  }

  explain(time?: number): ValueProvenance {
    const { prim, name } = this;
    const opinions = valueSources(prim, name, time !== undefined).map((source): ValueOpinion => ({
      ...describeOpinion(prim.index, source),
      ...source.clips?.specAt(time ?? 0),
      source: source.source,
      value: valueFrom(prim, source, time ?? 0),
    }));
    return { opinions, fallback: fallbackOf(prim, name) };
  }
}

class Relationship extends Property implements StageRelationship {
  readonly kind = 'relationship';

  targets(): readonly string[] {
    return this.paths();
  }

  forwardedTargets(): readonly string[] {
    const found = new Set<string>();
    const visited = new Set([this.path]);
    const pending = this.paths().reverse();
    for (let target = pending.pop(); target; target = pending.pop()) {
      const [primPath, name] = target.split('.');
      const next = name ? this.prim.population.prim(primPath)?.relationship(name) : undefined;
      if (!next) found.add(target);
      else if (!visited.has(target)) pending.push(...next.targets().toReversed());
      visited.add(target);
    }
    return [...found];
  }
}
