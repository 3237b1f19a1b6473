// Runs each workload beside its peer, interleaved, in a fresh browser every time, and prints ratios.
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import puppeteer from 'puppeteer-core';
import { chromium } from '../scripts/browsers.mjs';
import { longGif, manyGifs } from './animation.mjs';
import { board, selectableBoard } from './board.mjs';
import { camera } from './camera.mjs';
import { encode } from './encode.mjs';
import { gallery } from './gallery.mjs';
import { readPhotos } from './photos.mjs';
import { ProcessMeter } from './process-meter.mjs';
import { meanDifference } from './screen-watcher.mjs';
import { startServer } from './server.mjs';

const USAGE = 'Usage: npm run bench -- PHOTO_FOLDER [--runs 5] [--only WORKLOAD]';

/** A browser goes on starting up for a while after its first page has loaded. */
const SETTLE_MS = 1500;

function chooseWorkloads() {
  if (process.platform !== 'linux')
    throw new Error('The benchmark reads /proc, so it needs Linux.');
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: 'string', default: '5' }, only: { type: 'string' } },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1)
    throw new Error(`--runs takes a count, not "${values.runs}".`);
  const photos = () => {
    if (!positionals[0]) throw new Error('Name a folder of photos.');
    return readPhotos(resolve(process.env.INIT_CWD ?? '.', positionals[0]));
  };
  const all = {
    gallery: () => gallery(photos()),
    board: () => board(20, true),
    'sparse-board': () => board(40, false),
    'long-gif': () => longGif(500),
    'short-gif': () => longGif(2),
    'many-gifs': manyGifs,
    camera,
    'selectable-board': () => selectableBoard('selectable'),
    'selected-board': () => selectableBoard('selected'),
    'encode-photo': () => encode(photos()[0]),
    'encode-drawing': () => encode(),
  };
  if (values.only && !all[values.only])
    throw new Error(`There is no workload "${values.only}" (${Object.keys(all).join(', ')}).`);
  return {
    runs,
    workloads: (values.only ? [all[values.only]] : Object.values(all)).map((make) => make()),
  };
}

async function runPass(pass, contender, origin) {
  const browser = await puppeteer.launch({
    ...(await chromium()),
    defaultViewport: { width: 1280, height: 720 },
    // The DevTools network log keeps a copy of every reply.
    networkEnabled: false,
  });
  try {
    const [page] = await browser.pages();
    await page.goto(origin);
    await delay(SETTLE_MS);
    const meter = new ProcessMeter(browser.process().pid);
    const figures = await pass({ page, origin, meter }, contender);
    return { figures, picture: await page.screenshot(), version: await browser.version() };
  } finally {
    await browser.close();
  }
}

async function runOnce({ passes }, contender, origin) {
  let result;
  for (const pass of passes) {
    const next = await runPass(pass, contender, origin);
    result = { ...next, figures: { ...result?.figures, ...next.figures } };
  }
  return result;
}

function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const round = (value) => value.toFixed(median < 100 ? 1 : 0);
  return { median, text: `${round(median)} (${round(sorted[0])}–${round(sorted.at(-1))})` };
}

async function compare(workload, runs) {
  const server = await startServer(workload.route);
  const results = workload.contenders.map(() => []);
  try {
    for (let run = 0; run < runs; run++) {
      for (const index of run % 2 ? [1, 0] : [0, 1]) {
        results[index].push(await runOnce(workload, workload.contenders[index], server.origin));
      }
      const difference = meanDifference(...results.map((each) => each[run].picture));
      if (difference > workload.pictureTolerance) {
        throw new Error(
          `${workload.title}: the two pictures differ by ${difference.toFixed(1)} of 255.`,
        );
      }
    }
  } finally {
    server.close();
  }

  console.log(`\n${workload.title}`);
  console.log(
    `${results[0][0].version}, ${cpus().length} × ${cpus()[0].model}; median (range) of ${runs}`,
  );
  const rows = workload.metrics.map(({ key, label, target }) => {
    const [ours, peer] = results.map((each) => summarize(each.map(({ figures }) => figures[key])));
    const ratio = ours.median / peer.median;
    const [ourName, peerName] = workload.contenders;
    const verdict = target && { target, met: ratio <= target };
    return [
      label,
      { [ourName]: ours.text, [peerName]: peer.text, ratio: Number(ratio.toFixed(2)), ...verdict },
    ];
  });
  console.table(Object.fromEntries(rows));
}

let plan;
try {
  plan = chooseWorkloads();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
for (const workload of plan.workloads) await compare(workload, plan.runs);
