/** Sets a viewport up for one final frame. */

import type { Path, RenderView } from 'footlight/plugin-api';
import type { Chain } from '../../imaging/chain.ts';
import { renderingSpaceOf } from '../../imaging/color/rendering-space.ts';
import { type Diagnostic, InputError } from '../../usd/diagnostic.ts';
import { findRenderPrims, readRenderSpec, type RenderSpec } from '../../usd/render-spec.ts';
import type { Stage } from '../../usd/stage/types.ts';
import { cameraNamed, defaultCamera } from '../cameras/find-cameras.ts';
import { cameraFrustum, recordingFrustum } from '../cameras/prim-cameras.ts';
import { createView, type Frustum } from '../cameras/view.ts';
import type { LiveViewport } from '../live-viewport.ts';
import type { FrameOptions, FramePlan } from './final-frame.ts';
import { applySettings, unreadSettings } from './frame-settings.ts';
import { dataFrustum, DEFAULT_WIDTH, framingOf } from './framing.ts';
import type { passFilters } from './pass-filters.ts';
import { aovsAskedFor, checkAovs } from './render-vars.ts';

export interface Shot {
  readonly plan: FramePlan;
  readonly warnings: readonly Diagnostic[];
  /** Of the data window. */
  readonly view: Pick<
    RenderView,
    'width' | 'height' | 'viewMatrix' | 'projectionMatrix' | 'headlight' | 'aovs' | 'lens'
  >;
  /** The camera whose shutter blurs what moves, if the renderer and the render settings allow that. */
  readonly shutterCamera: string | undefined;
}

export function setUpShot(
  viewport: LiveViewport,
  stage: Stage | undefined,
  options: FrameOptions,
  { filtersOf, showsSelection = false }: { filtersOf: typeof passFilters; showsSelection?: boolean },
): Shot {
  const { timeline, imaging } = viewport.around;
  const warnings: Diagnostic[] = [];
  if (options.time !== undefined) timeline.setTime(options.time);
  const prims = findRenderPrims(stage, options);
  const stated = stage?.root.metadata('renderSettingsPrimPath');
  if (stated && !prims.settings)
    warnings.push({
      message: `the scene's renderSettingsPrimPath is ${String(stated)}, where there is no RenderSettings prim.`,
    });
  const spec = readRenderSpec(prims, timeline.time);
  viewport.setRenderer(options.renderer);
  const renderer = viewport.renderers.current?.entry;
  if (!renderer) throw new InputError({ message: 'no renderer can run here.' });
  const { settings } = prims;
  warnings.push(...unreadSettings(prims, renderer));
  const aovs = aovsAskedFor(stage, options);
  checkAovs(aovs, renderer);
  const colorSpace = renderingSpaceOf(settings).name;
  imaging.stageScene.useRenderSettings(settings?.path === stated ? undefined : settings?.path);
  applySettings(viewport, options, spec, showsSelection);
  viewport.chain.hostFilters = stage ? filtersOf(stage, spec, prims.pass) : [];
  viewport.chain.update();

  // A free camera frames the scene for the viewport's shape.
  const [across = options.height ?? DEFAULT_WIDTH, down = across] = [options.width, options.height];
  viewport.resize({ width: across, height: down });
  const camera = cameraFor(viewport.chain, options, spec);
  if (options.camera === undefined && spec.camera !== undefined && camera !== spec.camera)
    warnings.push({
      message: `the render settings' camera ${spec.camera} is not a camera of the scene, so another stands in.`,
    });
  const framing = framingOf(frustumOf(viewport, camera), spec, options);
  const { frustum, dataWindow, width, height, pixelAspectRatio } = framing;
  for (const size of [dataWindow, framing]) viewport.resize(size);

  const whole = createView(frustum, width, height);
  viewport.chain.lookFrom(whole);
  const { viewMatrix, projectionMatrix } = whole;
  return {
    warnings,
    plan: {
      renderer: renderer.name,
      camera,
      time: timeline.time,
      framesPerSecond: stage?.timeCodesPerSecond ?? 24,
      ...{ width, height, dataWindow, pixelAspectRatio, colorSpace, aovs, viewMatrix, projectionMatrix },
    },
    view: {
      width: dataWindow.width,
      height: dataWindow.height,
      viewMatrix,
      projectionMatrix: createView(dataFrustum(framing), dataWindow.width, dataWindow.height)
        .projectionMatrix,
      headlight: options.headlight ?? true,
      aovs: Object.freeze([...aovs]),
      lens: spec.disableDepthOfField ? undefined : viewport.lens,
    },
    shutterCamera:
      renderer.draws?.includes('motionBlur') && !spec.disableMotionBlur ? viewport.camera.prim : undefined,
  };
}

function cameraFor(chain: Chain, { camera }: FrameOptions, spec: RenderSpec): string | undefined {
  const [scene, cameras] = [chain.output, (): Path[] => chain.cameras];
  if (camera !== undefined) return cameraNamed(scene, camera, cameras) ?? camera;
  const isStated = spec.camera && scene.getPrim(spec.camera)?.type === 'Camera';
  return isStated ? spec.camera : defaultCamera(scene, cameras);
}

function frustumOf(viewport: LiveViewport, name: string | undefined): Frustum {
  viewport.lookThrough(name ?? 'persp');
  if (name === undefined) return recordingFrustum(viewport.geometry.boundsOf(), viewport.camera.up);
  // The rig would measure the scene for a point to orbit, which a picture has no use for.
  const prim = name.startsWith('/') ? viewport.chain.output.getPrim(name) : undefined;
  return prim?.type === 'Camera' ? cameraFrustum(prim) : viewport.camera.frustum;
}
