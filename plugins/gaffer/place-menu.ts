import { type MenuEntry, placePrim, type Viewports } from 'footlight/plugin-api';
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
            if (viewport)
              for (const path of lights) placePrim(transaction, path, viewport.view.cameraToWorld);
          },
        },
      ];
    },
  };
}
