/** What a plugin has cost, over all its reloads. */
export interface Usage {
  calls: number;
  /** In its own code and the host functions that this calls, but not in other plugins. */
  milliseconds: number;
  errors: number;
}

/** Reading the clock twice costs more than a call shorter than this should pay. In milliseconds. */
const QUICK_CALL = 0.05;
const MEAN_STRIDE = 128;

/** Counts the calls of one function, and times them. While they are quick, a sample stands for the rest. */
export class UsageSampler {
  #stride = 1;
  #countdown = 1;
  #quickCalls = 0;

  constructor(
    private readonly usage: Usage,
    private readonly timesEveryCall: boolean,
  ) {}

  /** The time, or -1 when this call is not in the sample. */
  start(): number {
    this.usage.calls++;
    return --this.#countdown > 0 ? -1 : performance.now();
  }

  /** `caller` is the plugin inside whose call this one ran. */
  stop(start: number, caller: Usage | undefined): void {
    const took = performance.now() - start;
    const estimate = took + (this.#stride - 1) * Math.min(took, QUICK_CALL);
    this.usage.milliseconds += estimate;
    if (caller) caller.milliseconds -= estimate;
    this.#quickCalls = took < QUICK_CALL && !this.timesEveryCall ? this.#quickCalls + 1 : 0;
    this.#stride = this.#quickCalls < 16 ? 1 : 1 + Math.floor(Math.random() * 2 * MEAN_STRIDE);
    this.#countdown = this.#stride;
  }
}
