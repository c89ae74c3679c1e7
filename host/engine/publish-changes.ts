import type { Observable } from 'rxjs';
import type { Shell } from './shell.ts';
import type { Topics } from './topics.ts';

/** Publishes a topic now, and after each burst of changes that leaves it different. */
export function publishChanges<Name extends keyof Topics>(
  shell: Shell,
  topic: Name,
  changes: Observable<unknown>,
  state: () => Topics[Name],
): void {
  let published = '';
  let isDue = false;
  const publish = (): void => {
    isDue = false;
    const current = state();
    const text = JSON.stringify(current);
    if (text !== published) shell.publish(topic, current);
    published = text;
  };
  const publishSoon = (): void => {
    if (!isDue) queueMicrotask(publish);
    isDue = true;
  };
  changes.subscribe(publishSoon);
  publishSoon();
}
