// Runs each workload beside its peers, and prints medians and ratios.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compare } from './compare.mjs';
import { imageWorkloads } from './image-workloads.mjs';
import { readPhoto } from './photo.mjs';
import { sceneWorkloads } from './scene-workloads.mjs';

const USAGE = 'Usage: npm run bench -- PHOTO_FOLDER [--runs 5] [--only WORKLOAD,…] [--with PEER,…]';

async function chooseWorkloads() {
  if (process.platform !== 'linux')
    throw new Error('The benchmark reads /proc, so it needs Linux.');
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: 'string', default: '5' },
      only: { type: 'string' },
      with: { type: 'string' },
    },
  });
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1)
    throw new Error(`--runs takes a count, not "${values.runs}".`);
  const photo = () => {
    if (!positionals[0]) throw new Error('Name a folder of photos.');
    return readPhoto(resolve(process.env.INIT_CWD ?? '.', positionals[0]));
  };
  const all = { ...imageWorkloads(photo), ...sceneWorkloads };
  const names = values.only?.split(',') ?? Object.keys(all);
  const unknown = names.find((name) => !all[name]);
  if (unknown !== undefined)
    throw new Error(`There is no workload "${unknown}" (${Object.keys(all).join(', ')}).`);
  const workloads = await Promise.all(names.map((name) => all[name]()));
  const chosen = values.with?.split(',').filter(Boolean);
  const peers = new Set(workloads.flatMap(({ contenders }) => contenders.slice(1)));
  const stranger = chosen?.find((name) => !peers.has(name));
  if (stranger) throw new Error(`There is no peer "${stranger}" (${[...peers].join(', ')}).`);
  for (const workload of chosen ? workloads : [])
    workload.contenders = workload.contenders.filter((name, at) => !at || chosen.includes(name));
  return { runs, workloads };
}

let plan;
try {
  plan = await chooseWorkloads();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
for (const workload of plan.workloads) await compare(workload, plan.runs);
