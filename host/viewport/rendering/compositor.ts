import type { Frame, RenderView } from 'footlight/plugin-api';
import type { GridLines } from '../grid.ts';

/** RGBA from the top left, in sRGB, with alpha that is not premultiplied. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray;
}

/** What goes into one picture. */
export interface Layers {
  readonly view: RenderView;
  /** One without `color` is in the WebGL context already. Undefined when nothing rendered. */
  readonly frame: Frame | undefined;
  readonly grid: GridLines | undefined;
  readonly background: Pixels | undefined;
}

/** Puts a delegate's frame, the grid and the background image together in a canvas of the view's size. */
export type Compositor = (layers: Layers) => void;

/** The share of a picture's width and height that an image covers when it is fitted inside. */
export function fitInside(image: Pixels, { width, height }: RenderView): [number, number] {
  const scale = Math.min(width / image.width, height / image.height);
  return [(image.width * scale) / width, (image.height * scale) / height];
}
