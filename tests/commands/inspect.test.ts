import { join } from 'node:path';
import { expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { writeFiles, writePlugins } from '../support/plugin-folders.ts';

const cwd = writeFiles({
  'ball.usda': `#usda 1.0
def Sphere "Ball" {
    double radius = 2
    double3 xformOp:translate.timeSamples = { 1: (0, 0, 0), 3: (4, 0, 0) }
    uniform token[] xformOpOrder = ["xformOp:translate"]
}
`,
  'shot.usda': `#usda 1.0
def Xform "Set" {
    def "Ball" (references = @ball.usda@</Ball>) {
        double radius = 3
    }
    def Cube "Guide" {
        uniform token purpose = "guide"
    }
}
`,
});
const plugins = writePlugins({
  acme: `host.filters.register({
    name: 'acme.inflate',
    renderers: 'GL',
    create: (input) => api.mapPrims(input, (prim) =>
      prim.type === 'Sphere' ? prim.with('attributes/radius', 10 * prim.get('attributes/radius')) : prim),
  });`,
});

const inspect = (...args) => footlight(['inspect', 'shot.usda', ...args], { cwd });
const json = async (...args) => JSON.parse((await inspect(...args, '--json')).stdout);

test('prints the tree', async () => {
  expect((await inspect()).stdout).toBe('Set (Xform)\n  Ball (Sphere)\n  Guide (Cube) hidden\n');
});

test('lists what is drawn, at a time and with settings', async () => {
  const { draws } = await json('--draws', '--time', '2', '--set', 'footlight.purposes.guide=true');
  expect(draws.map(({ path, type, matrix }) => [path, type, matrix[12]])).toEqual([
    ['/Set/Ball', 'Sphere', 2],
    ['/Set/Guide', 'Cube', 0],
  ]);
});

test("traces a value through a renderer's filters to the opinions that won and lost", async () => {
  const why = ['/Set/Ball', '--why', 'radius', '--plugins', plugins];
  const { stdout } = await inspect(...why, '--renderer', 'GL');
  expect(stdout).toMatch(/filter "acme\.inflate" from acme +30\n/);
  expect(stdout).toMatch(/wins +shot\.usda:4 .* 3\n +weaker +ball\.usda:3 +reference +2\n/);
  expect((await inspect(...why)).stdout).not.toContain('acme');
});

test('names a prim, a setting or a file that does not exist', async () => {
  const failures = await Promise.all([
    inspect('/Set/Bal'),
    inspect('--set', 'footlight.purposes.guides=true'),
    footlight(['inspect', join(cwd, 'none.usda')]),
  ]);
  expect(failures).toMatchObject(
    [/\/Set\/Bal\b/, /guides[^]*guide/, /none\.usda/].map((cause) => ({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(cause),
    })),
  );
});
