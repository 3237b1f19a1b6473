// Installs the dependencies if any is missing or is not the locked version. Uses only Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

if (parseInt(process.versions.node) < 20) {
  console.error(`moz-elements needs Node 20 or later, and this is ${process.version}.`);
  process.exit(1);
}

const { packages } = read('package-lock.json');
const { dependencies, devDependencies } = packages[''];
const installed = (name) => {
  const path = `node_modules/${name}`;
  const manifest = `${path}/package.json`;
  return existsSync(new URL(manifest, root)) && read(manifest).version === packages[path].version;
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(installed)) {
  console.log('Installing dependencies (npm ci)…');
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  process.exit(spawnSync(command, { cwd: root, stdio: 'inherit', shell: true }).status ?? 1);
}
