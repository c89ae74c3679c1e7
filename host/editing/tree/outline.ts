import { childPath, parentPath, type Path, pathName } from 'footlight/plugin-api';

/** Which prims an outline shows. */
interface OutlineSource {
  childNames(path: Path): readonly string[];
  /** The names of the children whose own children show, if there are any. */
  openChildNames(path: Path): ReadonlySet<string> | undefined;
}

export interface OutlineRow {
  readonly path: Path;
  readonly depth: number;
  readonly isOpen: boolean;
}

/** An open prim. Closed ones are only names in it, so a million siblings cost next to nothing. */
interface Branch {
  readonly path: Path;
  readonly names: readonly string[];
  /** By the child's place in `names`, ascending. */
  readonly open: ReadonlyMap<number, Branch>;
  /** The rows beneath it. */
  readonly size: number;
}

/** A tree as a list of rows, which is never written out. It does not follow changes: make another. */
export class Outline {
  readonly #root: Branch;
  /** Finding a row scans its siblings, and the selected one is asked for after every edit. */
  #lastFound: { path: Path; index: number | undefined } | undefined;

  constructor(source: OutlineSource) {
    this.#root = branchAt('/', source);
  }

  get count(): number {
    return this.#root.size;
  }

  /** `end` is exclusive. */
  rows(start: number, end: number): OutlineRow[] {
    const rows: OutlineRow[] = [];
    const visit = (branch: Branch, skip: number, depth: number): void => {
      let [place, within] = childAt(branch, skip);
      for (; place < branch.names.length && rows.length < end - start; place++, within = 0) {
        const child = branch.open.get(place);
        if (within === 0)
          rows.push({ path: childPath(branch.path, branch.names[place]), depth, isOpen: Boolean(child) });
        if (child) visit(child, Math.max(within - 1, 0), depth + 1);
      }
    };
    visit(this.#root, start, 0);
    return rows;
  }

  /** The row of a prim, or of its nearest ancestor that has one. */
  indexOf(path: Path): number | undefined {
    if (this.#lastFound?.path !== path) this.#lastFound = { path, index: this.#find(path) };
    return this.#lastFound.index;
  }

  #find(path: Path): number | undefined {
    let index = -1;
    let branch: Branch | undefined = this.#root;
    for (const name of path.slice(1).split('/')) {
      const place: number = branch?.names.indexOf(name) ?? -1;
      if (!branch || place < 0) break;
      index += 1 + place;
      for (const [other, { size }] of branch.open) if (other < place) index += size;
      branch = branch.open.get(place);
    }
    return index < 0 ? undefined : index;
  }
}

function branchAt(path: Path, source: OutlineSource): Branch {
  const names = source.childNames(path);
  const openNames = source.openChildNames(path);
  const open = new Map<number, Branch>();
  let size = names.length;
  for (let place = 0; openNames && place < names.length; place++) {
    if (!openNames.has(names[place])) continue;
    const child = branchAt(childPath(path, names[place]), source);
    open.set(place, child);
    size += child.size;
  }
  return { path, names, open, size };
}

/** The place of the child that holds a branch's row, and how far below that child's own row it is. */
function childAt(branch: Branch, row: number): [place: number, within: number] {
  let passed = 0;
  for (const [place, { size }] of branch.open) {
    const own = place + passed;
    if (row < own) break;
    if (row <= own + size) return [place, row - own];
    passed += size;
  }
  return [row - passed, 0];
}

/** From its top ancestor down to the prim itself. */
export function lineageOf(path: Path): Path[] {
  return path === '/' ? [] : [...lineageOf(parentPath(path)), path];
}

export function namesByParent(paths: readonly Path[]): Map<Path, Set<string>> {
  const names = new Map<Path, Set<string>>();
  for (const path of paths) {
    const parent = parentPath(path);
    names.set(parent, (names.get(parent) ?? new Set<string>()).add(pathName(path)));
  }
  return names;
}
