import type { Image } from 'footlight/plugin-api';
import type { Sampler } from '../sampler.ts';
import { Bitmap } from '../shading/bitmap.ts';
import type { Work } from '../work.ts';
import type { Beam, Emitter } from './emitters.ts';

/** An even dome is never aimed at, since the directions that surfaces pick suit it best. */
export const EVEN_DOME: Emitter = { aim: () => false, meet: (beam) => beam.arrive(Infinity, 1, 0) };

const MOST_ROWS = 256;

/** The place in running totals at which they pass a share of the last, with the fraction of that step. */
function invert(totals: Float64Array, share: number): number {
  const target = share * totals[totals.length - 1];
  let low = 0;
  for (let high = totals.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (totals[middle] <= target) low = middle;
    else high = middle;
  }
  return low + (target - totals[low]) / (totals[low + 1] - totals[low]);
}

/** A latitude-longitude image, which is aimed at where it is bright. */
class ImageDome implements Emitter {
  /** `rows` has the running totals of each row's cells, and `down` those of the rows. All start with 0. */
  constructor(
    private readonly bitmap: Bitmap,
    private readonly rows: readonly Float64Array[],
    private readonly down: Float64Array,
  ) {}

  aim(beam: Beam, { u, v }: Sampler): boolean {
    const row = invert(this.down, u);
    if (!(row < this.rows.length)) return false;
    const cells = this.rows[row | 0];
    const latitude = (Math.PI * row) / this.rows.length;
    const longitude = (2 * Math.PI * invert(cells, v)) / (cells.length - 1);
    const radius = Math.sin(latitude);
    beam.direction.set(radius * Math.sin(longitude), Math.cos(latitude), -radius * Math.cos(longitude));
    return this.meet(beam) && beam.density > 0;
  }

  meet(beam: Beam): boolean {
    const { rows, down } = this;
    const { x, y, z } = beam.direction;
    const s = 0.5 - Math.atan2(x, z) / (2 * Math.PI);
    const t = Math.acos(Math.min(Math.max(y, -1), 1)) / Math.PI;
    const cells = rows[Math.min((t * rows.length) | 0, rows.length - 1)];
    const columns = cells.length - 1;
    const column = Math.min((s * columns) | 0, columns - 1);
    const chance = (cells[column + 1] - cells[column]) / down[rows.length] || 0;
    const cellAngle =
      (2 * Math.PI * Math.PI * Math.max(Math.sqrt(x * x + z * z), 1e-6)) / (rows.length * columns);
    beam.arrive(Infinity, 1, chance / cellAngle);
    this.bitmap.lookUp(beam.radiance.set(s, t, 0));
    return true;
  }
}

const domes = new WeakMap<Image, Emitter>();

export function* imageDome(image: Image): Work<Emitter> {
  const known = domes.get(image);
  if (known) return known;
  const bitmap = new Bitmap(image, 'auto', ['repeat', 'clamp']);
  const rowCount = Math.min(Math.max(image.height, 16), MOST_ROWS);
  const rows: Float64Array[] = [];
  const down = new Float64Array(rowCount + 1);
  for (let row = 0; row < rowCount; row++) {
    const cells = new Float64Array(rowCount * 2 + 1);
    const size = Math.sin((Math.PI * (row + 0.5)) / rowCount);
    for (let column = 0; column < rowCount * 2; column++) {
      cells[column + 1] = cells[column] + size * brightnessOf(bitmap, row, column, rowCount);
    }
    rows.push(cells);
    down[row + 1] = down[row] + cells[rowCount * 2];
    yield;
  }
  const dome = new ImageDome(bitmap, rows, down);
  domes.set(image, dome);
  return dome;
}

/** The mean of the texels that a cell's colour is interpolated from, so that the rim of the sun is aimed at too. */
function brightnessOf(bitmap: Bitmap, row: number, column: number, rowCount: number): number {
  const { width, height } = bitmap;
  const top = Math.max(Math.floor((row * height) / rowCount - 0.5), 0);
  const bottom = Math.min(Math.ceil(((row + 1) * height) / rowCount - 0.5), height - 1);
  const left = Math.floor((column * width) / (rowCount * 2) - 0.5);
  const right = Math.ceil(((column + 1) * width) / (rowCount * 2) - 0.5);
  let sum = 0;
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      for (let channel = 0; channel < 3; channel++)
        sum += bitmap.valueAt(y * width + ((x + width) % width), channel);
    }
  }
  return Math.max(sum, 0) / ((bottom - top + 1) * (right - left + 1));
}
