/**
 * Returns a function that takes each burst of events, and says whether they have kept coming faster than `perSecond`
 * for `seconds`. One burst alone is never a flood, however large.
 */
export function createFloodDetector(
  perSecond: number,
  seconds: number,
): (count: number, now: number) => boolean {
  /** When the events so far would have been worked off, at the allowed rate. */
  let drainedAt = -Infinity;
  let since = 0;
  return (count, now) => {
    if (now > drainedAt) drainedAt = since = now;
    drainedAt = Math.min(drainedAt + (1000 * count) / perSecond, now + (1000 * seconds) / 2);
    return now - since > 1000 * seconds;
  };
}
