import { afterAll, onTestFinished } from 'vitest';

const afterFile: (() => unknown)[] = [];

afterAll(async () => {
  const errors = [];
  for (const step of afterFile.reverse()) await (async () => step())().catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
});

/** Runs `step` after the present test. Called from `beforeAll`, it waits for all the tests of the file. */
export function cleanUp(step: () => unknown): void {
  try {
    onTestFinished(async () => void (await step()));
  } catch {
    afterFile.push(step);
  }
}
