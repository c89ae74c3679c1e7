import {
  type DrawItem,
  type DrawTableChanges,
  type Locator,
  mat4,
  type Matrix4,
  type Notice,
  type Path,
  type Prim,
  type SceneReader,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import {
  dataAt,
  isOfTransform,
  isOnlyMove,
  isWithin,
  primFromSource,
  type PrimSource,
  splitLocator,
  unwrapNumbers,
} from '../../../plugin-api/kernel/index.ts';

/** The share of a step by which a draw may miss it and still count as following. Many ops are single precision. */
const TOLERANCE = 1e-3;

/** A prim that has only moved since it was read. The scene is asked again only about its ops. */
class MovedPrim implements PrimSource {
  constructor(
    private readonly before: DrawItem,
    private readonly xform: Matrix4,
    private readonly scene: SceneReader,
  ) {}

  get(locator: Locator): ReturnType<PrimSource['get']> {
    const [top, rest] = splitLocator(locator);
    return top === 'xform' ? dataAt(this.xform, rest) : this.#primFor(locator).get(locator);
  }

  names(locator: Locator): readonly string[] {
    return this.#primFor(locator).names(locator);
  }

  #primFor(locator: Locator): Prim {
    const { path, prim } = this.before;
    const hasChanged = isOfTransform(locator) || isWithin('attributes', locator) || isWithin(locator, 'own');
    return hasChanged ? (this.scene.getPrim(path) ?? prim) : prim;
  }
}

function translated(m: Matrix4, x: number, y: number, z: number): Matrix4 {
  // prettier-ignore
  return Object.freeze([
    m[0], m[1], m[2], 0,
    m[4], m[5], m[6], 0,
    m[8], m[9], m[10], 0,
    m[12] + x, m[13] + y, m[14] + z, 1,
  ]);
}

const isAffine = (m: Matrix4): boolean => m[3] === 0 && m[7] === 0 && m[11] === 0 && m[15] === 1;

/** Whether a draw, with all its instances, has been translated by `step` and is otherwise as it was. */
function hasFollowed(before: DrawItem | undefined, now: DrawItem, step: Vec3): boolean {
  const slack = TOLERANCE * vec3.length(step);
  function follow(from: ArrayLike<number>, to: ArrayLike<number>): boolean {
    for (let i = 0; i < to.length; i++) {
      const axis = (i & 15) - 12;
      const isOrigin = axis >= 0 && axis < 3;
      if (isOrigin ? !(Math.abs(to[i] - from[i] - step[axis]) < slack) : to[i] !== from[i]) return false;
    }
    return from.length === to.length;
  }
  if (!before || !isAffine(now.xform)) return false;
  if (!now.proxies) return now.instances === before.instances && follow(before.xform, now.xform);
  const [from, to] = [before, now].map(({ instances }) => instances && unwrapNumbers(instances.xforms));
  return before.xform === mat4.identity && from !== undefined && to !== undefined && follow(from, to);
}

/** The draws that one step of a drag has translated. The next steps, which send the same `batch`, need not read them. */
export class DraggedDraws {
  readonly paths: ReadonlySet<Path>;
  /** Since the draws were read. */
  #offset: Vec3 = [0, 0, 0];

  /** Undefined unless all the draws that have changed have followed the step. */
  static after(
    batch: readonly Notice[],
    step: Vec3,
    changed: DrawTableChanges['changed'],
    before: readonly (DrawItem | undefined)[],
  ): DraggedDraws | undefined {
    const haveFollowed = changed.every(
      ({ draw, locators }) => isOnlyMove(locators) && hasFollowed(before[draw.id], draw, step),
    );
    return haveFollowed
      ? new DraggedDraws(
          batch,
          changed.map(({ draw }) => draw),
        )
      : undefined;
  }

  private constructor(
    readonly batch: readonly Notice[],
    private readonly draws: readonly DrawItem[],
  ) {
    this.paths = new Set(batch.map(({ path }) => path));
  }

  /** The draws after one more step. */
  move(step: Vec3, scene: SceneReader): DrawItem[] {
    const [x, y, z] = (this.#offset = vec3.add(this.#offset, step));
    return this.draws.map((draw) => {
      const { id, path, instances, proxies } = draw;
      const xform = translated(draw.xform, x, y, z);
      const prim = instances ? draw.prim : primFromSource(draw.prim.type, new MovedPrim(draw, xform, scene));
      return Object.freeze({ id, path, prim, xform, instances, proxies });
    });
  }
}
