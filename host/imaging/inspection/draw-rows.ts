import {
  createDrawList,
  instanceXform,
  type Matrix4,
  type Path,
  type SceneIndex,
} from 'footlight/plugin-api';

/** One visible gprim, or one instance of it. */
export interface DrawRow {
  readonly path: Path;
  readonly type: string;
  readonly material: Path | null;
  readonly matrix: Matrix4;
}

export function drawRows(scene: SceneIndex): DrawRow[] {
  const list = createDrawList(scene);
  list.sync([{ type: 'added', path: '/' }]);
  return [...list.draws.values()].flatMap((draw) => {
    const row = { path: draw.path, type: draw.prim.type, material: draw.prim.get('materialBinding') ?? null };
    return Array.from({ length: draw.instances?.count ?? 1 }, (_, i) => ({
      ...row,
      matrix: instanceXform(draw, i),
    }));
  });
}
