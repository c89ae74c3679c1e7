import type { App } from '../shell/app.ts';
import type { Contribution } from '../shell/feature.ts';
import { LoadProgress, RecoveryOffer } from './document-status.tsx';
import './files.css';

/** Shows a load's progress, offers edits that were never saved, and warns before the page is left with such. */
export function continuityFeature(app: App): Contribution {
  addEventListener('beforeunload', (event) => app.topic('document')?.modified && event.preventDefault(), {
    signal: app.lifetime,
  });
  return { slots: { banner: RecoveryOffer, overlay: LoadProgress } };
}
