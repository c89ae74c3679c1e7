import { specSteps } from '../../layer/spec-path.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { Column } from './column.ts';
import { writeIntegers } from './compression.ts';
import { JUMP } from './crate-format.ts';

/** The one path that is not in the tree. */
const EMPTY_PATH = 0;
/** Paths are numbered from here on, in the order in which they are added. */
export const ROOT_PATH = 1;
const NONE = -1;

/** The tree of paths of a file that is being written. A path's element is a token, negated for a property. */
export class PathTable {
  readonly #parents = new Column();
  readonly #elements = new Column();
  readonly #lastChildren = new Column();
  readonly #previousSiblings = new Column();
  readonly #byText = new Map([
    ['/', ROOT_PATH],
    ['', EMPTY_PATH],
  ]);
  /** By parent and element, for the few parents that `find` passes through. */
  readonly #children = new Map<number, Map<number, number>>();

  constructor(private readonly token: (text: string) => number) {
    for (const column of [this.#parents, this.#elements, this.#lastChildren, this.#previousSiblings]) {
      this.#byText.forEach(() => column.push(NONE));
    }
    this.#elements.items[ROOT_PATH] = 0;
  }

  /** Adds a path that is not there yet. Every such call must come before the first of `find`. */
  add(parent: number, name: string, isProperty = false): number {
    const path = this.#parents.push(parent);
    this.#elements.push(isProperty ? -this.token(name) : this.token(name));
    this.#lastChildren.push(NONE);
    this.#previousSiblings.push(this.#lastChildren.items[parent]);
    this.#lastChildren.items[parent] = path;
    return path;
  }

  nameToken(path: number): number {
    return Math.abs(this.#elements.items[path]);
  }

  /** The index of an absolute path, which is added if need be. */
  find(text: string): number {
    let path = this.#byText.get(text);
    if (path !== undefined) return path;
    const [, primPath, property, targets] = /^((?:\{.*?\}|[^.])*)\.?([^[]*)(.*)$/.exec(
      text,
    ) as RegExpExecArray;
    path = ROOT_PATH;
    for (const { name, set } of specSteps(primPath))
      path = this.#child(path, set ? `{${set}=${name}}` : name, false);
    if (property) path = this.#child(path, property, true);
    for (const element of targets.match(/\[.*\]|\.[^[]+/g) ?? []) path = this.#child(path, element, false);
    this.#byText.set(text, path);
    return path;
  }

  #child(parent: number, name: string, isProperty: boolean): number {
    let children = this.#children.get(parent);
    if (!children) {
      this.#children.set(parent, (children = new Map()));
      for (
        let child = this.#lastChildren.items[parent];
        child !== NONE;
        child = this.#previousSiblings.items[child]
      ) {
        children.set(this.#elements.items[child], child);
      }
    }
    const child =
      children.get(isProperty ? -this.token(name) : this.token(name)) ?? this.add(parent, name, isProperty);
    children.set(this.#elements.items[child], child);
    return child;
  }

  /** Writes the tree depth first. A parent's index is below its children's, so two sweeps find every place. */
  write(out: ByteWriter): void {
    const parents = this.#parents.filled;
    const count = parents.length;
    const sizes = new Int32Array(count).fill(1);
    for (let path = count - 1; path > ROOT_PATH; path--) sizes[parents[path]] += sizes[path];

    const [indices, elements, jumps] = Array.from({ length: 3 }, () => new Int32Array(count - 1));
    const nextPlaces = new Int32Array(count);
    for (let path = ROOT_PATH; path < count; path++) {
      const parent = parents[path];
      const place = path === ROOT_PATH ? 0 : nextPlaces[parent];
      if (path !== ROOT_PATH) nextPlaces[parent] += sizes[path];
      nextPlaces[path] = place + 1;
      indices[place] = path;
      elements[place] = this.#elements.items[path];
      const hasSibling = path !== ROOT_PATH && this.#lastChildren.items[parent] !== path;
      if (sizes[path] > 1) jumps[place] = hasSibling ? sizes[path] : JUMP.onlyChild;
      else jumps[place] = hasSibling ? JUMP.onlySibling : JUMP.neither;
    }
    out.uint64(count);
    out.uint64(count - 1);
    for (const column of [indices, elements, jumps]) writeIntegers(out, column);
  }
}
