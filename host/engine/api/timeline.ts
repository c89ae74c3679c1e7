import { inject, Lifecycle, scoped } from 'tsyringe';
import { Timeline, type TimeRange } from '../../editing/timeline.ts';
import type { Shell } from '../shell.ts';
import { SHELL } from '../tokens.ts';

/** The topic. Times are time codes, of which there are `rate` in a second. */
export interface TimelineState extends TimeRange {
  readonly time: number;
  readonly rate: number;
  readonly framesPerSecond: number;
}

@scoped(Lifecycle.ContainerScoped)
export class TimelineApi {
  constructor(
    @inject(Timeline) private readonly timeline: Timeline,
    @inject(SHELL) shell: Shell,
  ) {
    timeline.changes.subscribe(() => shell.publish('timeline', this.state()));
  }

  state(): TimelineState {
    const { time, range, rate, framesPerSecond } = this.timeline;
    return { time, ...range, rate, framesPerSecond };
  }

  setTime(time: number): void {
    this.timeline.setTime(time);
  }
}
