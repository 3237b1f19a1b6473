// Runs a workload's contenders in turn, each in a fresh browser, and prints their figures.
//
// A workload has `contenders`, ours first; `passes`, which each get a browser and give figures; and
// `metrics`, which say how each figure is labelled.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { openChromium } from './browsers/headless.mjs';
import { openOnDisplay } from './browsers/on-display.mjs';
import { meanDifference } from './pictures.mjs';
import { ProcessMeter } from './process-meter.mjs';
import { startServer } from './server.mjs';

/** A browser goes on starting up for a while after its first page has loaded. */
const SETTLE_MS = 1500;

const newFolder = () => mkdtempSync(join(tmpdir(), 'moz-elements-bench-'));

async function runOnce({ passes, engine, keepsProfile }, contender, origin) {
  const result = { figures: {}, pictures: {} };
  const folder = newFolder();
  try {
    for (const pass of passes) {
      const browser = await (engine
        ? openOnDisplay(engine, origin, folder)
        : openChromium(origin, keepsProfile ? folder : undefined));
      try {
        await delay(SETTLE_MS);
        const meter = new ProcessMeter(browser.pid);
        const picture = async (name) => (result.pictures[name] = await browser.page.screenshot());
        const figures = await pass({ ...browser, origin, meter, picture }, contender);
        Object.assign(result.figures, figures);
        result.version = browser.version;
      } finally {
        await browser.close();
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  return result;
}

function checkPictures({ title, contenders, pictureTolerance }, results) {
  const [ours, ...peers] = contenders;
  for (const peer of peers) {
    const pictures = Object.entries(results[peer].pictures);
    if (pictures.length === 0) throw new Error(`${title}: ${peer} has no picture.`);
    for (const [name, picture] of pictures) {
      const difference = meanDifference(results[ours].pictures[name], picture);
      if (difference <= pictureTolerance) continue;
      const folder = newFolder();
      for (const each of [ours, peer])
        writeFileSync(join(folder, `${each}.png`), results[each].pictures[name]);
      throw new Error(
        `${title}: ${peer}'s picture "${name}" differs by ${difference.toFixed(1)} of 255. See ${folder}.`,
      );
    }
  }
}

function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const round = (value) => value.toFixed(median < 2 ? 2 : median < 100 ? 1 : 0);
  return { median, text: `${round(median)} (${round(sorted[0])}–${round(sorted.at(-1))})` };
}

function printMetric({ key, label }, contenders, runs) {
  const [ours, ...peers] = contenders
    .filter((name) => key in runs[0][name].figures)
    .map((name) => ({ name, ...summarize(runs.map((run) => run[name].figures[key])) }));
  if (!ours) return;
  console.log(`  ${label}`);
  for (const { name, text, median } of [ours, ...peers]) {
    const share =
      name === ours.name || median === 0 ? '' : `ours is ${(ours.median / median).toFixed(2)}`;
    console.log(`    ${name.padEnd(28)}${text.padEnd(26)}${share}`.trimEnd());
  }
}

export async function compare(workload, count) {
  const { title, note, contenders, metrics } = workload;
  const server = await startServer(workload.route);
  const runs = [];
  try {
    while (runs.length < count) {
      const results = {};
      for (const name of runs.length % 2 ? contenders.toReversed() : contenders)
        results[name] = await runOnce(workload, name, server.origin);
      checkPictures(workload, results);
      runs.push(results);
    }
  } finally {
    server.close();
  }
  const { version } = runs[0][contenders[0]];
  console.log(`\n${title}`);
  console.log(`${version}, ${cpus().length} × ${cpus()[0].model}; median (range) of ${count}`);
  if (note) console.log(note);
  for (const metric of metrics) printMetric(metric, contenders, runs);
}
