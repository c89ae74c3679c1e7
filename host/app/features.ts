import { helpFeature } from './help/help-feature.tsx';
import { pluginsFeature } from './plugins/plugins-feature.tsx';
import { problemsFeature } from './problems/problems-feature.tsx';
import { sceneBrowserFeature } from './scene-browser/scene-browser-feature.tsx';
import type { Feature } from './shell/feature.ts';
import { windowFeature } from './shell/window-feature.ts';

/** The parts of the app. Their panels and commands appear in this order. */
export const FEATURES: readonly Feature[] = [
  problemsFeature,
  pluginsFeature,
  sceneBrowserFeature,
  windowFeature,
  helpFeature,
];
