import { effect, untracked } from '@preact/signals';
import type { App } from '../shell/app.ts';
import type { Contribution } from '../shell/feature.ts';
import { LoadProgress, RecoveryOffer } from './document-status.tsx';
import './files.css';

/** Keeps the work going through a restart of the engine, and warns before the page is left with unsaved edits. */
export function continuityFeature(app: App): Contribution {
  app.onDispose(
    effect(() => {
      if (app.connection.restarts() > 0) untracked(() => app.attempt(resume(app)));
    }),
  );
  addEventListener('beforeunload', (event) => app.topic('document')?.modified && event.preventDefault(), {
    signal: app.lifetime,
  });
  return { slots: { banner: RecoveryOffer, overlay: LoadProgress } };
}

/** The topics still hold what the old engine last said. */
async function resume({ engine, topic, toasts }: App): Promise<void> {
  const [state, loading, selection, timeline] = [
    topic('document'),
    topic('loading'),
    topic('selection'),
    topic('timeline'),
  ];
  const file = loading?.file ?? state?.file;
  if (file === undefined) return;
  await engine.document.open(file);
  if (file !== state?.file) return;
  // Older journals were on offer before, and stay so.
  const journals = (await engine.document.state())?.recoveries ?? [];
  const own = journals.find(({ id }) => !state.recoveries.some((older) => older.id === id));
  if (own) await engine.document.recover(own.id);
  await engine.timeline.setTime(timeline?.time ?? 0);
  await engine.selection.set(selection?.paths ?? []);
  toasts.show({
    tone: 'warning',
    message: `The engine was restarted.${own ? ' Your edits are back, as one undo step.' : ''}`,
  });
}
