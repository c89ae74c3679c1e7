import { specSteps } from '../../layer/spec-path.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { writeIntegers } from './compression.ts';
import { JUMP } from './crate-format.ts';

export const ROOT_PATH = 0;
/** The one path that is not in the tree. */
const EMPTY_PATH = 1;
const NONE = -1;

/** The tree of paths of a file that is being written. A path's element is a token, negated for a property. */
export class PathTable {
  readonly #parents = [NONE, NONE];
  readonly #elements = [0, 0];
  readonly #lastChildren = [NONE, NONE];
  readonly #previousSiblings = [NONE, NONE];
  readonly #byText = new Map([
    ['/', ROOT_PATH],
    ['', EMPTY_PATH],
  ]);
  /** By parent and element, for the few parents that `find` passes through. */
  readonly #children = new Map<number, Map<number, number>>();

  constructor(private readonly token: (text: string) => number) {}

  /** Adds a path that is not there yet. Every such call must come before the first of `find`. */
  add(parent: number, name: string, isProperty = false): number {
    const path = this.#parents.length;
    this.#parents.push(parent);
    this.#elements.push(isProperty ? -this.token(name) : this.token(name));
    this.#lastChildren.push(NONE);
    this.#previousSiblings.push(this.#lastChildren[parent]);
    this.#lastChildren[parent] = path;
    return path;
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
      for (let child = this.#lastChildren[parent]; child !== NONE; child = this.#previousSiblings[child]) {
        children.set(this.#elements[child], child);
      }
    }
    const child =
      children.get(isProperty ? -this.token(name) : this.token(name)) ?? this.add(parent, name, isProperty);
    children.set(this.#elements[child], child);
    return child;
  }

  /** Writes the tree depth first. A parent's index is below its children's, so two sweeps find every place. */
  write(out: ByteWriter): void {
    const parents = this.#parents;
    const count = parents.length;
    const sizes = new Int32Array(count).fill(1);
    for (let path = count - 1; path > EMPTY_PATH; path--) sizes[parents[path]] += sizes[path];

    const [indices, elements, jumps] = Array.from({ length: 3 }, () => new Int32Array(count - 1));
    const nextPlaces = new Int32Array(count);
    for (let path = 0; path < count; path++) {
      if (path === EMPTY_PATH) continue;
      const parent = parents[path];
      const place = path === ROOT_PATH ? 0 : nextPlaces[parent];
      if (path !== ROOT_PATH) nextPlaces[parent] += sizes[path];
      nextPlaces[path] = place + 1;
      indices[place] = path;
      elements[place] = this.#elements[path];
      const hasSibling = path !== ROOT_PATH && this.#lastChildren[parent] !== path;
      if (sizes[path] > 1) jumps[place] = hasSibling ? sizes[path] : JUMP.onlyChild;
      else jumps[place] = hasSibling ? JUMP.onlySibling : JUMP.neither;
    }
    out.uint64(count);
    out.uint64(count - 1);
    for (const column of [indices, elements, jumps]) writeIntegers(out, column);
  }
}
