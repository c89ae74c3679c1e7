import {
  createSceneIndex,
  type FilterEntry,
  type FilterMask,
  isDirty,
  type LightFilters,
  type LightMask,
  mapPrims,
  mat4,
  type Matrix4,
  type Notice,
  type NotifyingSceneIndex,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';

const MASKS = 'light/masks';
const MOST_MASKS = 16;
const LEAST_SOFTNESS = 1e-4;
const LIGHT_TYPES = [
  'DistantLight',
  'SphereLight',
  'RectLight',
  'DiskLight',
  'CylinderLight',
  'DomeLight',
  'DomeLight_1',
];

const PROJECTIONS: Readonly<Record<FilterMask['shape'], Matrix4>> = {
  box: mat4.identity,
  prism: mat4.scaling([1, 1, 0]),
  pyramid: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0],
};

/** For a shape that has been squashed flat, such as by shut doors. */
const NOWHERE: Matrix4 = mat4.identity.map(() => 0);

const clamp = (value: number, least: number): number => Math.min(Math.max(value, least), 1);

function inWorld(mask: FilterMask, filter: Prim): LightMask {
  const { shape, xform = mat4.identity, roundness = 0, softness = 0 } = mask;
  const toShape = mat4.invert(mat4.multiply(xform, filter.get('xform') ?? mat4.identity));
  const [x, y, z] = [0, 1, 2].map((axis) =>
    clamp(typeof softness === 'number' ? softness : softness[axis], LEAST_SOFTNESS),
  );
  return {
    matrix: toShape ? mat4.multiply(toShape, PROJECTIONS[shape]) : NOWHERE,
    roundness: clamp(roundness, 0),
    softness: [x, y, z],
    inside: mask.inside ?? [1, 1, 1],
    outside: mask.outside ?? [0, 0, 0],
    texture: mask.texture,
    repeats: mask.repeats ?? false,
    link: filter.get('lightFilter/filterLink'),
  };
}

/** Puts the masks of each light's filters on the light, so that a renderer needs to know no filter. */
export function maskLights(lightFilters: LightFilters): FilterEntry {
  return {
    name: 'footlight.lightFilters',
    label: 'Light filters',
    description: 'Works out what their light filters do to lights',
    category: 'renderer',
    order: 5000,
    keepsInstancing: true,
    keepsTransforms: true,
    shared: true,
    primTypes: LIGHT_TYPES,
    create(input, { warn }) {
      const heard = createSceneIndex(input);

      function masksAt(path: Path): LightMask[] {
        const filter = heard.getPrim(path);
        const data = filter?.get('lightFilter');
        if (!filter || !data || filter.get('visibility') === false) return [];
        const masks = lightFilters.masksOf(data.id, data.inputs);
        if (!masks)
          warn(`no plugin gives a meaning to the light filter "${data.id}", so it has no effect`, path);
        return masks?.map((mask) => inWorld(mask, filter)) ?? [];
      }

      const concerned = new Set<Path>();
      const mask = (prim: Prim, path: Path): Prim => {
        const filters = LIGHT_TYPES.includes(prim.type) ? prim.get('light/filters') : undefined;
        if (!filters) return prim;
        for (const each of [path, ...filters]) concerned.add(each);
        return prim.with(MASKS, () => {
          const masks = filters.flatMap(masksAt);
          if (masks.length > MOST_MASKS)
            warn(`its filters have ${masks.length} masks, and only the first ${MOST_MASKS} count`, path);
          return masks.slice(0, MOST_MASKS);
        });
      };
      return sparingGeometry(input, heard, mapPrims(heard, mask), concerned);
    },
  };
}

/**
 * Masks follow an `xform`, so `mapPrims` would dirty them on whatever moves, and a mesh would count as more than moved.
 * So `masked` is made from `heard`, which is told only of changes to lights and to the `concerned` prims.
 */
function sparingGeometry(
  input: SceneIndex,
  heard: NotifyingSceneIndex,
  masked: SceneIndex,
  concerned: ReadonlySet<Path>,
): SceneIndex {
  const scene = createSceneIndex(masked);
  const own: Notice[] = [];
  masked.subscribe((notices) => {
    for (const notice of notices)
      if (
        notice.type === 'dirtied' &&
        notice.locators.includes(MASKS) &&
        masked.getPrim(notice.path)?.get('light')
      )
        own.push({ ...notice, locators: [MASKS] });
  });
  input.subscribe((batch) => {
    heard.notify(
      batch.filter(
        (each) => each.type !== 'dirtied' || concerned.has(each.path) || isDirty(each.locators, 'light'),
      ),
    );
    scene.notify(own.length > 0 ? [...batch, ...own.splice(0)] : batch);
  });
  return scene;
}
