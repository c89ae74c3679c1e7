import {
  type Gizmo,
  type LinesGizmo,
  type MarkerGizmo,
  mat4,
  type MeshGizmo,
  type Vec2,
  type Vec3,
  vec3,
  type View,
} from 'footlight/plugin-api';
import { faceNormal, MARKER_SIZE, TEXT_SIZE } from './hit-test.ts';
import { type GizmoGroup, projectGizmo, type ScreenPoint } from './project.ts';

export type Pen = OffscreenCanvasRenderingContext2D;

const COLOR: Vec3 = [0.75, 0.78, 0.82];
const SELECTED_COLOR: Vec3 = [1, 0.9, 0.2];
export const FONT = `${TEXT_SIZE}px system-ui, sans-serif`;

export function cssColor(color: Vec3, opacity = 1): string {
  return `rgb(${color.map((each) => Math.round(each * 255)).join(' ')} / ${opacity})`;
}

/** Draws groups of gizmos in order, in CSS pixels. */
export function paintGizmos(pen: Pen, view: View, groups: readonly GizmoGroup[]): void {
  pen.lineJoin = pen.lineCap = 'round';
  for (const { gizmos, xform, selected } of groups) {
    for (const gizmo of gizmos) {
      if (gizmo.display === false) continue;
      const isSelected = selected === true || selected === gizmo;
      const color = isSelected ? (gizmo.selectedColor ?? SELECTED_COLOR) : (gizmo.color ?? COLOR);
      paintGizmo(pen, view, gizmo, projectGizmo(gizmo, xform, view), color);
    }
  }
}

function paintGizmo(pen: Pen, view: View, gizmo: Gizmo, runs: ScreenPoint[][], color: Vec3): void {
  if (runs.length === 0) return;
  const [[{ x, y }]] = runs;
  pen.fillStyle = pen.strokeStyle = cssColor(color, gizmo.opacity);
  switch (gizmo.type) {
    case 'lines':
      return paintLines(pen, gizmo, runs, color);
    case 'mesh':
      return paintMesh(pen, view, gizmo, runs, color);
    case 'marker':
      return paintMarker(pen, gizmo, [x, y]);
    case 'text':
      return paintText(pen, gizmo.text, [x + (gizmo.offset?.[0] ?? 0), y + (gizmo.offset?.[1] ?? 0)]);
  }
}

function trace(pen: Pen, runs: readonly (readonly { x: number; y: number }[])[]): void {
  pen.beginPath();
  for (const run of runs) run.forEach(({ x, y }, i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
}

function paintLines(
  pen: Pen,
  { width = 1, dashed, opacity = 1 }: LinesGizmo,
  runs: ScreenPoint[][],
  color: Vec3,
): void {
  pen.setLineDash(dashed ? [4, 4] : []);
  trace(pen, runs);
  // A dark edge keeps a green handle visible on a green teapot.
  pen.lineWidth = width + 1.5;
  pen.strokeStyle = cssColor([0, 0, 0], 0.3 * opacity);
  pen.stroke();
  pen.lineWidth = width;
  pen.strokeStyle = cssColor(color, opacity);
  pen.stroke();
  pen.setLineDash([]);
}

function paintMesh(
  pen: Pen,
  view: View,
  { shaded, opacity = 1 }: MeshGizmo,
  faces: ScreenPoint[][],
  color: Vec3,
): void {
  const shapes = faces.map((face) => {
    const middle = vec3.scale(
      face
        .slice(1)
        .map(({ world }) => world)
        .reduce(vec3.add, [0, 0, 0]),
      1 / (face.length - 1),
    );
    const facing = vec3.dot(faceNormal(face), view.directionTo(middle));
    return {
      face: facing > 0 ? face.toReversed() : face,
      facing: Math.abs(facing),
      z: mat4.transformPoint(view.viewMatrix, middle)[2],
    };
  });
  if (shaded === false) {
    // As one path, all wound alike, the faces show no seams and no overlaps.
    trace(
      pen,
      shapes.map(({ face }) => face),
    );
    return pen.fill();
  }
  pen.lineWidth = 0.5;
  for (const { face, facing } of shapes.sort((a, b) => a.z - b.z)) {
    pen.fillStyle = pen.strokeStyle = cssColor(vec3.scale(color, 0.6 + 0.4 * facing), opacity);
    trace(pen, [face]);
    pen.fill();
    if (opacity === 1) pen.stroke();
  }
}

const PLUS = [
  [-1, 0, 1, 0],
  [0, -1, 0, 1],
];
const CROSS = [
  [-0.8, -0.8, 0.8, 0.8],
  [-0.8, 0.8, 0.8, -0.8],
];
const SQUARE = [[-1, -1, 1, -1, 1, 1, -1, 1, -1, -1]];

/** Runs of x and y, from -1 to 1. The markers that are missing here are round. */
const OUTLINES: Partial<Record<string, number[][]>> = {
  box: SQUARE,
  hollowBox: SQUARE,
  diamond: [[0, -1, 1, 0, 0, 1, -1, 0]],
  triangle: [[0, -1, 1, 0.8, -1, 0.8]],
  plus: PLUS,
  cross: CROSS,
  asterisk: [...PLUS, ...CROSS],
};
const FILLED = ['dot', 'box', 'diamond', 'triangle'];

function paintMarker(pen: Pen, { marker = 'dot', size = MARKER_SIZE }: MarkerGizmo, [x, y]: Vec2): void {
  const radius = size / 2;
  pen.beginPath();
  if (!OUTLINES[marker]) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (const run of OUTLINES[marker] ?? []) {
    pen.moveTo(x + run[0] * radius, y + run[1] * radius);
    for (let i = 2; i < run.length; i += 2) pen.lineTo(x + run[i] * radius, y + run[i + 1] * radius);
  }
  pen.lineWidth = 1.5;
  if (FILLED.includes(marker)) pen.fill();
  else pen.stroke();
}

/** In the pen's fill colour, with a dark edge that keeps it legible over any picture. */
export function paintText(pen: Pen, text: string, [x, y]: Vec2, align: CanvasTextAlign = 'left'): void {
  pen.font = FONT;
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  pen.lineWidth = 3;
  pen.lineJoin = 'round';
  pen.strokeStyle = cssColor([0, 0, 0], 0.55);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
