/** Counts frames. */
export class FrameRate {
  /** When the frames of the last second of drawing were finished. */
  #times: number[] = [];

  get perSecond(): number {
    const span = (this.#times.at(-1) ?? 0) - (this.#times[0] ?? 0);
    return span > 0 ? ((this.#times.length - 1) * 1000) / span : 0;
  }

  count(now: number): void {
    this.#times = [...this.#times.filter((time) => time > now - 1000), now];
  }
}
