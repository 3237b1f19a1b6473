// Whole-browser CPU and memory: every process under the browser's, read from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';

const MS_PER_TICK = 10;
const SAMPLE_MS = 40;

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
