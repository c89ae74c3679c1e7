import { mat4, type Vec2, type Vec3, type View } from 'footlight/plugin-api';
import { cssColor, FONT, paintText, type Pen } from '../gizmos/paint.ts';
import { AXIS_COLORS } from '../grid.ts';
import type { LiveViewport } from '../live-viewport.ts';

const TEXT: Vec3 = [0.85, 0.86, 0.88];
/** The gate that a free camera is shown with. */
const FREE_GATE = 16 / 9;
/** The shares of the gate that are safe for action and for titles. */
const SAFE_AREAS = [0.9, 0.8];

/** What is fixed to the screen: the gate, the world's axes and the frame rate. */
export function paintHeadsUp(pen: Pen, { view, display, camera, frameRate }: LiveViewport): void {
  const [width, height] = camera.frustum.window.size;
  if (camera.prim || display.safeFrame)
    paintGate(pen, view, camera.prim ? width / height : FREE_GATE, display.safeFrame);
  paintAxes(pen, view);
  pen.fillStyle = cssColor(TEXT);
  if (display.framesPerSecond)
    paintText(
      pen,
      `${frameRate.perSecond > 0 ? frameRate.perSecond.toFixed(1) : '–'} fps`,
      [view.width - 12, view.height - 16],
      'right',
    );
}

function paintGate(pen: Pen, view: View, aspect: number, withSafeAreas: boolean): void {
  const width = Math.min(view.width, view.height * aspect);
  const addRectangle = (share: number): void => {
    const [w, h] = [width * share, (width / aspect) * share];
    pen.rect((view.width - w) / 2, (view.height - h) / 2, w, h);
  };
  pen.beginPath();
  pen.rect(0, 0, view.width, view.height);
  addRectangle(1);
  pen.fillStyle = cssColor([0, 0, 0], 0.45);
  pen.fill('evenodd');
  if (!withSafeAreas) return;
  pen.beginPath();
  SAFE_AREAS.forEach(addRectangle);
  pen.strokeStyle = cssColor(TEXT, 0.45);
  pen.stroke();
}

function paintAxes(pen: Pen, { viewMatrix, height }: View): void {
  const axes = AXIS_COLORS.map((color, i) => ({
    color,
    name: 'xyz'[i],
    direction: mat4.axis(viewMatrix, i),
  }));
  for (const { color, name, direction } of axes.sort((a, b) => a.direction[2] - b.direction[2])) {
    const at = (length: number): Vec2 => [38 + direction[0] * length, height - 38 - direction[1] * length];
    if (Math.abs(direction[2]) > 0.999) continue;
    pen.fillStyle = pen.strokeStyle = cssColor(color);
    pen.lineWidth = 1.5;
    pen.beginPath();
    pen.moveTo(...at(0));
    pen.lineTo(...at(20));
    pen.stroke();
    paintText(pen, name, at(28), 'center');
  }
}

export function paintToolTip(pen: Pen, view: View, text: string, pointer: Vec2): void {
  pen.font = FONT;
  const [width, height] = [pen.measureText(text).width + 14, 22];
  const x = Math.max(0, Math.min(pointer[0] + 14, view.width - width));
  const y = Math.max(0, Math.min(pointer[1] + 18, view.height - height));
  pen.fillStyle = cssColor([0.08, 0.08, 0.09], 0.9);
  pen.beginPath();
  pen.roundRect(x, y, width, height, 4);
  pen.fill();
  pen.fillStyle = cssColor(TEXT);
  paintText(pen, text, [x + 7, y + height / 2]);
}
