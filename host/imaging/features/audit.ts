import {
  createPrim,
  type Disposable,
  type DrawItem,
  isPrimPath,
  type MaterialData,
  materialNetwork,
  type Path,
  type Prim,
  type RenderDelegateEntry,
  type SceneIndex,
} from 'footlight/plugin-api';
import type { Diagnostic } from '../../usd/diagnostic.ts';
import type { Stage, StagePrim } from '../../usd/stage/types.ts';
import { ALL, isOfTransform } from '../../../plugin-api/kernel/index.ts';
import { dragStepOf } from '../graph/drag-steps.ts';
import type { Chain } from '../chain.ts';
import type { DrawReader } from '../draws/draw-reader.ts';
import { CAMERA_FEATURES } from './cameras.ts';
import type { Drawn, Feature } from './feature.ts';
import { GPRIM_FEATURES, INSTANCER_FEATURES } from './geometry.ts';
import { isShining, LIGHT_FEATURES } from './lights.ts';
import { MATERIAL_FEATURES } from './materials.ts';
import { FEATURES, ignores, sayIgnored } from './table.ts';

/** A prim that uses a feature which the renderer ignores. */
interface Use {
  readonly feature: Feature;
  readonly path: Path;
  readonly detail: string | true;
}

const MOST_PRIMS_NAMED = 5;
const NO_MATERIAL = createPrim('');
const isMovement = (locator: string): boolean =>
  isOfTransform(locator) || ['highlight', 'prototype'].includes(locator);
/** What reaches from one prim to others without dirtying them. */
const FAR_REACHING = /^attributes\/(colorSpace:name|\w+Visibility)$/;
const MOVING_PROPERTY =
  /^(xformOp:.*|points|positions|orientationsf?|scales|translations|rotations|blendShapeWeights)$/;

function moves(prim: StagePrim): boolean {
  const varies = (name: string): boolean | undefined =>
    MOVING_PROPERTY.test(name) && prim.attribute(name)?.mightVary;
  return prim.authoredPropertyNames().some((name) => /^(v|angularV)elocities$/.test(name) || varies(name));
}

/** It looks beneath only one of the prims that have the same descendants. */
function isAnyPrim(
  prim: StagePrim | undefined,
  test: (prim: StagePrim) => boolean,
  seen = new Set<string>(),
): boolean {
  if (!prim?.active) return false;
  if (test(prim)) return true;
  const key = prim.descendantsKey();
  if (key !== undefined && seen.has(key)) return false;
  if (key !== undefined) seen.add(key);
  return prim.children().some((child) => isAnyPrim(child, test, seen));
}

function materialsOf({ prim }: DrawItem): Path[] {
  const subsets = Object.values(prim.get('mesh/subsets') ?? {});
  return [prim.get('materialBinding'), ...subsets.map((each) => each.materialBinding)].flatMap(
    (path) => path ?? [],
  );
}

/** Follows one filtered scene, and finds what it uses that one renderer ignores. A change costs what it touches. */
export class FeatureAudit implements Disposable {
  readonly #reader: DrawReader;
  private readonly scene: SceneIndex;
  readonly #subscription: Disposable;
  /** All the locators that have been dirty since the last look. */
  readonly #dirty = new Set<string>(['']);
  /** By the id of a draw. Each holds only the draws that have any. */
  readonly #drawUses = new Map<number, Use[]>();
  readonly #bindings = new Map<number, Path[]>();
  /** How many draws have each material. */
  readonly #bound = new Map<Path, number>();
  #materialUses = new WeakMap<MaterialData, Use[]>();
  #sceneUses: Use[] = [];
  #isAnythingMoving: boolean | undefined;

  constructor(
    readonly renderer: RenderDelegateEntry,
    chain: Chain,
    private readonly stage: () => Stage | undefined,
  ) {
    this.scene = chain.output;
    this.#reader = chain.readDraws();
    this.#subscription = this.scene.subscribe((notices) => {
      if (dragStepOf(notices)) return;
      for (const notice of notices)
        for (const locator of notice.type === 'dirtied' ? notice.locators : ['']) this.#dirty.add(locator);
    });
  }

  /** One for each feature, in the table's order. */
  warnings(camera: Path | undefined, isFinal: boolean): Diagnostic[] {
    // Searching the stage for what moves is too slow for every frame of a viewport.
    if (isFinal) this.#isAnythingMoving = undefined;
    this.#catchUp();
    const uses = [...this.#sceneUses, ...this.#cameraUses(camera)];
    return FEATURES.flatMap((feature) => {
      const own = uses.filter((use) => use.feature === feature);
      return own.length > 0 ? this.#warningOf(feature, own) : [];
    });
  }

  dispose(): void {
    this.#subscription.dispose();
    this.#reader.dispose();
  }

  #catchUp(): void {
    const { removed, changed, lights } = this.#reader.sync();
    const locators = [...this.#dirty];
    this.#dirty.clear();
    // Selecting an instance makes other draws of the same prims.
    const isRegrouped = removed.length > 0 || changed.some((each) => each.locators === ALL);
    if (!isRegrouped && locators.every(isMovement)) return;

    for (const id of removed) this.#readDraw(id, undefined);
    for (const { draw, locators: dirty } of changed)
      if (!dirty.every(isMovement)) this.#readDraw(draw.id, draw);
    if (locators.some((locator) => FAR_REACHING.test(locator))) {
      this.#materialUses = new WeakMap();
      this.#reader.items.forEach((draw, id) => this.#readDraw(id, draw));
    }
    if (locators.includes('')) this.#isAnythingMoving = undefined;
    this.#sceneUses = [
      ...[...this.#drawUses.values()].flat(),
      ...[...lights].flatMap(([path, prim]) =>
        isShining(prim) ? this.#usesOf(LIGHT_FEATURES, this.#drawn(path, prim)) : [],
      ),
      ...[...this.#bound.keys()].flatMap((path) => this.#usesOfMaterial(path)),
      ...[...this.#reader.instancers].flatMap((path) => this.#usesOfInstancer(path)),
    ];
  }

  #readDraw(id: number, draw: DrawItem | undefined): void {
    const materials = draw ? materialsOf(draw) : [];
    const uses = draw ? this.#usesOfDraw(draw) : [];
    for (const path of materials) this.#countBinding(path, 1);
    for (const path of this.#bindings.get(id) ?? []) this.#countBinding(path, -1);
    if (materials.length > 0) this.#bindings.set(id, materials);
    else this.#bindings.delete(id);
    if (uses.length > 0) this.#drawUses.set(id, uses);
    else this.#drawUses.delete(id);
  }

  #countBinding(material: Path, change: number): void {
    const count = (this.#bound.get(material) ?? 0) + change;
    if (count > 0) this.#bound.set(material, count);
    else this.#bound.delete(material);
  }

  /** Instances are looked at only where their prototype has something to tell of. */
  #usesOfDraw({ path, prim, instances, proxies }: DrawItem): Use[] {
    const uses = this.#usesOf(GPRIM_FEATURES, this.#drawn(path, prim));
    if (!proxies) return uses;
    return uses.flatMap((use) =>
      Array.from({ length: instances?.count ?? 0 }, (_, i) => ({ ...use, path: proxies.pathIn(i, path) })),
    );
  }

  #usesOfInstancer(path: Path): Use[] {
    const prim = this.scene.getPrim(path);
    return prim ? this.#usesOf(INSTANCER_FEATURES, this.#drawn(path, prim)) : [];
  }

  #usesOfMaterial(path: Path): Use[] {
    const prim = this.scene.getPrim(path) ?? NO_MATERIAL;
    const network = materialNetwork(
      prim.get('material') ?? { nodes: {} },
      this.renderer.renderContexts ?? [],
    );
    const known = this.#materialUses.get(network);
    const uses =
      known ?? this.#usesOf(MATERIAL_FEATURES, { ...this.#drawn(path, prim), network, stage: this.stage() });
    this.#materialUses.set(network, uses);
    // Several materials may share one network.
    return uses.map((use) => ({ ...use, path }));
  }

  #cameraUses(cameraPath: Path | undefined): Use[] {
    const ofType = (path: unknown, type: string): Drawn | undefined => {
      const prim = typeof path === 'string' && isPrimPath(path) ? this.scene.getPrim(path) : undefined;
      return prim?.type === type ? this.#drawn(String(path), prim) : undefined;
    };
    const camera = ofType(cameraPath, 'Camera');
    const settings = ofType(
      this.scene.getPrim('/')?.get('metadata/renderSettingsPrimPath'),
      'RenderSettings',
    );
    const hasPrim = (test: (prim: StagePrim) => boolean): boolean => isAnyPrim(this.stage()?.root, test);
    const isAnythingMoving = (): boolean => (this.#isAnythingMoving ??= hasPrim(moves));
    return camera
      ? this.#usesOf(CAMERA_FEATURES, { ...camera, settings: settings?.prim, isAnythingMoving })
      : [];
  }

  #drawn(path: Path, prim: Prim): Drawn {
    return { path, prim, scene: this.scene, source: this.stage()?.prim(path) };
  }

  #usesOf<Subject extends Drawn>(features: readonly Feature<Subject>[], subject: Subject): Use[] {
    const uses: Use[] = [];
    for (const feature of features) {
      const detail = ignores(this.renderer, feature) && feature.isUsed(subject);
      if (detail) uses.push({ feature, path: subject.path, detail });
    }
    return uses;
  }

  #warningOf(feature: Feature, uses: readonly Use[]): Diagnostic {
    const details = new Map(uses.map(({ path, detail }) => [path, detail]));
    const paths = [...details.keys()].sort();
    const named = paths.slice(0, MOST_PRIMS_NAMED).map((path) => {
      const detail = details.get(path);
      return detail === true ? path : `${path} (${detail})`;
    });
    const more = paths.length > named.length ? ` and ${paths.length - named.length} more` : '';
    const sentence = `${sayIgnored([this.renderer], feature)}: ${named.join(', ')}${more}.`;
    return { message: feature.note ? `${sentence} ${feature.note}` : sentence, prim: paths[0] };
  }
}
