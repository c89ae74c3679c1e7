import { expect, test } from 'vitest';
import { createScrubber } from '../../host/app/timeline/scrubber.ts';

/** A scrubber whose engine answers when it is told to. */
function slowScrubber() {
  const [sent, answers] = [[], []];
  const scrubber = createScrubber((time) => {
    sent.push(time);
    return new Promise((resolve) => answers.push(resolve));
  });
  return { ...scrubber, sent, answer: async () => answers.shift()() };
}

test('a busy engine is sent only the latest time, and the ruler goes ahead until it is there', async () => {
  const { moveTo, ahead, sent, answer } = slowScrubber();
  for (const time of [1, 2, 3]) moveTo(time);
  expect([sent, ahead.value]).toEqual([[1], 3]);
  await answer();
  expect([sent, ahead.value]).toEqual([[1, 3], 3]);
  await answer();
  expect([sent, ahead.value]).toEqual([[1, 3], undefined]);
});

test('a time that is held back is sent before a step, and not again after it', async () => {
  const { moveTo, flush, ahead, sent, answer } = slowScrubber();
  for (const time of [1, 2]) moveTo(time);
  flush();
  expect(sent).toEqual([1, 2]);
  await answer();
  await answer();
  expect([sent, ahead.value]).toEqual([[1, 2], undefined]);
});
