// Whole-browser CPU and memory: every process under the browser's, read from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const MS_PER_TICK = 10;
const SAMPLE_MS = 40;
const QUIET_MS = 200;
const MOST_BUSY_MS = 20_000;

function read(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return ''; // The process has ended.
  }
}

function processTree(root) {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      const stat = read(pid, 'stat');
      const fields = stat
        .slice(stat.lastIndexOf(')') + 2)
        .split(' ')
        .map(Number);
      // Its own user and system time, then those of its children that have ended.
      const ticks = fields.slice(11, 15).reduce((sum, part) => sum + part, 0);
      return { pid: Number(pid), parent: fields[1], ticks };
    });
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}

export class ProcessMeter {
  #root;

  constructor(pid) {
    this.#root = pid;
  }

  cpuMs() {
    return processTree(this.#root).reduce((sum, { ticks }) => sum + ticks, 0) * MS_PER_TICK;
  }

  /** Waits until the browser has all but stopped: compiling, collecting, or a library's idle work. */
  async quiet() {
    for (let waited = 0; waited < MOST_BUSY_MS; waited += QUIET_MS) {
      const before = this.cpuMs();
      await delay(QUIET_MS);
      if (this.cpuMs() - before <= QUIET_MS / 10) return;
    }
    throw new Error(`The browser was still busy after ${MOST_BUSY_MS} ms.`);
  }

  /** Proportional set size, so that memory shared between processes counts once. */
  memoryMb() {
    const kilobytes = ({ pid }) =>
      Number(/^Pss:\s+(\d+)/m.exec(read(pid, 'smaps_rollup'))?.[1] ?? 0);
    return processTree(this.#root).reduce((sum, each) => sum + kilobytes(each), 0) / 1024;
  }

  /** Samples until the returned function is called, which gives the peak. */
  watchMemory() {
    let peak = 0;
    const sample = () => (peak = Math.max(peak, this.memoryMb()));
    const timer = setInterval(sample, SAMPLE_MS);
    return () => (clearInterval(timer), sample());
  }
}
