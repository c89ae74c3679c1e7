import type { Path } from '../../contract/prims/addresses.ts';
import type { Prim } from '../../contract/prims/prim.ts';
import type { Notice, SceneIndex } from '../../contract/scene/scene-index.ts';
import { PathMap } from '../../kernel/path-map.ts';
import { parentPath } from '../../kernel/paths.ts';
import { withoutRenames } from '../../kernel/scene-indices.ts';
import { Dependencies, type Stale } from './dependencies.ts';
import { createSceneIndex } from './scene-index.ts';

/**
 * A filter that leaves out each prim for which `isPruned` is true, with all beneath it. Like `mapPrims`, it records
 * what its function reads and sends the right notices itself.
 */
export function prunePrims(input: SceneIndex, isPruned: (prim: Prim, path: Path) => boolean): SceneIndex {
  /** Whether each prim that was asked for is kept. A verdict changes only together with a notice. */
  const verdicts = new PathMap<boolean>();
  const dependencies = new Dependencies(input, (stale) => scene.notify(judgeAgain(stale)));

  function judge(path: Path): boolean | undefined {
    if (!isKept(parentPath(path))) return undefined;
    const prim = input.getPrim(path);
    return prim && !dependencies.run(path, () => isPruned(prim, path));
  }

  function isKept(path: Path): boolean {
    if (path === '/') return true;
    let verdict = verdicts.get(path);
    if (verdict === undefined) {
      verdict = judge(path);
      if (verdict !== undefined) verdicts.set(path, verdict);
    }
    return verdict === true;
  }

  function judgeAgain(stale: Stale): Notice[] {
    const notices: Notice[] = [];
    for (const path of stale === 'all' ? verdicts.subtree('/').map(([each]) => each) : stale) {
      const before = verdicts.get(path);
      if (before === undefined || judge(path) === before) continue;
      verdicts.deleteSubtree(path);
      notices.push({ type: isKept(path) ? 'added' : 'removed', path });
    }
    return notices;
  }

  const scene = createSceneIndex({
    getPrim: (path) => (isKept(path) ? input.getPrim(path) : undefined),
    getChildPrimPaths: (path) => (isKept(path) ? input.getChildPrimPaths(path).filter(isKept) : []),
  });

  input.subscribe((batch) => {
    const notices = withoutRenames(batch);
    for (const { type, path } of notices) if (type !== 'dirtied') verdicts.deleteSubtree(path);
    const own = judgeAgain(dependencies.staleAfter(notices));
    const passed = notices.flatMap((notice): Notice | [] => {
      if (isKept(notice.path)) return notice;
      return notice.type === 'dirtied' ? [] : { type: 'removed', path: notice.path };
    });
    const isSame = own.length === 0 && notices.every((notice, i) => notice === passed[i]);
    scene.notify(isSame ? notices : [...passed, ...own]);
  });
  return scene;
}
