/**
 * A function that asks for one call of `draw` in the next frame. While nobody asks, nothing runs. A frame that the
 * one before it asked for is told how many milliseconds passed between the two, and any other 0.
 */
export function createFrameLoop(draw: (waited: number) => void): () => void {
  let isDue = false;
  let waitingSince: number | undefined;
  const run = (): void => {
    isDue = false;
    draw(waitingSince === undefined ? 0 : performance.now() - waitingSince);
    waitingSince = isDue ? performance.now() : undefined;
  };
  return () => {
    if (isDue) return;
    isDue = true;
    if (typeof requestAnimationFrame === 'function') requestAnimationFrame(run);
    else setTimeout(run, 1000 / 60);
  };
}
