import {
  type Data,
  isNumberArray,
  type Locator,
  type NumberArray,
  type Path,
  type PathSet,
} from 'footlight/plugin-api';
import { hostPathSet } from '../../../plugin-api/kernel/index.ts';
import { toData } from '../../usd/data/to-data.ts';
import type { Value } from '../../usd/layer/values.ts';
import type { Stage, StageAttribute, StagePrim, StageRelationship } from '../../usd/stage/types.ts';
import type { StageColors } from '../color/stage-colors.ts';
import type { ReadLog } from './read-log.ts';
import type { DefinitionsWithGraphs } from './shader-graphs.ts';

interface AdapterBase {
  /** Set where its data has paths, or else can differ between prims that have the same specs unknown to the reader. */
  readonly isParticular?: true;
  /** Set where it reads nothing but the prim's type and schemas, and the properties by which it is dirtied. */
  readonly isOfProperties?: true;
  /** The default is every prim. */
  appliesTo?(prim: StagePrim): boolean;
  /** Whether a change to one of the prim's own properties dirties its data, or which names beneath it. */
  dirtiedBy(property: string, prim: StagePrim): readonly string[] | boolean;
}

/** Makes the data at one top-level locator, all at once. What it returns must be frozen throughout. */
export interface WholeAdapter extends AdapterBase {
  read(prim: StagePrim, reader: Reader): Data | undefined;
}

/** Makes the data beneath one top-level locator, name by name. */
export interface NamedAdapter extends AdapterBase {
  names(prim: StagePrim): readonly string[];
  readNamed(prim: StagePrim, name: string, reader: Reader): Data | undefined;
}

export type Adapter = WholeAdapter | NamedAdapter;

/** How an adapter reads the stage for one locator, so that the locator is dirtied when what was read changes. */
export class Reader {
  /** True once it has read what may differ between prims that have the same specs: the time, paths or other prims. */
  isParticular = false;
  /** It reads at the frame's own time, whatever the shutter's: velocities lead on from there. */
  isHeld = false;

  constructor(
    readonly stage: Stage,
    readonly colors: StageColors,
    readonly definitions: DefinitionsWithGraphs,
    private readonly frame: number,
    readonly shutterOffset: number,
    private readonly log: ReadLog,
    private readonly path: Path,
    private readonly locator: Locator,
  ) {}

  private get now(): number {
    return this.isHeld ? this.frame : this.frame + this.shutterOffset;
  }

  /** The current time. Asking for it makes the locator an animated one. */
  time(): number {
    this.isParticular = true;
    this.log.readTime(this.path, this.locator);
    return this.now;
  }

  valueOf(attribute: StageAttribute | undefined): Value | undefined {
    // The offset of an arc shifts these.
    if (attribute?.typeName.startsWith('timecode')) this.isParticular = true;
    return attribute?.get(attribute.mightVary ? this.time() : this.now);
  }

  value(prim: StagePrim, name: string): Value | undefined {
    return this.valueOf(prim.attribute(name));
  }

  data(prim: StagePrim, name: string): Data | undefined {
    return toData(this.value(prim, name));
  }

  /** Undefined too where a file gives the attribute another type than its schema's. */
  numbers(prim: StagePrim, name: string): NumberArray | undefined {
    const data = this.data(prim, name);
    return isNumberArray(data) ? data : undefined;
  }

  token(prim: StagePrim, name: string): string | undefined {
    const value = this.value(prim, name);
    return typeof value === 'string' ? value : undefined;
  }

  /** One of the prim's own relationships. */
  relationship(prim: StagePrim, name: string): StageRelationship | undefined {
    const relationship = prim.relationship(name);
    if (relationship?.authored) this.isParticular = true;
    return relationship;
  }

  /** Another prim, whose properties the adapter goes on to read. */
  prim(path: Path): StagePrim | undefined {
    this.log.readProperties(path, this.path, this.locator);
    return this.presence(path);
  }

  /** Another prim, of which only its type or its being there matter. */
  presence(path: Path): StagePrim | undefined {
    this.isParticular = true;
    this.log.readPresence(path, this.path, this.locator);
    const prim = this.stage.prim(path);
    return prim?.active ? prim : undefined;
  }

  /** The collection at a path such as `/Key.collection:lightLink`. */
  collection(path: string): PathSet {
    const collection = this.stage.collection(path);
    for (const owner of collection.definedBy) this.prim(owner);
    return hostPathSet(path, (member) => collection.contains(member), collection);
  }
}

export const startsWith =
  (...prefixes: string[]) =>
  (property: string): boolean =>
    prefixes.some((prefix) => property.startsWith(prefix));

export const isOneOf =
  (names: readonly string[]) =>
  (property: string): boolean =>
    names.includes(property);
