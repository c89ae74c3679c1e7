import { loadPlugin } from 'footlight/testing';
import { afterAll, expect, test } from 'vitest';

const host = await loadPlugin(new URL('.', import.meta.url));
afterAll(host.dispose);

test('the button approves a prim', async () => {
  await host.openText(`
    def Cube "Box" {}
    def Scope "Looks" {}
  `);
  const status = async () => (await host.fields('/Box', 'starter.review'))?.[0];
  expect(await status()).toMatchObject({ label: 'Status', value: 'open' });

  await host.setField('/Box', 'starter.review', 'Approve');
  expect(await status()).toMatchObject({ value: 'approved' });
  expect(await host.fields('/Looks', 'starter.review')).toBeUndefined();
});
