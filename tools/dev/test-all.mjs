// `npm test` in every engine. A script, because setting a variable in package.json is not portable.
import { spawnSync } from 'node:child_process';

const env = { ...process.env, BROWSERS: 'chromium,firefox,webkit' };
process.exit(spawnSync('npm test', { env, stdio: 'inherit', shell: true }).status ?? 1);
