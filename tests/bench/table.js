export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * Runs the contenders in turn, several times, and gives each one's medians. One that is absent, or whose first run
 * gives nothing, is left out and stays undefined.
 */
export async function inTurn(runs, contenders) {
  const samples = contenders.map(() => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, measure] of contenders.entries()) {
      const sample = measure && (run === 0 || samples[i].length > 0) && (await measure());
      if (sample) samples[i].push(sample);
    }
  }
  const medians = (all) =>
    Object.fromEntries(Object.keys(all[0]).map((key) => [key, median(all.map((each) => each[key]))]));
  return samples.map((all) => (all.length > 0 ? medians(all) : undefined));
}

const digits = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
export const time = (ms) => (ms >= 1000 ? `${digits(ms / 1000)} s` : `${digits(ms)} ms`);
const figure = ({ milliseconds, megabytes, isCutOff }) =>
  (isCutOff ? 'over ' : '') + time(milliseconds) + (megabytes ? `, ${digits(megabytes)} MB` : '');
const printCells = (cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHeading() {
  printCells(['Work', 'footlight', 'Against', 'Its figure', 'Ratio', 'Target', 'Met']);
  printCells(Array(7).fill('---'));
}

/** `target` is the highest ratio of the times that is good enough, and `memoryTarget` that of the memory. */
export function printRow(work, ours, { peer, theirs, target, memoryTarget }) {
  if (!theirs) return printCells([work, figure(ours), peer, 'not installed', '', `${target}`, '']);
  const pairs = [[ours.milliseconds / theirs.milliseconds, target]];
  if (memoryTarget && ours.megabytes) pairs.push([ours.megabytes / theirs.megabytes, memoryTarget]);
  printCells([
    work,
    figure(ours),
    peer,
    figure(theirs),
    (theirs.isCutOff ? 'under ' : '') + pairs.map(([ratio]) => ratio.toFixed(2)).join(', '),
    pairs.map(([, most]) => most).join(', '),
    pairs.every(([ratio, most]) => ratio <= most) ? 'yes' : 'no',
  ]);
}

/** A row of memory alone, in MB. */
export function printMemoryRow(work, ours, { peer, theirs, target }) {
  const [ratio, cell] = [ours / theirs, (megabytes) => `${digits(megabytes)} MB`];
  printCells([
    work,
    cell(ours),
    peer,
    cell(theirs),
    ratio.toFixed(2),
    `${target}`,
    ratio <= target ? 'yes' : 'no',
  ]);
}

/** A row with nothing to compare. */
export function printFigure(work, ours) {
  printCells([work, ours, ...Array(5).fill('')]);
}
