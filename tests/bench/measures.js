/** What both sides do in the same way in the browser. */

/** The width and the height of the picture. */
export const SIDE = 512;

/** Waits until all that was submitted has been drawn. */
export function finish(gl) {
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

/** The milliseconds of `work` for each item. `afterwards` is not timed. */
export function timeEach(items, work, afterwards = () => {}) {
  return items.map((item) => {
    const start = performance.now();
    work(item);
    const duration = performance.now() - start;
    afterwards();
    return duration;
  });
}

/** Picks near the middle of the picture. The first stands apart, since it may build what the others use. */
export function pickPoints(pick) {
  const points = Array.from({ length: 26 }, (_, i) => [SIDE / 2 + 7 * (i % 5), SIDE / 2 + 1.3 * i]);
  let hits = 0;
  const [first, ...others] = timeEach(points, ([x, y]) => pick(x, y) && hits++);
  if (hits === 0) throw new Error('no pick hit anything');
  return { firstPick: [first], pick: others };
}
