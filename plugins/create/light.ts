import { creationMode, mat4, type Vec3, vec3 } from 'footlight/plugin-api';

/** The light's radius, in pixels at the place where it is made. */
const RADIUS = 10;

export const light = creationMode({
  name: 'footlight.createLight',
  label: 'Light',
  description: 'A sphere light, as bright as it needs to be to light the plane beneath it',
  icon: 'light',
  shortcut: 'Shift+I',
  type: 'SphereLight',
  primName: 'Light',
  points: 2,
  clicks: 'click-move-click',
  prompts: ['Click beneath where the light should be.', 'Move to raise the light, and click.'],
  start() {
    let base: Vec3 = [0, 0, 0];
    let [radius, height] = [1, 0];
    return {
      mouse(message) {
        if (message.point > 0) {
          height = message.height();
        } else {
          base = message.onPlane;
          radius = Number(
            (RADIUS * message.viewport.view.pixelSize(mat4.transformPoint(message.plane, base))).toPrecision(
              2,
            ),
          );
        }
      },
      write(prim) {
        // A sphere of radiance L makes a white surface at a distance d as bright as L * (r / d)^2.
        const intensity = Number((Math.max(Math.abs(height) / radius, 5) ** 2).toPrecision(2));
        prim
          .setAttribute('inputs:radius', 'float', radius)
          .setAttribute('inputs:intensity', 'float', intensity);
        return mat4.translation(vec3.add(base, [0, 0, height]));
      },
    };
  },
});
