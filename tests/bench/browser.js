/** The engine in Chromium, against three.js in the same browser. */

import { once } from 'node:events';
import { createReadStream, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { peakOf } from './processes.js';
import { inTurn, median, printFigure, printMemoryRow, printRow, time } from './table.js';

/** An isolated page has a finer clock. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** How many milliseconds the peer may take to open a file. */
const PATIENCE = 30_000;

async function serve({ bundles, scenes }) {
  const server = createServer(({ url, method }, response) => {
    const { pathname } = new URL(url, 'http://localhost');
    const [folder, type] = pathname.endsWith('.js') ? [bundles, 'text/javascript'] : [scenes, 'model/usd'];
    const file = join(folder, pathname);
    if (pathname === '/') return response.writeHead(200, { ...ISOLATION, 'Content-Type': 'text/html' }).end();
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { ...ISOLATION, 'Content-Type': type });
    if (method === 'HEAD') response.end();
    else createReadStream(file).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

const inWorker = (task) =>
  new Promise((resolve, reject) => {
    const worker = new Worker('/in-worker.js', { type: 'module' });
    worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data));
    worker.postMessage(task);
  });
const inThree = async (task) => (await import('/in-three.js'), globalThis.measure(task));

/** Of the process of the one page that is open, with its Worker. */
async function peakOfPage(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => peakOf(id)));
}

/**
 * Gives `compare` two functions. Each makes a contender, which does its work in a new page every time,
 * and gives nothing if that takes more than `limit` milliseconds.
 */
async function withBrowser(bench, compare) {
  const { findBrowser, webGlFlags, pluginPackages } = await import(
    pathToFileURL(join(bench.bundles, 'host.js'))
  );
  const server = await serve(bench);
  const browser = await chromium.launch({ executablePath: findBrowser(), args: webGlFlags() });
  const contender =
    (side) =>
    (file, work, { plugins, limit, ...more } = {}) =>
    async () => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      const packages = await pluginPackages(plugins ? [plugins] : []);
      const measured = page.evaluate(side, { file: `/${file}`, work, packages, ...more });
      const result = await Promise.race([
        measured,
        ...(limit ? [sleep(limit, undefined, { ref: false })] : []),
      ]);
      if (result && work.includes('memory')) result.megabytes = [await peakOfPage(browser)];
      await page.close();
      if (!result) return undefined;
      return Object.fromEntries(Object.entries(result).map(([name, durations]) => [name, median(durations)]));
    };
  try {
    await compare(contender(inWorker), contender(inThree));
  } finally {
    await browser.close();
    server.close();
  }
}

function print(work, ours, peer, theirs, target) {
  printRow(work, { milliseconds: ours }, { peer, theirs: { milliseconds: theirs }, target });
}

export const open = (bench) =>
  withBrowser(bench, async (footlight, three) => {
    for (const file of await bench.chosen(['props.usda', 'props.usdc', 'scan.usda', 'scan.usdc'])) {
      const contenders = [footlight(file, []), three(file, [], { limit: PATIENCE })];
      const [ours, peer] = await inTurn(bench.runs, contenders);
      const theirs = { milliseconds: peer?.open ?? PATIENCE, isCutOff: !peer };
      const row = { peer: 'USDLoader', theirs, target: 0.5 };
      printRow(`Open ${file} to the first frame`, { milliseconds: ours.open }, row);
    }
  });

export const frame = (bench) =>
  withBrowser(bench, async (...sides) => {
    const [file] = await bench.chosen(['props.usda']);
    const [ours, theirs] = await inTurn(
      bench.runs,
      sides.map((side) => side(file, ['frame'])),
    );
    print('A frame of props with one prim moved', ours.frame, 'BatchedMesh', theirs.frame, 1.5);
  });

export const materials = (bench) =>
  withBrowser(bench, async (footlight) => {
    const files = ['looks.usda', 'oneLook.usda'];
    await bench.scenesAt(1, files);
    const [many, one] = await inTurn(
      bench.runs,
      files.map((file) => footlight(file, ['settle'])),
    );
    print('Open 200 materials to the first frame', many.open, 'one material', one.open, 3);
    print('Open 200 materials until all are compiled', many.settled, 'one material', one.settled, 3);
  });

export const pick = (bench) =>
  withBrowser(bench, async (...sides) => {
    for (const file of await bench.chosen(['props.usda', 'scan.usdc'])) {
      const [name] = file.split('.');
      const [ours, theirs] = await inTurn(
        bench.runs,
        sides.map((side) => side(file, ['pick'])),
      );
      print(`A pick in ${name}`, ours.pick, 'Raycaster', theirs.pick, 0.25);
      print(`The first pick in ${name}`, ours.firstPick, 'Raycaster', theirs.firstPick, 1);
    }
  });

export const drag = (bench) =>
  withBrowser(bench, async (footlight, three) => {
    await bench.scenesAt(1, ['set.usdc', 'small.usdc', 'props.usda']);
    const [set, small, { plainFrame }] = await inTurn(bench.runs, [
      footlight('set.usdc', ['drag'], { plugins: bench.tenPlugins }),
      footlight('small.usdc', ['drag'], { plugins: bench.tenPlugins }),
      three('props.usda', ['plainFrame']),
    ]);
    for (const part of ['step', 'commit']) {
      const work = `A drag's ${part} in set, with 10 filters`;
      print(work, set[part], 'the same with 100 prims', small[part], 2);
      print(work, set[part], 'a three.js frame of props', plainFrame, 0.5);
    }
  });

export const selection = (bench) =>
  withBrowser(bench, async (footlight) => {
    const [file] = await bench.chosen(['props.usdc']);
    const [all, one, turned] = await inTurn(bench.runs, [
      footlight(file, ['drag'], { selected: 10_000, drags: 2 }),
      footlight(file, ['drag']),
      footlight(file, ['drag'], { selected: 10_000, drags: 1, manipulator: 'rotate' }),
    ]);
    print("A drag's step in props, with 10,000 prims selected", all.step, 'with one', one.step, 10);
    printFigure('Its first step', time(all.firstStep));
    printFigure('Its release', time(all.commit));
    printFigure('A step of turning them', time(turned.step));
  });

export const viewports = (bench) =>
  withBrowser(bench, async (footlight) => {
    const [file] = await bench.chosen(['set.usdc']);
    const showing = (count) => footlight(file, ['memory'], { viewports: count });
    const [four, one] = await inTurn(bench.runs, [showing(4), showing(1)]);
    const row = { peer: 'one', theirs: one.megabytes, target: 1.3 };
    printMemoryRow('The memory of set in four viewports', four.megabytes, row);
  });
