import type { Path, SceneIndex } from 'footlight/plugin-api';
import type { Timeline } from '../editing/timeline.ts';

/** A function that lists the prims that changes of time have dirtied so far. The list stays the same until it grows. */
export function watchAnimatedPrims(scene: SceneIndex, timeline: Timeline): () => readonly Path[] {
  const animated = new Set<Path>();
  let list: readonly Path[] = Object.freeze([]);
  let { time } = timeline;
  scene.subscribe((notices) => {
    for (const { type, path } of notices) {
      if (type === 'added' && path === '/') animated.clear();
      else if (type === 'dirtied' && time !== timeline.time) animated.add(path);
    }
    time = timeline.time;
  });
  return () => (list.length === animated.size ? list : (list = Object.freeze([...animated])));
}
