import {
  createSceneIndex,
  type Disposable,
  type Notice,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';

import { readOnly } from '../../../plugin-api/kernel/index.ts';

const NO_CHILDREN: readonly Path[] = Object.freeze([]);
const sealed = new WeakSet<object>();
const sealedBatches = new WeakSet<object>();

/** Whether the host has frozen this notice, which means that it was checked too. */
export function isSealed(notice: unknown): notice is Notice {
  return typeof notice === 'object' && notice !== null && sealed.has(notice);
}

/** Whether a port has sent this very batch, which is frozen with all its notices. */
export function isSealedBatch(notices: readonly unknown[]): notices is readonly Notice[] {
  return sealedBatches.has(notices);
}

/** Ports hand such a batch on as it is. */
export function sealBatch(notices: readonly Notice[]): readonly Notice[] {
  if (sealedBatches.has(notices)) return notices;
  const batch = Object.freeze(notices.map(seal));
  sealedBatches.add(batch);
  return batch;
}

function seal(notice: Notice): Notice {
  if (sealed.has(notice)) return notice;
  if (notice.type === 'dirtied') Object.freeze(notice.locators);
  sealed.add(Object.freeze(notice));
  return notice;
}

/**
 * One reader's connection to a scene index, which can be switched or cut. All that passes through is frozen and
 * the reader cannot send notices, so plugins can be given it.
 */
export class Port implements Disposable {
  #source: SceneIndex | undefined;
  #subscription: Disposable | undefined;
  #lastPath: Path | undefined;
  #lastChildren = NO_CHILDREN;
  #aheadPath: Path | undefined;
  #aheadPrim: Prim | undefined;

  readonly #inner = createSceneIndex({
    getPrim: (path) =>
      this.#aheadPrim && path === this.#aheadPath ? this.#aheadPrim : this.read(String(path)),
    getChildPrimPaths: (path) => {
      const children = this.#source?.getChildPrimPaths(String(path));
      this.#lastPath = path;
      return (this.#lastChildren = children?.length ? Object.freeze(children) : NO_CHILDREN);
    },
  });

  readonly scene: SceneIndex = readOnly(this.#inner);

  constructor(source?: SceneIndex) {
    if (source) this.connect(source);
  }

  /** Tells the reader to read everything anew, unless the source stays the same. */
  connect(source: SceneIndex): void {
    if (source === this.#source) return;
    this.dispose();
    this.#source = source;
    this.#subscription = source.subscribe((notices) => this.#notify(notices));
    this.#notify([{ type: 'added', path: '/' }]);
  }

  read(path: Path): Prim | undefined {
    return this.#source?.getPrim(path);
  }

  /** Asks the port's reader for its prim at `path`, and spares it reading the source's, which is `prim`, again. */
  readAhead(path: Path, prim: Prim, reader: SceneIndex): Prim | undefined {
    this.#aheadPath = path;
    this.#aheadPrim = prim;
    try {
      return reader.getPrim(path);
    } finally {
      this.#aheadPrim = undefined;
    }
  }

  /** Whether `children` is the very list that the port has just given for `path`, and so needs no check. */
  gave(path: Path, children: unknown): children is readonly Path[] {
    return children === this.#lastChildren && path === this.#lastPath;
  }

  dispose(): void {
    this.#subscription?.dispose();
    this.#source = this.#subscription = undefined;
  }

  #notify(notices: readonly Notice[]): void {
    this.#inner.notify(sealBatch(notices));
  }
}
