import type { DisplayOptions } from '../../imaging/color/display.ts';
import type { RenderChoice } from '../../usd/render-spec.ts';
import type { FrameOptions, Region } from '../../viewport/frames/final-frame.ts';
import type { SettingTexts } from '../commands/scene-options.ts';
import type { SceneChoices } from '../open-scene.ts';
import type { BatchOptions } from '../reports/batch-report.ts';

export interface RenderOptions
  extends BatchOptions, SceneChoices, RenderChoice, Pick<DisplayOptions, 'display' | 'view' | 'look'> {
  /** Without it, the scene's RenderProducts are written. */
  readonly output?: string;
  readonly bitDepth?: number;
  readonly aov?: readonly string[];
  readonly region?: Region;
  readonly renderer?: string;
  readonly camera?: string;
  readonly width?: number;
  readonly height?: number;
  readonly time?: number;
  readonly frames?: readonly number[];
  readonly skipExisting?: boolean;
  readonly complexity?: string;
  readonly headlight: boolean;
  readonly set?: SettingTexts;
}

export function frameOptionsOf(options: RenderOptions): FrameOptions {
  const { renderer, camera, width, height, region, aov: aovs } = options;
  const { renderSettings, product, pass, complexity, headlight, set: settings } = options;
  return {
    renderer,
    camera,
    width,
    height,
    region,
    aovs,
    renderSettings,
    product,
    pass,
    complexity,
    headlight,
    settings,
  };
}
