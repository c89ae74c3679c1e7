import type { Notice, SceneIndex } from '../contract/scene/scene-index.ts';

/** The same scene, for a reader who must not send its notices. */
export function readOnly({ getPrim, getChildPrimPaths, subscribe }: SceneIndex): SceneIndex {
  return Object.freeze({ getPrim, getChildPrimPaths, subscribe });
}

type PlainNotice = Exclude<Notice, { type: 'renamed' }>;

const isPlain = (notice: Notice): notice is PlainNotice => notice.type !== 'renamed';

/** One batch goes from filter to filter. */
let lastPlain: readonly PlainNotice[] | undefined;

/** The same notices, with each `renamed` as a `removed` and an `added`. */
export function withoutRenames(notices: readonly Notice[]): readonly PlainNotice[] {
  if (notices === lastPlain) return lastPlain;
  if (notices.every(isPlain)) return Object.isFrozen(notices) ? (lastPlain = notices) : notices;
  return notices.flatMap((notice) =>
    notice.type === 'renamed'
      ? [
          { type: 'removed', path: notice.path },
          { type: 'added', path: notice.to },
        ]
      : notice,
  );
}

/** The most names in a path. It stops a scene index that yields an endless hierarchy. */
export const MOST_DEPTH = 1000;

const hierarchies = new WeakMap<SceneIndex, SceneIndex>();

/** Says that a filter always has the hierarchy of its input. */
export function shareHierarchy(filter: SceneIndex, input: SceneIndex): void {
  hierarchies.set(filter, hierarchyOf(input));
}

/** The scene whose hierarchy this one has for certain: itself, unless it shares another's. */
export function hierarchyOf(scene: SceneIndex): SceneIndex {
  return hierarchies.get(scene) ?? scene;
}
