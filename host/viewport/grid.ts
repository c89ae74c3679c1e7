import { type FreeCamera, mat4, type Matrix4, type Vec3, vec3, type View } from 'footlight/plugin-api';
import { facingFront, isFreeCamera } from './cameras/free-cameras.ts';

/** The ground, or in a free orthographic view, the plane through the origin that faces the viewer. */
export function constructionPlane(camera: FreeCamera | string, view: View, up: Vec3): Matrix4 {
  if (isFreeCamera(camera) && !view.isPerspective && camera !== 'top') {
    const [x, y, z] = [0, 1, 2].map(
      (i) => mat4.axis(view.cameraToWorld, i).map(Math.round) as unknown as Vec3,
    );
    return mat4.fromAxes(x, y, z);
  }
  return mat4.fromAxes([1, 0, 0], vec3.scale(mat4.axis(facingFront(up), 2), -1), up);
}

function focusOfView(view: View): Vec3 {
  return mat4.transformPoint(view.cameraToWorld, [0, 0, -view.focalDistance]);
}

const LEAST_PIXELS = 12;

/** The power of ten that keeps the lines at the focus some way apart on the screen. */
export function automaticSpacing(view: View): number {
  return 10 ** Math.ceil(Math.log10(view.pixelSize(focusOfView(view)) * LEAST_PIXELS));
}

/** The part of the grid that is drawn, around the view's focus. */
export interface GridLines {
  /** From the plane, with its origin at the middle of the lines and with their reach as its unit, to the world. */
  readonly toWorld: Matrix4;
  readonly lines: readonly GridLine[];
  /** All that it was made from. */
  readonly inputs: readonly number[];
}

interface GridLine {
  /** Its ends' x and y, each from -1 to 1. */
  readonly ends: readonly [number, number, number, number];
  /** sRGB and opacity. */
  readonly color: readonly [number, number, number, number];
}

export const AXIS_COLORS: readonly Vec3[] = [
  [0.9, 0.3, 0.3],
  [0.45, 0.8, 0.3],
  [0.3, 0.5, 0.95],
];
const GREY: Vec3 = [0.6, 0.6, 0.6];
const MOST_LINES = 200;

/** Gives `last` again if it is still right. */
export function gridLines(view: View, plane: Matrix4, spacing: number, last?: GridLines): GridLines {
  const focus = focusOfView(view);
  const center = [0, 1].map((i) => vec3.dot(vec3.subtract(focus, mat4.origin(plane)), mat4.axis(plane, i)));
  const pixels = spacing / view.pixelSize(focus);
  const reach = spacing * Math.min((Math.hypot(view.width, view.height) * 1.1) / pixels, MOST_LINES);
  // The fine lines fade as they crowd together, so that the step to the next spacing is soft.
  const fine = Math.min(1, pixels / (4 * LEAST_PIXELS)) * 0.2;
  const inputs = [...plane, ...center, spacing, reach, fine];
  if (last?.inputs.every((each, i) => each === inputs[i])) return last;
  const lines = [0, 1].flatMap((across) => {
    const along = mat4.axis(plane, 1 - across).findIndex((each) => Math.abs(each) > 0.999);
    const first = Math.ceil((center[across] - reach) / spacing);
    return Array.from({ length: Math.floor((2 * reach) / spacing) }, (_, i): GridLine => {
      const at = ((first + i) * spacing - center[across]) / reach;
      const isAxis = first + i === 0 && along >= 0;
      return {
        ends: across === 0 ? [at, -1, at, 1] : [-1, at, 1, at],
        color: isAxis ? [...AXIS_COLORS[along], 0.6] : [...GREY, (first + i) % 10 === 0 ? 0.34 : fine],
      };
    });
  });
  return {
    toWorld: mat4.multiply(
      mat4.scaling([reach, reach, reach]),
      mat4.translation([center[0], center[1], 0]),
      plane,
    ),
    lines,
    inputs,
  };
}
