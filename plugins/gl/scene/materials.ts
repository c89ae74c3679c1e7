import {
  hasPathPrefix,
  materialNetwork,
  type Notice,
  type Path,
  type RenderContext,
  type ShaderProgram,
  type Shading,
} from 'footlight/plugin-api';
import { MATERIALX_FIRST, RENDER_CONTEXTS } from '../renderer.ts';
import { hasClosure } from '../shaders/closures/tree.ts';

/** What a material is at one moment. */
export interface Look {
  readonly program: ShaderProgram;
  /** Looks with one key are drawn by the same shaders. */
  readonly key: string;
  /** The program's primvars, and then `st` if only its tangents need that. */
  readonly primvars: readonly string[];
  /** The place in `primvars` of the coordinates that tangents follow, where it reads tangents. */
  readonly tangentPrimvar: number | undefined;
  /** It stands in for a material that is missing, or that cannot be drawn. */
  readonly isFallback: boolean;
  /** It is either solid or not there. */
  readonly isCutout: boolean;
  /** It is glass. */
  readonly transmits: boolean;
}

/** The same object for as long as it is in use, so that editing its values leaves the batches alone. */
export interface Material {
  readonly id: number;
  readonly path?: Path;
  look: Look;
}

function lookOf(program: ShaderProgram, isFallback: boolean): Look {
  const { geometry, surface } = program;
  const primvars = program.primvars.map(({ name }) => name);
  let tangentPrimvar: number | undefined;
  if (geometry.includes('tangent') || geometry.includes('bitangent')) {
    const pairs = program.primvars.filter(({ size }) => size === 2).map(({ name }) => name);
    const name = pairs.includes('st') ? 'st' : (pairs.at(0) ?? 'st');
    if (!primvars.includes(name)) primvars.push(name);
    tangentPrimvar = primvars.indexOf(name);
  }
  const transmits = hasClosure(surface.bsdf, ({ scatter }) => scatter === 'T' || scatter === 'RT');
  return {
    program,
    key: `${program.key} ${tangentPrimvar} ${isFallback}`,
    primvars,
    tangentPrimvar,
    isFallback,
    isCutout: surface.isCutout === true && !transmits,
    transmits,
  };
}

/** Whether what lies behind a surface may show through it. `has` says whether it has a primvar. */
export function isTranslucent(look: Look, has: (primvar: string) => boolean): boolean {
  const { opacity, transparency } = look.program.surface;
  if (look.isFallback) return has('displayOpacity');
  return look.transmits || (!look.isCutout && (opacity ?? transparency) !== undefined);
}

/** All that decides which batch a surface goes in. */
function batchingOf(look: Look): string {
  return [...look.primvars, look.isFallback, isTranslucent(look, () => true)].join();
}

/** The materials that are bound, compiled when they are first needed. */
export class Materials {
  readonly unbound: Material;
  readonly #byPath = new Map<Path, Material>();
  #contexts = RENDER_CONTEXTS;
  #hasChanged = false;
  #lastId = 0;

  constructor(
    private readonly context: Pick<RenderContext, 'scene' | 'settings'>,
    private readonly shading: Shading,
  ) {
    this.unbound = { id: 0, look: lookOf(shading.compile(), true) };
  }

  get(path: Path | undefined): Material {
    if (path === undefined) return this.unbound;
    const material = this.#byPath.get(path) ?? { id: ++this.#lastId, path, look: this.#read(path) };
    this.#byPath.set(path, material);
    return material;
  }

  /** Whether the settings now ask for other networks. */
  get isOutdated(): boolean {
    return this.#contexts !== this.#wantedContexts;
  }

  get #wantedContexts(): string[] {
    return this.context.settings.get('preferMaterialX') ? MATERIALX_FIRST : RENDER_CONTEXTS;
  }

  /** Takes in changes, and returns the materials whose surfaces have to be batched again. */
  sync(notices: readonly Notice[]): Set<Material> {
    const paths = new Set<Path>(this.isOutdated ? this.#byPath.keys() : []);
    this.#contexts = this.#wantedContexts;
    for (const notice of notices) {
      if (notice.type === 'dirtied') {
        if (this.#byPath.has(notice.path)) paths.add(notice.path);
      } else {
        const roots = notice.type === 'renamed' ? [notice.path, notice.to] : [notice.path];
        for (const path of this.#byPath.keys())
          if (roots.some((root) => hasPathPrefix(path, root))) paths.add(path);
      }
    }
    const isReopened = notices.some(({ type, path }) => type === 'added' && path === '/');
    const rebatched = new Set<Material>();
    for (const path of paths) {
      const material = this.#byPath.get(path);
      if (!material) continue;
      const { look } = material;
      material.look = this.#read(path, isReopened || look.isFallback ? undefined : look.program);
      if (batchingOf(material.look) !== batchingOf(look)) rebatched.add(material);
    }
    return rebatched;
  }

  /** Whether any has been read since `settle`. */
  get hasChanged(): boolean {
    return this.#hasChanged;
  }

  /** Forgets all but the materials in use. */
  settle(used: ReadonlySet<Material>): void {
    for (const [path, material] of this.#byPath) if (!used.has(material)) this.#byPath.delete(path);
    this.#hasChanged = false;
  }

  #read(path: Path, previous?: ShaderProgram): Look {
    const material = this.context.scene.getPrim(path)?.get('material');
    const network = material && materialNetwork(material, this.#contexts);
    const program = network && this.shading.compile(network, { path, previous });
    this.#hasChanged = true;
    return program ? lookOf(program, false) : this.unbound.look;
  }
}
