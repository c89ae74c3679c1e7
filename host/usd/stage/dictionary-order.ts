import type { PrimSpec } from '../layer/specs.ts';

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** Letters without regard to case, after the digits and the underscore. */
function rank(code: number): number {
  return code >= 65 && code <= 90 ? code + 32 : code;
}

function endOfNumber(text: string, start: number): number {
  let end = start;
  while (isDigit(text.charCodeAt(end))) end++;
  return end;
}

/** The order in which USD lists properties: `abacus`, `Albert`, `albert`, `file2`, `file10`. */
function compareNames(a: string, b: string): number {
  let [i, j, tie] = [0, 0, 0];
  while (i < a.length && j < b.length) {
    const [x, y] = [a.charCodeAt(i), b.charCodeAt(j)];
    if (isDigit(x) && isDigit(y)) {
      const [first, second] = [a.slice(i, endOfNumber(a, i)), b.slice(j, endOfNumber(b, j))];
      if (Number(first) !== Number(second)) return Number(first) - Number(second);
      tie ||= first.length - second.length;
      i += first.length;
      j += second.length;
    } else {
      if (rank(x) !== rank(y)) return rank(x) - rank(y);
      tie ||= x - y;
      i++;
      j++;
    }
  }
  return a.length - i - (b.length - j) || tie;
}

export function sortNames(names: Iterable<string>): string[] {
  return [...new Set(names)].sort(compareNames);
}

/** Past this many, the lists in a stage are too unlike for remembering them to pay. */
const MOST_BRANCHES = 50_000;

type Opinions = readonly { readonly spec: PrimSpec }[];

interface Branch {
  next?: Map<string, Branch>;
  sorted?: readonly string[];
  keys?: Map<object, object>;
}

/** Most prims have the same properties as many others, so each list is sorted once, and found again name by name. */
export class SortedPropertyNames {
  #root: Branch = {};
  #branches = 0;

  of(opinions: Opinions): readonly string[] {
    return (this.#branchOf(opinions).sorted ??= sortNames(
      opinions.flatMap(({ spec }) => [...(spec.properties?.keys() ?? [])]),
    ));
  }

  /** An object that is the same only for opinions with the same names, and the same `kind`. */
  keyOf(opinions: Opinions, kind: object): object {
    const keys = (this.#branchOf(opinions).keys ??= new Map<object, object>());
    let key = keys.get(kind);
    if (!key) keys.set(kind, (key = {}));
    return key;
  }

  #branchOf(opinions: Opinions): Branch {
    if (this.#branches > MOST_BRANCHES) [this.#root, this.#branches] = [{}, 0];
    let branch = this.#root;
    for (const { spec } of opinions) {
      if (!spec.properties) continue;
      for (const name of spec.properties.keys()) branch = branch.next?.get(name) ?? this.#grow(branch, name);
    }
    return branch;
  }

  #grow(from: Branch, name: string): Branch {
    const branch: Branch = { next: undefined, sorted: undefined, keys: undefined };
    (from.next ??= new Map()).set(name, branch);
    this.#branches++;
    return branch;
  }
}
