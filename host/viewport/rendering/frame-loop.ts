/** A function that asks for one call of `draw` in the next frame. While nobody asks, nothing runs. */
export function createFrameLoop(draw: () => void): () => void {
  let isDue = false;
  const run = (): void => {
    isDue = false;
    draw();
  };
  return () => {
    if (isDue) return;
    isDue = true;
    if (typeof requestAnimationFrame === 'function') requestAnimationFrame(run);
    else setTimeout(run, 1000 / 60);
  };
}
