import {
  childPath,
  type Data,
  type Locator,
  mat4,
  type Matrix4,
  type Path,
  hasPathPrefix,
  isNumberArray,
  type Prim,
  type Primvar,
  type Purpose,
} from 'footlight/plugin-api';
import {
  dataAt,
  isRecord,
  namesIn,
  type PrimSource,
  recordOf,
  splitLocator,
} from '../../../plugin-api/kernel/index.ts';
import { BindingRules } from './binding-rules.ts';

/** Locators that every flattened prim has, whether its input has them or not. */
const ALWAYS = ['xform', 'visibility', 'purpose', 'own'];

/** The locators that `get` answers as a whole. */
const WORKED_OUT = new Set([...ALWAYS, 'abstract', 'materialBinding', 'bindingRules', 'mesh', 'prototype']);

/** What filters make geometry of, so that instances cannot each have their own. */
const SHAPING_PRIMVARS = ['points', 'normals', 'widths'];
const NO_NAMES: readonly string[] = [];

/** A prim's data with what it inherits worked in. Each part is computed when it is first asked for. */
export class FlatPrim implements PrimSource {
  /** Whether its input has been found to have a `prototype`. */
  isInstance = false;
  #xform: Matrix4 | undefined;
  /** Null where it has none. */
  #key: string | null | undefined;
  #isVisible: boolean | undefined;
  #isAbstract: boolean | undefined;
  #purpose: Purpose | undefined;
  #hasRules: boolean | undefined;
  /** Those for all purposes, and those for previews. */
  #rules: readonly BindingRules[] | undefined;
  #keys: Map<string, string> | undefined;
  #mesh: Data | undefined;
  #passedOn: Map<string, Primvar | undefined> | undefined;
  #namesPassedOn: readonly string[] | undefined;

  /** `flatAt` finds a mesh's subsets. */
  constructor(
    readonly input: Prim,
    private readonly path: Path,
    private readonly parent: FlatPrim | undefined,
    private readonly flatAt: (path: Path) => FlatPrim | undefined,
  ) {}

  get(locator: Locator): Data | undefined {
    switch (locator) {
      case '':
        return recordOf(this.names('').map((name) => [name, this.get(name)]));
      case 'xform':
        return this.xform;
      case 'visibility':
        return this.isVisible;
      case 'purpose':
        return this.purpose;
      case 'abstract':
        return this.isAbstract || undefined;
      case 'materialBinding':
        return this.materialBinding;
      case 'bindingRules':
        return undefined;
      case 'own':
        return recordOf<Data>([
          ['xform', this.input.get('xform')],
          ['visibility', this.input.get('visibility')],
        ]);
      case 'mesh':
        return (this.#mesh ??= this.#meshWithBindings());
      case 'prototype':
        return (this.#key === undefined ? (this.#key = this.#prototype() ?? null) : this.#key) ?? undefined;
    }
    const [top, rest] = splitLocator(locator);
    if (top === 'primvars') return this.#primvars(rest, locator);
    if (rest !== '' && WORKED_OUT.has(top)) return dataAt(this.get(top), rest);
    return this.input.get(locator);
  }

  names(locator: Locator): readonly string[] {
    if (locator === 'primvars') {
      const inherited = this.parent?.namesPassedOn ?? NO_NAMES;
      return [...new Set([...this.input.names(locator), ...inherited])];
    }
    if (locator === 'attributes' || locator === 'metadata') return this.input.names(locator);
    if (locator !== '') return namesIn(this.get(locator));
    const inherited = ['abstract', 'materialBinding', 'primvars'].filter((name) => this.#has(name));
    return [
      ...new Set([...ALWAYS, ...inherited, ...this.input.names().filter((name) => name !== 'bindingRules')]),
    ];
  }

  private get xform(): Matrix4 {
    if (this.#xform) return this.#xform;
    const own = this.input.get('xform');
    const parent = this.parent && !this.input.get('resetXformStack') ? this.parent.xform : mat4.identity;
    if (!own || parent === mat4.identity) return (this.#xform = own ?? parent);
    return (this.#xform = Object.freeze(mat4.multiply(own, parent)));
  }

  private get isVisible(): boolean {
    return (this.#isVisible ??= (this.parent?.isVisible ?? true) && this.input.get('visibility') !== false);
  }

  private get isAbstract(): boolean {
    return (this.#isAbstract ??= (this.parent?.isAbstract ?? false) || this.input.get('abstract') === true);
  }

  private get purpose(): Purpose {
    return (this.#purpose ??= this.input.get('purpose') ?? this.parent?.purpose ?? 'default');
  }

  private get hasRules(): boolean {
    return (this.#hasRules ??=
      (this.parent?.hasRules ?? false) || this.input.get('bindingRules') !== undefined);
  }

  private get materialBinding(): Path | undefined {
    if (!this.hasRules) return this.input.get('materialBinding') ?? this.parent?.materialBinding;
    return this.boundFor(this.path, true, undefined) ?? this.boundFor(this.path, false, undefined);
  }

  private get rules(): readonly BindingRules[] {
    const binds = (): boolean => Boolean(this.input.get('materialBinding') ?? this.input.get('bindingRules'));
    return (this.#rules ??= binds() ? [false, true].map((each) => new BindingRules(this.input, each)) : []);
  }

  /** Walks to the root, as UsdShade does. */
  private boundFor(path: Path, preview: boolean, below: Path | undefined): Path | undefined {
    const bound = this.rules.at(Number(preview))?.materialFor(path, below) ?? below;
    return this.parent ? this.parent.boundFor(path, preview, bound) : bound;
  }

  private bindsUniformlyBeneath(path: Path): boolean {
    const isUniform = this.rules.every((each) => each.areUniformBeneath(path));
    return isUniform && (this.parent?.bindsUniformlyBeneath(path) ?? true);
  }

  /** The primvar that its children inherit under a name. */
  private passedOn(name: string): Primvar | undefined {
    if (this.#passedOn?.has(name)) return this.#passedOn.get(name);
    const own = this.input.get(`primvars/${name}` as const);
    const constant = own?.interpolation === 'constant' ? own : undefined;
    const primvar = own
      ? constant && Object.freeze({ ...constant, inheritedFrom: this.path })
      : this.parent?.passedOn(name);
    (this.#passedOn ??= new Map()).set(name, primvar);
    return primvar;
  }

  private get namesPassedOn(): readonly string[] {
    if (this.#namesPassedOn) return this.#namesPassedOn;
    const [own, above] = [this.input.names('primvars'), this.parent?.namesPassedOn ?? NO_NAMES];
    const names = own.length > 0 && [...new Set([...own, ...above])].filter((name) => this.passedOn(name));
    return (this.#namesPassedOn = names || above);
  }

  /** Instances stay alike only where they pass on the same, the values of plain primvars apart. */
  #prototype(): string | undefined {
    const { path, parent } = this;
    const own = this.input.get('prototype');
    if (own === undefined || !parent) return undefined;
    this.isInstance = true;
    if (this.hasRules && !this.bindsUniformlyBeneath(path)) return undefined;
    const isPlain = this.isVisible && !this.isAbstract && this.purpose === 'default' && !this.hasRules;
    if (isPlain && this.materialBinding === undefined && this.namesPassedOn.length === 0) return own;
    let key = `${own} ${this.isVisible} ${this.isAbstract} ${this.purpose}`;
    for (const material of this.#bindingsPassedOn())
      key += material && hasPathPrefix(material, path) ? ` .${material.slice(path.length)}` : ` ${material}`;
    for (const name of this.namesPassedOn) {
      const { value, components, indices, inheritedFrom } = this.passedOn(name) as Primvar;
      const isOneValue =
        isNumberArray(value) && value.length === components && !indices && !SHAPING_PRIMVARS.includes(name);
      key += ` ${name} ${isOneValue ? components : inheritedFrom}`;
    }
    // The instances of one parent keep one copy of the text between them.
    const known = (parent.#keys ??= new Map());
    return known.get(key) ?? (known.set(key, key), key);
  }

  /** For each purpose, what a descendant gets that binds nothing, and one that binds something. */
  #bindingsPassedOn(): (Path | undefined)[] {
    if (!this.hasRules) return [this.materialBinding];
    const child = childPath(this.path, '_');
    return [true, false].flatMap((preview) =>
      [undefined, '/'].map((below) => this.boundFor(child, preview, below)),
    );
  }

  #primvars(rest: Locator, whole: Locator = `primvars/${rest}`): Data | undefined {
    if (rest === '') return recordOf(this.names('primvars').map((name) => [name, this.#primvars(name)]));
    const [name, beneath] = splitLocator(rest);
    const own = this.input.get(whole);
    if (own !== undefined || (beneath !== '' && this.input.get(`primvars/${name}`))) return own;
    const inherited: unknown = this.parent?.passedOn(name);
    return isRecord(inherited) ? dataAt(inherited, beneath) : undefined;
  }

  #has(name: string): boolean {
    return name === 'primvars' ? this.names(name).length > 0 : this.get(name) !== undefined;
  }

  #meshWithBindings(): Data | undefined {
    const mesh: unknown = this.input.get('mesh');
    if (!isRecord(mesh)) return undefined;
    if (!isRecord(mesh.subsets)) return mesh;
    const subsets = Object.entries(mesh.subsets).map(([name, subset]): [string, Data | undefined] => {
      const materialBinding = this.flatAt(childPath(this.path, name))?.materialBinding;
      return [
        name,
        materialBinding && isRecord(subset) ? Object.freeze({ ...subset, materialBinding }) : subset,
      ];
    });
    return Object.freeze({ ...mesh, subsets: recordOf(subsets) });
  }
}
