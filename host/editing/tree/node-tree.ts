import { hasPathPrefix, type NodeTree as TreeOptions, parentPath, type Path } from 'footlight/plugin-api';
import { merge, type Observable, Subject } from 'rxjs';
import { eachSpec } from '../../usd/data/layer-writer.ts';
import type { StagePrim } from '../../usd/stage/types.ts';
import type { SceneDocument } from '../scene-document.ts';
import type { Selection } from '../selection.ts';
import { WorkingSet } from '../working-sets.ts';
import { primMatcher } from './prim-search.ts';

export interface OutlineRow {
  readonly path: Path;
  readonly depth: number;
  /** Undefined for a row without children. */
  readonly isOpen: boolean | undefined;
}

/** The prims that pass a filter. It follows the stage by looking again only where that was resynced. */
interface Matches {
  readonly key: string;
  readonly paths: Set<Path>;
  readonly stale: Path[];
}

/** The active node's own view of the scene: masked to its root, filtered, searched, and with its own selection. */
export class NodeTree {
  readonly selection = new WorkingSet();
  readonly #changes = new Subject<void>();
  /** The rows that the user has opened or closed. The others are open where they lead to something of note. */
  readonly #isOpen = new Map<Path, boolean>();
  #search = '';
  #rows: OutlineRow[] | undefined;
  #matches: Matches | undefined;

  constructor(
    private readonly document: SceneDocument,
    private readonly sceneSelection: Selection,
    private readonly pinned: WorkingSet,
  ) {
    document.stages.subscribe(() => {
      this.#isOpen.clear();
      this.#matches = undefined;
      this.selection.set([]);
    });
    document.stageChanges.subscribe(({ resynced }) => {
      this.#matches?.stale.push(...resynced);
      if (resynced.length > 0) this.#rows = undefined;
      this.#changes.next();
    });
    merge(document.changes, document.nodeTypes.registry.changes, pinned.changes).subscribe(() =>
      this.#restructure(),
    );
    sceneSelection.changes.subscribe((paths) => this.#sync() === 'in-out' && this.selection.set(paths));
  }

  /** Emits when a row, or anything that a row shows, may have changed. */
  get changes(): Observable<unknown> {
    return merge(this.#changes, this.selection.changes, this.document.timeline.changes);
  }

  options(): TreeOptions {
    const { scene, nodeTypes } = this.document;
    return scene ? nodeTypes.treeOf(this.document.viewOf(scene.stack.active)) : {};
  }

  rows(): readonly OutlineRow[] {
    return (this.#rows ??= this.#outline());
  }

  select(paths: readonly Path[]): void {
    this.selection.set(paths);
    if (this.#sync() !== 'off') this.sceneSelection.set(paths);
  }

  setOpen(path: Path, isOpen: boolean): void {
    this.#isOpen.set(path, isOpen);
    this.#restructure();
  }

  /** Shows only the prims that match the text, as in the scene's tree. */
  search(text: string): void {
    this.#search = text.trim();
    this.#isOpen.clear();
    this.#restructure();
  }

  #sync(): TreeOptions['syncSelection'] {
    return this.options().syncSelection ?? 'in-out';
  }

  #restructure(): void {
    this.#rows = undefined;
    this.#changes.next();
  }

  #outline(): OutlineRow[] {
    if (!this.document.scene) return [];
    const { stack, stage } = this.document.scene;
    const options = this.options();
    const { root = '/', showIncoming = false, concreteSchemas = [], apiSchemas = [] } = options;
    const hasSchemas = concreteSchemas.length + apiSchemas.length > 0;
    const matchesSearch = primMatcher(this.#search);
    const passes = (prim: StagePrim | undefined): boolean =>
      prim !== undefined &&
      matchesSearch(prim) &&
      (!hasSchemas ||
        concreteSchemas.some((schema) => prim.isA(schema)) ||
        prim.appliedSchemas().some((schema) => apiSchemas.includes(schema)));

    const isFiltered = hasSchemas || this.#search !== '';
    const { authored, generated } = stack.layersOf(stack.active.id);
    const touched = [authored, generated].flatMap((layer) => [...eachSpec(layer.root)].map(([path]) => path));
    const noted =
      showIncoming && isFiltered
        ? this.#find(JSON.stringify([options, this.#search]), root, passes)
        : touched.filter((path) => hasPathPrefix(path, root) && passes(stage.prim(path)));
    const showsAll = showIncoming && !isFiltered;
    const members = [...noted, ...this.pinned.paths(), ...(showsAll ? [root] : [])];
    const leads = ancestorsOf(members);
    const shown = new Set([...members, ...leads]);
    const isShown = ({ path }: StagePrim): boolean =>
      shown.has(path) || (showsAll && hasPathPrefix(path, root));

    const rows: OutlineRow[] = [];
    const visit = (prim: StagePrim, depth: number): void => {
      const { path } = prim;
      const isWhole = showsAll && hasPathPrefix(path, root);
      const hasChildren = isWhole ? prim.childNames().length > 0 : leads.has(path);
      const isOpen = hasChildren ? (this.#isOpen.get(path) ?? (leads.has(path) || path === root)) : undefined;
      if (path !== '/') rows.push({ path, depth, isOpen });
      if (isOpen || path === '/')
        for (const child of prim.children().filter(isShown)) visit(child, depth + 1);
    };
    visit(stage.root, -1);
    return rows;
  }

  /** What lies inside an instance cannot be edited, so it is not searched. */
  #find(key: string, root: Path, passes: (prim: StagePrim) => boolean): Iterable<Path> {
    const { stage } = this.document.requireScene();
    if (this.#matches?.key !== key) this.#matches = { key, paths: new Set(), stale: [root] };
    const { paths, stale } = this.#matches;
    const visit = (prim: StagePrim): void => {
      if (passes(prim)) paths.add(prim.path);
      if (!prim.isInstance) prim.children().forEach(visit);
    };
    for (const resynced of new Set(stale.splice(0))) {
      const top = hasPathPrefix(root, resynced) ? root : resynced;
      if (!hasPathPrefix(top, root)) continue;
      for (const path of paths) if (hasPathPrefix(path, top)) paths.delete(path);
      const prim = stage.prim(top);
      if (prim) visit(prim);
    }
    return paths;
  }
}

function ancestorsOf(paths: readonly Path[]): Set<Path> {
  const ancestors = new Set<Path>();
  for (const path of paths) {
    for (let at = parentPath(path); !ancestors.has(at); at = parentPath(at)) ancestors.add(at);
  }
  return ancestors;
}
