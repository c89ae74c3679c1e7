import { type DataInput, type Path, type Vec3, vec3 } from 'footlight/plugin-api';
import type { Subscription } from 'rxjs';
import type { DragState, TranslatedOp } from '../../../plugin-api/kernel/index.ts';
import { createEditLayer } from '../../usd/data/edit-layer.ts';
import { listedItems } from '../../usd/data/list-edits.ts';
import { attributeOfType, checkPropertyName, newDeclaration } from '../../usd/data/property-specs.ts';
import { toValue } from '../../usd/data/to-value.ts';
import type { ListOp } from '../../usd/layer/fields.ts';
import type { LayerEdit } from '../../usd/layer/layer.ts';
import type { AttributeSpec, PropertySpec } from '../../usd/layer/specs.ts';
import { force } from '../../usd/layer/values.ts';
import { type OverrideBlock, OverrideTable } from '../../usd/stage/overrides.ts';
import type { Stage, StageAttribute, StagePrim } from '../../usd/stage/types.ts';
import type { Change, NodeStack } from '../stack/node-stack.ts';
import { isAnimated } from '../views/stage-view.ts';
import { withKey } from './keys.ts';
import { MAKE_INTERACTIVE, needsDragMark, SUB_ENGINE_SCHEMA } from './refusals.ts';
import { Translation } from './translation.ts';

interface Surroundings {
  readonly stack: NodeStack;
  stage(): Stage;
  touched(): void;
}

/** One attribute's new value. `attribute` is undefined where the prim has none yet. */
interface Setting {
  readonly path: Path;
  readonly name: string;
  readonly typeName: string;
  readonly attribute: StageAttribute | undefined;
  readonly data: DataInput;
  readonly time: number;
}

/** As `UsdGeomXformable` declares it, also on a prim that has no type yet. */
const ORDER = { custom: false, variability: 'uniform' } as const;

/** A copy with its value worked out, which the drag cannot change any more. */
function settled(spec: PropertySpec): PropertySpec {
  return spec.kind === 'attribute' && spec.default ? { ...spec, default: force(spec.default) } : spec;
}

/**
 * The values that a drag sets in one node. The stages read them from a table, so a step edits no layer and composes
 * nothing, and they are written to the node's layer once, together.
 */
export class DragTable {
  readonly node: string;
  readonly #table: OverrideTable;
  readonly #stage: Stage;
  /**
   * The attributes that have been found to take an edit, which holds for the whole drag. One that was there before the
   * drag, with no keys, has the spec that only lacks its value.
   */
  readonly #admitted = new Map<Path, Map<string, AttributeSpec | undefined>>();
  /** The prims that are dragged for the first time. */
  readonly #unmarked = new Set<Path>();
  /** A step that reads the stage between its writes must find the sub-engines' results up to date. */
  readonly #hasDerived: boolean;
  readonly #memo = new Map<unknown, unknown>();
  #memoTime: number | undefined;
  #translation: Translation | undefined;
  /** Where the translation was last shown. */
  #offset: Vec3 = [0, 0, 0];
  #isEmpty = true;
  readonly #subscription: Subscription;

  constructor(private readonly around: Surroundings) {
    const { stack } = around;
    this.node = stack.active.id;
    this.#table = new OverrideTable(stack.layersOf(this.node).authored);
    this.#hasDerived = stack.nodes.some(({ id }) => stack.layersOf(id).derived.root.children);
    stack.link(this.node, this.#table.layer);
    around.touched();
    this.#stage = around.stage();
    for (const each of [this.#stage, stack]) each.setOverrides(this.#table);
    this.#subscription = this.#stage.changes.subscribe(({ resynced }) => {
      if (resynced.length > 0) this.#memo.clear();
    });
  }

  /** For the toolkit, while the stage is as it was before the drag. */
  stateAt(time: number): DragState | undefined {
    if (time !== this.#memoTime) this.#memo.clear();
    this.#memoTime = time;
    if (!this.#isEmpty || this.#hasDerived) return undefined;
    return { memo: this.#memo, translate: (ops, offset, write) => this.#translate(ops, offset, write) };
  }

  #translate(ops: readonly TranslatedOp[], offset: Vec3, write: () => void): void {
    if (this.#translation?.ops !== ops) {
      write();
      this.#translation = Translation.of(this.#table, ops);
    }
    if (!this.#translation) return;
    const step = vec3.subtract(offset, this.#offset);
    this.#translation.moveTo((this.#offset = offset));
    this.#table.put(this.#translation.block, step);
    this.#isEmpty = false;
  }

  has(path: Path, name: string): boolean {
    return this.#admitted.get(path)?.has(name) ?? false;
  }

  /**
   * For a property whose edit is not refused. It must go to the layer instead if an arc takes it to other prims, or if
   * the prim has sub-engines, whose results decide whether it shows.
   */
  admit(prim: StagePrim, name: string): boolean {
    const { path } = prim;
    checkPropertyName(name);
    const schemas = listedItems(prim.metadata('apiSchemas') as ListOp<string> | undefined);
    if (schemas.some((schema) => schema.startsWith(SUB_ENGINE_SCHEMA))) return false;
    if (prim.relationship(name) || this.around.stage().pathsUsing(path).length > 0) return false;
    this.#admitted.set(path, (this.#admitted.get(path) ?? new Map<string, undefined>()).set(name, undefined));
    if (needsDragMark(prim, name)) this.#unmarked.add(path);
    return true;
  }

  set({ path, name, typeName, attribute, data, time }: Setting): void {
    const tabled = this.#table.get(path, name);
    const own = tabled ?? this.#table.layer.prim(path)?.properties?.get(name);
    const declared = attributeOfType(own, typeName, attribute ?? newDeclaration(name));
    const value = toValue(data, typeName, `${path}.${name}`);
    if (attribute && isAnimated(attribute))
      return this.#put(path, name, withKey(declared, attribute, time, value));
    const spec = { ...declared, ...(name === 'xformOpOrder' && ORDER), default: value };
    if (attribute && !tabled) this.#admitted.get(path)?.set(name, spec);
    this.#put(path, name, spec);
  }

  /** As `set`, with no look at the stage, if an earlier step has shown how. Says whether it could. */
  setAgain(path: Path, name: string, data: DataInput): boolean {
    const spec = this.#admitted.get(path)?.get(name);
    if (spec) this.#put(path, name, { ...spec, default: toValue(data, spec.typeName, `${path}.${name}`) });
    return spec !== undefined;
  }

  #put(path: Path, name: string, spec: AttributeSpec): void {
    this.#table.set(path, name, spec);
    this.#isEmpty = false;
    if (this.#hasDerived) this.around.touched();
  }

  /** Takes the values off the stages. What it returns puts them back, in place of any that it holds by then. */
  take(): () => void {
    const [wasEmpty, translation, offset] = [this.#isEmpty, this.#translation, this.#offset];
    const block = this.#empty();
    return () => {
      this.#empty();
      this.#translation = translation;
      // A later step may have changed the translation's specs, which the block may share.
      translation?.moveTo((this.#offset = offset));
      this.#table.put(block);
      this.#isEmpty = wasEmpty;
    };
  }

  #empty(): OverrideBlock {
    this.around.touched();
    this.#isEmpty = true;
    return this.#table.take();
  }

  /** Moves the values to the node's layer. Nothing reads the stage meanwhile, so it takes them in as one block. */
  author(record: (change: Change) => void): void {
    const apply = (edit: LayerEdit): void => record({ node: this.node, edit });
    const layer = createEditLayer(this.#table.layer, { apply });
    for (const { path, properties } of this.#empty().rows) {
      const prim = layer.overridePrim(path);
      for (const [name, spec] of properties) apply({ kind: 'property', path, name, spec: settled(spec) });
      const isMoved = [...properties.keys()].some((name) => name.startsWith('xformOp'));
      if (isMoved && this.#unmarked.has(path)) prim.setMetadata(MAKE_INTERACTIVE, true);
    }
  }

  dispose(): void {
    this.#subscription.unsubscribe();
    this.#empty();
    for (const each of [this.#stage, this.around.stack]) each.setOverrides(undefined);
  }
}
