import type { ModelFile, Steps } from 'footlight/plugin-api';
import { materialName, numberOf, type Statement, statementsOf } from './statements.ts';

/** Stands for the texture coordinate or normal of a corner that has none. */
export const NONE = -1;

/** The faces, lines or points of one part. Indices are into the whole file's lists, and start at 0. */
export class Elements {
  /** For each element. */
  readonly counts: number[] = [];
  readonly materials: (string | undefined)[] = [];
  readonly smoothingGroups: number[] = [];
  /** For each corner. */
  readonly points: number[] = [];
  readonly uvs: number[] = [];
  readonly normals: number[] = [];
}

/** What one `g` statement names within one `o` statement. */
export interface Part {
  readonly f: Elements;
  readonly l: Elements;
  readonly p: Elements;
}

/** One of the file's lists of `v`, `vt` or `vn` statements. */
class VertexList {
  readonly values: number[] = [];
  /** By index, those that are malformed. Only one that is used is an error. */
  readonly faults = new Map<number, { readonly line: number; readonly message: string }>();
  /** The greatest index so far. Some exporters write faces before their vertices, so it is checked at the end. */
  furthest = { index: NONE, line: 0 };

  constructor(
    readonly noun: string,
    readonly size: number,
    private readonly needed = size,
  ) {}

  get count(): number {
    return this.values.length / this.size;
  }

  add({ words, line }: Statement): void {
    const index = this.count;
    for (let i = 0; i < this.size; i++) {
      const value = i >= this.needed && i >= words.length ? 0 : numberOf(words[i]);
      this.values.push(value || 0);
      if (!Number.isNaN(value) || this.faults.has(index)) continue;
      const cause =
        i < words.length ? `"${words[i].slice(0, 40)}" is not a number` : `it needs ${this.needed} numbers`;
      this.faults.set(index, { line, message: `malformed ${this.noun}: ${cause}` });
    }
  }
}

/** Statements that change nothing that USD could hold. */
const WITHOUT_MEANING = ['mg', 'lod', 'bevel', 'c_interp', 'd_interp', 'shadow_obj', 'trace_obj'];
const FREE_FORM = 'vp cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ctech stech'.split(
  ' ',
);
const FEWEST_CORNERS = { f: 3, l: 2, p: 1 };
const LINES_PER_STEP = 2000;

/** The contents of an OBJ file. */
export class ObjData {
  readonly points = new VertexList('vertex', 3);
  readonly uvs = new VertexList('texture coordinate', 2, 1);
  readonly normals = new VertexList('normal', 3);
  /** For each point up to the last that has a colour. */
  readonly colors: number[] = [];
  /** By the object's name and then the group's. Either may be empty. */
  readonly objects = new Map<string, Map<string, Part>>();
  readonly libraries: Statement[] = [];
  /** Each with the line that first uses it. */
  readonly usedMaterials = new Map<string, number>();

  #object = '';
  #group = '';
  #part: Part | undefined;
  #material: string | undefined;
  #smoothingGroup = 0;
  readonly #unknown = new Set<string>();

  constructor(private readonly file: ModelFile) {}

  *parse(): Steps {
    let count = 0;
    for (const statement of statementsOf(this.file.text())) {
      this.#take(statement);
      if (++count % LINES_PER_STEP === 0) yield { fraction: statement.fraction, message: 'Reading' };
    }
    for (const { furthest, count, noun } of [this.points, this.uvs, this.normals]) {
      // Indices of a kind that the file has none of are a common slip, and leave no doubt about the shape.
      if (furthest.index < count) continue;
      const message = `there is no ${noun} ${furthest.index + 1}: the file has ${count}`;
      if (count === 0 && noun !== 'vertex') this.file.warn(message, furthest.line);
      else this.file.refuse(message, furthest.line);
    }
  }

  #take(statement: Statement): void {
    const { keyword, rest, line } = statement;
    switch (keyword) {
      case 'v':
        return this.#takePoint(statement);
      case 'vt':
        return this.uvs.add(statement);
      case 'vn':
        return this.normals.add(statement);
      case 'f':
      case 'l':
      case 'p':
        return this.#takeElement(keyword, statement);
      case 'o':
        return this.#enter(rest, '');
      case 'g':
        return this.#enter(this.#object, rest === 'default' ? '' : rest);
      case 's':
        this.#smoothingGroup = rest === 'on' ? 1 : Number(rest) || 0;
        return;
      case 'usemtl':
        this.#material = materialName(statement);
        if (!this.usedMaterials.has(this.#material)) this.usedMaterials.set(this.#material, line);
        return;
      case 'mtllib':
        return void this.libraries.push(statement);
      default:
        return this.#passOver(statement);
    }
  }

  #passOver({ keyword, line }: Statement): void {
    if (FREE_FORM.includes(keyword))
      return this.file.warn('free-form curves and surfaces are not converted', line);
    if (WITHOUT_MEANING.includes(keyword))
      return this.file.warn('display attributes are not converted', line);
    if (this.#unknown.add(keyword).size > 50) this.file.refuse('it is not an OBJ file', line);
    this.file.warn(`unknown statement ${JSON.stringify(keyword.slice(0, 20))}`, line);
  }

  #enter(object: string, group: string): void {
    this.#object = object;
    this.#group = group;
    this.#part = undefined;
  }

  #takePoint(statement: Statement): void {
    const { words, line } = statement;
    if (words.length >= 6) {
      while (this.colors.length < this.points.values.length) this.colors.push(NaN);
      const color = words.slice(3, 6).map(numberOf);
      if (color.some(Number.isNaN)) this.file.warn('the colour of a vertex is malformed', line);
      this.colors.push(...color);
    }
    this.points.add(statement);
  }

  #takeElement(kind: keyof Part, { words, line }: Statement): void {
    if (words.length < FEWEST_CORNERS[kind]) {
      return this.file.warn(`"${kind}" with fewer than ${FEWEST_CORNERS[kind]} vertices is left out`, line);
    }
    const elements = (this.#part ??= this.#findPart())[kind];
    elements.counts.push(words.length);
    elements.materials.push(this.#material);
    elements.smoothingGroups.push(this.#smoothingGroup);
    for (const word of words) {
      const first = word.indexOf('/');
      const second = first < 0 ? -1 : word.indexOf('/', first + 1);
      const uv = first < 0 ? '' : word.slice(first + 1, second < 0 ? undefined : second);
      const normal = second < 0 ? '' : word.slice(second + 1);
      elements.points.push(this.#index(this.points, first < 0 ? word : word.slice(0, first), line));
      elements.uvs.push(uv === '' ? NONE : this.#index(this.uvs, uv, line));
      elements.normals.push(normal === '' ? NONE : this.#index(this.normals, normal, line));
    }
  }

  /** A negative number counts back from the last so far. */
  #index(list: VertexList, word: string, line: number): number {
    const number = Number(word);
    if (!Number.isInteger(number) || word === '')
      this.file.refuse(`"${word.slice(0, 40)}" is not an index`, line);
    if (number === 0) this.file.refuse(`there is no ${list.noun} 0: they count from 1`, line);
    const index = number < 0 ? list.count + number : number - 1;
    if (index < 0)
      this.file.refuse(`there is no ${list.noun} ${number}: the file has ${list.count} so far`, line);
    if (index > list.furthest.index) list.furthest = { index, line };
    return index;
  }

  #findPart(): Part {
    const groups = this.objects.get(this.#object) ?? new Map<string, Part>();
    const part = groups.get(this.#group) ?? { f: new Elements(), l: new Elements(), p: new Elements() };
    this.objects.set(this.#object, groups.set(this.#group, part));
    return part;
  }
}
