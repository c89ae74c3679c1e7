import { inject, Lifecycle, scoped } from 'tsyringe';
import { SceneDocument } from '../../editing/scene-document.ts';
import { Selection } from '../../editing/selection.ts';
import { Timeline, type TimeRange } from '../../editing/timeline.ts';
import type { Shell } from '../shell.ts';
import { SHELL } from '../tokens.ts';

/** The topic. Times are time codes, of which there are `rate` in a second. */
export interface TimelineState extends TimeRange {
  readonly time: number;
  readonly rate: number;
  readonly framesPerSecond: number;
}

/** Keys are looked for on this many prims, the last that were selected. */
const MOST_KEYED_PRIMS = 100;

@scoped(Lifecycle.ContainerScoped)
export class TimelineApi {
  constructor(
    @inject(Timeline) private readonly timeline: Timeline,
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(Selection) private readonly selection: Selection,
    @inject(SHELL) shell: Shell,
  ) {
    timeline.changes.subscribe(() => shell.publish('timeline', this.state()));
  }

  state(): TimelineState {
    const { time, range, rate, framesPerSecond } = this.timeline;
    return { time, ...range, rate, framesPerSecond };
  }

  /** The times at which a selected prim has a sample, ascending. */
  keys(): number[] {
    const times = this.selection
      .paths()
      .slice(-MOST_KEYED_PRIMS)
      .flatMap((path) => {
        const prim = this.document.stage?.prim(path);
        return prim?.propertyNames().flatMap((name) => prim.attribute(name)?.sampleTimes() ?? []) ?? [];
      });
    return [...new Set(times)].sort((a, b) => a - b);
  }

  setTime(time: number): void {
    this.timeline.setTime(time);
  }
}
