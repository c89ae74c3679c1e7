/** What a job's folder holds. All of it is JSON. */

import type { CommandArguments } from 'footlight/plugin-api';
import type { WorkState } from '../../engine/job-protocol.ts';
import type { FramePlan } from '../../viewport/frames/final-frame.ts';
import type { RenderOptions } from '../render/render-options.ts';

/** It is written once. */
export interface Job {
  readonly version: 1;
  readonly name: string;
  /** An identifier, or a URI. */
  readonly scene: string;
  /** When the scene was opened to be pinned, in milliseconds since 1970. */
  readonly submitted: number;
  readonly farm: string;
  readonly farmSettings: CommandArguments;
  readonly retries: number;
  /** The OpenColorIO configuration that `OCIO` named. */
  readonly ocio?: string;
  readonly variations: readonly Variation[];
  /** The first has the number 1. */
  readonly tasks: readonly Task[];
}

/** One combination of the variables' values. */
export interface Variation {
  /** They mean the same on any machine, in any folder. */
  readonly options: RenderOptions;
  /** Of the first frame's first file. */
  readonly picture: FramePlan;
}

export interface Task {
  /** An index of the job's. */
  readonly variation: number;
  readonly frames: readonly Frame[];
}

export interface Frame {
  readonly time: number;
  readonly files: readonly Output[];
}

export interface Output {
  readonly path: string;
  /** The modification time of a file that is to be overwritten. */
  readonly stale?: number;
}

/** What a task says of itself. One that was killed goes on saying that it runs. */
export interface TaskRecord {
  readonly state: Exclude<WorkState, 'cancelled'>;
  readonly attempts: number;
  readonly host?: string;
  readonly error?: string;
}

/** Tasks that a farm has taken. */
export interface Ticket {
  readonly ticket: string;
  readonly tasks: readonly number[];
}
