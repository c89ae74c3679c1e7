import {
  createDrawList,
  type RenderContext,
  type RenderDelegate,
  type Textures,
  type Vec3,
} from 'footlight/plugin-api';
import { cameraOf } from './gpu/eye.ts';
import { Painter, type Stroke } from './gpu/painter.ts';
import { reglFor } from './gpu/regl.ts';
import { Supersampler } from './gpu/supersampler.ts';
import { GpuTextures } from './gpu/textures.ts';
import { Lights } from './lighting/lights.ts';
import { Shadows } from './lighting/shadows.ts';
import { drawSurfaces, drawWires } from './passes.ts';
import { BatchedScene } from './scene/batched-scene.ts';
import { SceneBounds } from './scene/scene-bounds.ts';

export function createDelegate(context: RenderContext, images: Textures): RenderDelegate {
  const { gl, settings } = context;
  if (!gl) throw new Error('GL needs a WebGL 2 context');
  const regl = reglFor(gl);
  const drawList = createDrawList(context.scene);
  const textures = new GpuTextures(regl, images, context.requestRender);
  const lights = new Lights(regl, context, textures);
  const scene = new BatchedScene(regl, context, lights.linking);
  const painter = new Painter(regl, textures);
  const sceneBounds = new SceneBounds(drawList.draws);
  const shadowMaps = new Shadows(regl, scene, sceneBounds, painter);
  const supersampler = new Supersampler(regl, gl);

  function lightingAt(eye: Vec3): Pick<Stroke, 'lighting' | 'uniforms'> {
    if (lights.list.length === 0 || !settings.get('sceneLights')) return { lighting: [], uniforms: {} };
    const shadows = settings.get('shadows')
      ? shadowMaps.update(lights.list, scene.revision + textures.revision)
      : [];
    const lighting = ['LIGHTS'];
    if (shadows.length > 0) lighting.push('SHADOWS');
    if (lights.list.some(({ kind }) => kind === 'dome')) lighting.push('DOMES');
    return { lighting, uniforms: { ...lights.upload(eye, shadows), shadowAtlas: shadowMaps.texture } };
  }

  return {
    sync(notices) {
      const changes = drawList.sync(notices);
      sceneBounds.sync(changes);
      const lightsBefore = lights.list;
      if (lights.sync(drawList.lights)) scene.relink();
      const haveMaterialsChanged = scene.sync(notices, changes);
      if (haveMaterialsChanged || lights.list !== lightsBefore) {
        const looks = scene.batches.map(({ style }) => style.material.look);
        textures.keepOnly([
          ...looks.flatMap(({ files }) => files),
          ...lights.list.flatMap(({ texture }) => texture ?? []),
        ]);
      }
      if (notices.some(({ type, path }) => type === 'added' && path === '/')) textures.reload();
    },

    render(view) {
      gl.bindVertexArray(null);
      regl._refresh();
      const { batches } = scene;
      for (const batch of batches) painter.prepare(batch);
      lights.images();
      if (textures.loading > 0 && view.isFinal) return { converged: false };

      const { eye, uniforms } = cameraOf(view);
      const mode = settings.get<string>('mode');
      const stroke: Stroke = {
        pass: 'SHADED',
        framebuffer: null,
        viewport: { x: 0, y: 0, width: view.width, height: view.height },
        isBlended: false,
        lighting: [],
        uniforms: { ...uniforms, ...scene.slots.upload() },
      };
      regl.clear({ color: [0, 0, 0, 0], depth: 1 });
      if (mode !== 'wireframe') {
        const lit = lightingAt(eye);
        drawSurfaces(
          painter,
          supersampler,
          batches,
          { ...stroke, ...lit, uniforms: { ...stroke.uniforms, ...lit.uniforms } },
          eye,
        );
      }
      drawWires(painter, batches, stroke, mode);
      return { converged: textures.loading === 0 };
    },

    dispose: () => regl.destroy(),
  };
}
