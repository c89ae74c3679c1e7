import {
  createPrim,
  createSceneIndex,
  type Locator,
  type MaterialData,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type ShaderDefinitionEntry,
  type SceneIndex,
  topmostPaths,
} from 'footlight/plugin-api';
import type { Subscription } from 'rxjs';
import { primFromSource } from '../../../plugin-api/kernel/index.ts';
import { type Diagnostic, reportingBadInput } from '../../usd/diagnostic.ts';
import type { PrimChanges, Stage, StageChanges, StagePrim } from '../../usd/stage/types.ts';
import { renderingSpaceOf, renderSettingsOf } from '../color/rendering-space.ts';
import { type ColorSpace, LINEAR_REC709 } from '../color/spaces.ts';
import { isColorSpaceProperty, StageColors } from '../color/stage-colors.ts';
import { withDragStep } from '../graph/drag-steps.ts';
import { sealBatch } from '../graph/port.ts';
import { Reader } from './adapter.ts';
import { locatorsFedBy } from './adapters.ts';
import { readNetworkAt } from './material.ts';
import { isMove, Moves } from './moves.ts';
import { StageGlobals, StagePrimSource } from './prim-source.ts';
import { Prototypes, reachesDescendants } from './prototypes.ts';
import { LocatorSets, ReadLog } from './read-log.ts';
import { Reveal } from './reveal.ts';

/** A scene of no more prims than this is never shown in parts. */
const FIRST_PART = 2000;

/** A shorter list of children does not take the place of the long one that a traversal is going through. */
const MANY_SIBLINGS = 16;

const EMPTY_ROOT = createPrim('');

/** A change to one of these can alter anything about a prim, or the order of its children. */
const STRUCTURAL_METADATA = [
  'apiSchemas',
  'primOrder',
  'inactiveIds',
  'specifier',
  'typeName',
  'timeCodesPerSecond',
];

/** A stage's active prims at one time, as a scene index. Both the stage and the time can be switched. */
export class StageScene {
  /** While set, a large change to the stage is listed only in part, until `reveal` is called. */
  addsInParts = false;
  readonly #globals: StageGlobals;
  /** Filters ask about one prim several times in a row. */
  #last: { readonly composed: StagePrim; readonly prim: Prim } | undefined;
  /** A traversal asks for these in their order, and need not look each up by its path. */
  #siblings: readonly StagePrim[] = [];
  #nextSibling = 0;
  #subscription: Subscription | undefined;
  #reveal: Reveal | undefined;
  #renderSettings: Path | undefined;
  /** The last changes and their notices, if those were a step of a drag that dirtied nothing but its own prims. */
  #lastStep: { readonly changed: StageChanges['changed']; readonly notices: readonly Notice[] } | undefined;

  readonly #scene = createSceneIndex({
    getPrim: (path) => (this.#globals.stage || path !== '/' ? this.#find(path)?.prim : EMPTY_ROOT),
    getChildPrimPaths: (path) => {
      const children = this.#find(path)?.composed.children() ?? [];
      const listed = children.filter((child) => child.active && !this.#reveal?.holds(child.path));
      if (listed.length >= MANY_SIBLINGS) [this.#siblings, this.#nextSibling] = [listed, 0];
      return listed.map((child) => child.path);
    },
  });

  constructor(
    onBadInput: (error: Diagnostic) => void,
    private readonly warn: (warning: Diagnostic) => void = onBadInput,
  ) {
    this.#globals = new StageGlobals(new StageColors(LINEAR_REC709, warn), onBadInput);
  }

  /** The space that the scene's colours and textures are converted to. */
  get renderingSpace(): ColorSpace {
    return this.#globals.colors.renderingSpace;
  }

  /** Takes the rendering space from these settings. Without a path, it comes from the stage's own again. */
  useRenderSettings(path: Path | undefined): void {
    this.#renderSettings = path;
    if (this.#followRenderingSpace()) this.#notify([{ type: 'added', path: '/' }]);
  }

  /** Materials get the graphs of these in place of their nodes. */
  useDefinitions(definitions: readonly ShaderDefinitionEntry[]): void {
    const [before, now] = [this.#globals.definitions, definitions.filter(({ graph }) => graph)];
    if (now.length === before.size && now.every((each) => before.get(each.name) === each)) return;
    this.#globals.definitions = new Map(now.map((each) => [each.name, each]));
    if (this.stage) this.#notify([{ type: 'added', path: '/' }]);
  }

  /** A material as it would be with that output of one of its nodes as its surface. No notice tells of its changes. */
  materialAt(path: Path, output: string): MaterialData | undefined {
    const { stage, colors, definitions, time, onBadInput } = this.#globals;
    const material = stage?.prim(path);
    if (!stage || !material) return undefined;
    const reader = new Reader(stage, colors, definitions, time, 0, new ReadLog(), path, 'material');
    return reportingBadInput(() => readNetworkAt(material, output, reader), onBadInput) as
      MaterialData | undefined;
  }

  get scene(): SceneIndex {
    return this.#scene;
  }

  get stage(): Stage | undefined {
    return this.#globals.stage;
  }

  get time(): number {
    return this.#globals.time;
  }

  /** How much of the stage it lists, from 0 to 1. Undefined when that is all. */
  get revealed(): number | undefined {
    return this.#reveal?.share;
  }

  /** `inParts` lists only the first prims of a large stage, until `reveal` is called. */
  setStage(stage: Stage | undefined, { inParts = false } = {}): void {
    this.#reveal =
      stage && inParts
        ? new Reveal(
            stage,
            stage.root.children().map(({ path }) => path),
          )
        : undefined;
    this.#advance(FIRST_PART);
    this.#subscription?.unsubscribe();
    this.#subscription = stage?.changes.subscribe((changes) => {
      this.#globals.clearSharedData();
      if (this.addsInParts && !this.#reveal) {
        this.#reveal = new Reveal(stage, topmostPaths(changes.resynced));
        this.#advance(FIRST_PART);
      }
      const notices = this.#repeatedStep(changes) ?? this.#noticesOf(stage, changes);
      this.#notify(this.#followRenderingSpace() ? [{ type: 'added', path: '/' }] : notices);
    });
    this.#globals.stage = stage;
    this.#globals.log = new ReadLog();
    this.#globals.prototypes = new Prototypes();
    this.#renderSettings = undefined;
    this.#followRenderingSpace();
    this.#globals.clearSharedData();
    this.#notify([{ type: 'added', path: '/' }]);
  }

  /** Adds about that many of the prims that it has yet to list. */
  reveal(count = Infinity): void {
    if (!this.#reveal) return;
    const roots = this.#advance(count);
    const dirty = new LocatorSets();
    // A reference that was listed in part cannot stand for the others.
    for (const path of roots) this.#globals.prototypes.touch(path, dirty);
    this.#notify([...roots.map((path): Notice => ({ type: 'added', path })), ...this.#dirtied(dirty)]);
  }

  #advance(count: number): Path[] {
    const roots = this.#reveal?.advance(count) ?? [];
    if (this.#reveal?.isComplete) this.#reveal = undefined;
    return roots;
  }

  /** Dirties only what is animated, and of that only what has been read. */
  setTime(time: number): void {
    if (time === this.#globals.time) return;
    this.#globals.time = time;
    this.#notify(this.#dirtied(this.#globals.log.takeAnimated()));
  }

  /** Shows the stage a little before or after its time, for a sample of motion blur. */
  setShutterOffset(offset: number): void {
    if (offset === this.#globals.shutterOffset) return;
    this.#globals.shutterOffset = offset;
    this.#notify(this.#dirtied(this.#globals.log.takeAnimated()));
  }

  /** Says whether the space has changed, and with it every colour. */
  #followRenderingSpace(): boolean {
    const { stage } = this.#globals;
    const settings = this.#renderSettings ? stage?.prim(this.#renderSettings) : renderSettingsOf(stage);
    const space = reportingBadInput(() => renderingSpaceOf(settings), this.warn) ?? LINEAR_REC709;
    if (space === this.renderingSpace) return false;
    this.#globals.colors = new StageColors(space, this.warn);
    this.#globals.clearSharedData();
    return true;
  }

  #notify(notices: readonly Notice[]): void {
    this.#last = undefined;
    this.#siblings = [];
    this.#scene.notify(notices);
  }

  #find(path: Path): { readonly composed: StagePrim; readonly prim: Prim } | undefined {
    if (this.#last?.composed.path === path) return this.#last;
    const isNext = this.#siblings.at(this.#nextSibling)?.path === path;
    const composed = isNext ? this.#siblings[this.#nextSibling++] : this.#globals.stage?.prim(path);
    if (!composed?.active) return undefined;
    return (this.#last = {
      composed,
      prim: primFromSource(composed.typeName, new StagePrimSource(composed, this.#globals)),
    });
  }

  #repeatedStep({ changed, dragStep }: StageChanges): readonly Notice[] | undefined {
    const last = this.#lastStep;
    const isRepeated = dragStep && last?.changed === changed && !this.#globals.log.hasReadAny(changed);
    return isRepeated ? withDragStep(last.notices, dragStep) : undefined;
  }

  #noticesOf(stage: Stage, { resynced, changed, dragStep }: StageChanges): readonly Notice[] {
    const anew = [...resynced];
    const dirty = new LocatorSets();
    const moves = new Moves();
    for (const [path, changes] of changed) {
      const prim = stage.prim(path);
      if (prim?.active && isMove(changes)) moves.add(prim, changes);
      else if (isStructural(changes)) anew.push(path);
      else for (const locator of prim ? locatorsOf(prim, changes) : []) dirty.add(path, locator);
      this.#globals.log.takeChanged(path, dirty);
      this.#globals.prototypes.touch(path, dirty);
    }
    for (const path of anew) {
      this.#globals.log.takeResynced(path, dirty);
      this.#globals.prototypes.touch(path, dirty);
      if (stage.prim(parentPath(path))?.isA('Mesh')) dirty.add(parentPath(path), 'mesh/subsets');
    }
    const structural = anew.map((path): Notice => ({
      type: stage.prim(path)?.active && !this.#reveal?.holds(path) ? 'added' : 'removed',
      path,
    }));
    const moved = moves.takeNotices(dirty);
    const notices = sealBatch([...structural, ...moved, ...this.#dirtied(dirty)]);
    this.#lastStep = dragStep && notices.length === moved.length ? { changed, notices } : undefined;
    return withDragStep(notices, this.#lastStep && dragStep);
  }

  #dirtied(dirty: LocatorSets): Notice[] {
    return [...dirty]
      .filter(([path]) => this.#globals.stage?.prim(path)?.active)
      .map(([path, locators]) => ({ type: 'dirtied', path, locators: [...locators] }));
  }
}

function isStructural({ metadata, properties }: PrimChanges): boolean {
  return STRUCTURAL_METADATA.some((key) => metadata.has(key)) || [...properties].some(isColorSpaceProperty);
}

function locatorsOf(prim: StagePrim, { properties, metadata }: PrimChanges): Locator[] {
  return [
    ...[...metadata].map((key) => `metadata/${key}`),
    ...[...properties].flatMap((name) => locatorsFedBy(prim, name)),
    ...([...properties].some(reachesDescendants) && prim.descendantsKey() ? ['prototype'] : []),
  ];
}
