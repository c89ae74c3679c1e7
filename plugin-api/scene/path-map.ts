import { parentPath, type Path } from '../paths.ts';

interface Node<T> {
  readonly path: Path;
  value: T | undefined;
  children: Set<Node<T>> | undefined;
}

/** A map from paths that can also list or drop a whole subtree, in time proportional to what it holds there. */
export class PathMap<T> {
  readonly #nodes = new Map<Path, Node<T>>();

  get(path: Path): T | undefined {
    return this.#nodes.get(path)?.value;
  }

  set(path: Path, value: T | undefined): void {
    this.#node(path).value = value;
  }

  /** The entries at and beneath `path`, parents first. */
  subtree(path: Path): [Path, T][] {
    const entries: [Path, T][] = [];
    this.#walk(this.#nodes.get(path), (node) => {
      if (node.value !== undefined) entries.push([node.path, node.value]);
    });
    return entries;
  }

  deleteSubtree(path: Path): void {
    if (path === '/') return this.#nodes.clear();
    const top = this.#nodes.get(path);
    if (top) this.#nodes.get(parentPath(path))?.children?.delete(top);
    this.#walk(top, (node) => this.#nodes.delete(node.path));
  }

  #node(path: Path): Node<T> {
    let node = this.#nodes.get(path);
    if (!node) {
      node = { path, value: undefined, children: undefined };
      this.#nodes.set(path, node);
      if (path !== '/') (this.#node(parentPath(path)).children ??= new Set()).add(node);
    }
    return node;
  }

  #walk(node: Node<T> | undefined, visit: (node: Node<T>) => void): void {
    if (!node) return;
    visit(node);
    for (const child of node.children ?? []) this.#walk(child, visit);
  }
}
