import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { fileIdentifier, nodeFiles } from '../../host/node/file-source.ts';
import { createResolver } from '../../host/usd/assets/resolver.ts';
import { LayerCache } from '../../host/usd/composition/layer-cache.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { writeLayer } from '../../host/usd/formats/write-layer.ts';
import { flattenStage } from '../../host/usd/stage/flatten.ts';
import { openStage } from '../../host/usd/stage/stage.ts';
import { agree, factsOf } from './facts.ts';

const FOLDER = fileIdentifier(fileURLToPath(new URL('../fixtures/composition', import.meta.url)));
const SCENES = readdirSync(FOLDER).flatMap((file) => /^(\w+)\.usda$/.exec(file)?.[1] ?? []);

function differences(expected, actual) {
  const keys = Object.keys({ ...expected, ...actual }).filter((key) => !agree(expected[key], actual[key]));
  return keys.map((key) => ({ key, expected: expected[key], actual: actual[key] }));
}

/** What flattening keeps: the active prims, without the stacks behind them. */
function flatFactsOf(stage) {
  const facts = Object.entries(factsOf(stage)).filter(([key]) => !/^\/(Flattened_|Inactive)/.test(key));
  return Object.fromEntries(facts.map(([key, fact]) => [key, { ...fact, stack: undefined }]));
}

describe.each(SCENES)('%s.usda', (name) => {
  const layers = new LayerCache(createResolver(nodeFiles));
  const open = async () => openStage(await layers.open(`${FOLDER}/${name}.usda`), { layers });

  test('composes as in OpenUSD', async () => {
    const recorded = JSON.parse(readFileSync(`${FOLDER}/${name}.json`, 'utf8'));
    const facts = factsOf(await open());
    expect(differences(recorded, facts)).toEqual([]);
    expect(Object.keys(facts)).toEqual(Object.keys(recorded));
  });

  test.each(['usda', 'usdc'] as const)('is the same scene once it is flattened to %s', async (format) => {
    const stage = await open();
    const layer = readLayer('/flat.usd', writeLayer(await flattenStage(stage), format));
    const flat = await openStage(layer, { layers });
    expect(flat.usedLayers()).toEqual([layer]);
    expect(differences(flatFactsOf(stage), flatFactsOf(flat))).toEqual([]);
  });
});
