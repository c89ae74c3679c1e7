import {
  type AttributeView,
  type MenuEntry,
  type Path,
  placePrim,
  type Transaction,
  type Viewports,
} from 'footlight/plugin-api';
import { isLight } from './mute-and-solo.ts';

/** Aims a light as one aims a camera: frame the shot from where the light should be, then put it there. */
export function placeMenu(viewports: Viewports): MenuEntry {
  return {
    name: 'gaffer.place',
    order: 300,
    items({ paths, stage }) {
      const lights = paths.filter((path) => {
        const prim = stage.prim(path);
        return prim && isLight(prim) && !prim.isA('Gprim');
      });
      const viewport = viewports
        .list()
        .map(({ id }) => viewports.get(id))
        .find((each) => each?.isActive);
      return [
        {
          label: 'Place Light at View',
          shortcut: 'V',
          disabled: lights.length === 0 || !viewport,
          run(transaction) {
            if (!viewport) return;
            for (const path of lights) {
              placePrim(transaction, path, viewport.view.cameraToWorld);
              exposeNewLight(transaction, path, viewport.view.focalDistance);
            }
          },
        },
      ];
    },
  };
}

/** At USD's default brightness, an area light is too dim to see from a few times its size away. */
function exposeNewLight(transaction: Transaction, path: Path, distance: number): void {
  const light = transaction.stage.prim(path);
  const input = (name: string): AttributeView | undefined => light?.attribute(`inputs:${name}`);
  if (['intensity', 'exposure', 'normalize'].some((name) => input(name)?.opinions().length)) return;
  const [radius, length, width, height] = ['radius', 'length', 'width', 'height'].map((name) =>
    Number(input(name)?.get()),
  );
  // The area that it shows to the subject. A size that its type lacks is NaN.
  const area = [width * height, 2 * radius * length, Math.PI * radius ** 2].find((each) => each > 0);
  const stops = area ? Math.round(Math.log2((Math.PI * distance ** 2) / area)) : 0;
  if (stops > 0) transaction.setValue(path, 'inputs:exposure', stops);
}
