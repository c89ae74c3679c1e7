import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, describe, expect, test } from 'vitest';
import { footlight } from '../support/command.ts';
import { sceneFolder } from '../support/view.ts';

describe('the example of a reference', () => {
  const cwd = fileURLToPath(new URL('../../docs/examples/references', import.meta.url));

  test('flattens to one hierarchy, in which the override has won', async () => {
    const { code, stdout, stderr } = await footlight(['flatten', 'shot.usda'], { cwd });
    expect([code, stderr]).toEqual([0, '']);
    const asset = readFileSync(join(cwd, 'cube.usda'), 'utf8');
    expect(stdout).toBe(asset.replace('"World"', '"Prop"').replace('(1, 0, 0)', '(0, 0, 1)'));
  });

  test('tells which opinion lost', async () => {
    const why = ['inspect', 'shot.usda', '/Prop/Cube', '--why', 'primvars/displayColor'];
    expect((await footlight(why, { cwd })).stdout).toMatch(/shot.usda:9[^]*cube.usda:8/);
  });
});

const SCENE = {
  'shot.usda': `#usda 1.0
(subLayers = [@./extra.usda@])
def "Chair" (references = @./props\\stühl #1 50%.USDA@</Chair>) {
}
def "Heavy" (payload = @./gone.usda@) {
}`,
  'extra.usda': '#usda 1.0\ndef SphereLight "Extra" {\n}',
  'props/stühl #1 50%.USDA': `\ufeff#usda 1.0
def Xform "Chair" (variantSets = "look") {
  variantSet "look" = {
    "padded" {
      def Sphere "Cushion" {
      }
    }
  }
}`.replaceAll('\n', '\r\n'),
};

describe('flatten', () => {
  let cwd: string;
  beforeEach(() => void (cwd = sceneFolder(SCENE)));
  const flatten = (...args) => footlight(['flatten', 'shot.usda', ...args], { cwd });
  const primsIn = ({ stdout }) => stdout.match(/^def .*/gm);

  test('warns of a missing asset and writes the rest, unless it is strict', async () => {
    const result = await flatten();
    expect(result.stderr).toBe(
      'shot.usda:5: warning: payload @./gone.usda@ on </Heavy>: no such asset was found\n',
    );
    expect(primsIn(result)).toEqual(['def SphereLight "Extra"', 'def Xform "Chair"', 'def "Heavy"']);
    expect((await flatten('--strict', '-o', 'flat.usdc')).code).toBe(1);
    expect(existsSync(join(cwd, 'flat.usdc'))).toBe(false);
  });

  test('masks, mutes and leaves payloads out', async () => {
    const result = await flatten('--mask', '/Heavy,/Extra', '--mute', 'extra.usda', '--no-payloads');
    expect(primsIn(result)).toEqual(['def "Heavy"']);
    expect(result.stderr).toBe('shot.usda: warning: --mask: there is no prim /Extra\n');
  });

  test('refuses to mute a file that is not there', async () => {
    expect(await flatten('--mute', 'exrta.usda')).toMatchObject({
      code: 1,
      stderr: 'exrta.usda: --mute: there is no such file\n',
    });
  });
});

describe('edit', () => {
  async function edit(...args) {
    const cwd = sceneFolder(SCENE);
    const result = await footlight(['edit', 'shot.usda', '-o', 'over.usda', ...args], { cwd });
    return { ...result, cwd, over: () => readFileSync(join(cwd, 'over.usda'), 'utf8') };
  }

  test('--variant and --set write only overrides, each seeing the one before', async () => {
    const { code, cwd, over } = await edit(
      ...['--variant', '/Chair{look=padded}', '--set', '/Chair/Cushion.radius=2.5'],
      ...['--set', '/Extra.inputs:color=1,0.5,0', '--set', 'string /Chair.note=say "hi"'],
    );
    expect(code).toBe(0);
    expect(over()).not.toContain('def ');
    const { stdout } = await footlight(['flatten', 'over.usda'], { cwd });
    expect(stdout).toMatch(/def Sphere "Cushion"\s+{\s+double radius = 2.5/);
    expect(stdout).toContain('color3f inputs:color = (1, 0.5, 0)');
    expect(stdout).toContain(`custom string note = 'say "hi"'`);
  });

  test.each([
    ['--variant', '/Chair{look=red}', '/Chair has no variant "red" in "look". It has: padded.'],
    ['--set', '/Extra.inputs:intensity=bright', '/Extra.inputs:intensity'],
  ])('%s %s is refused, and nothing is written', async (flag, value, message) => {
    const { code, stderr, over } = await edit(flag, value);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(over).toThrow(/ENOENT/);
  });
});
