// Finds the browsers that the tests and benchmarks drive, and gets the ones that are missing.
import { execFileSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const isRoot = process.getuid?.() === 0;

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function fromVariable(name) {
  const path = process.env[name];
  if (path && !isExecutable(path)) throw new Error(`${name} is "${path}", which is not a program.`);
  return path;
}

/** Returns false where that cannot be done: not root, or not Debian. */
export function installFromDebian(what, packages) {
  if (!isRoot || !onPath('apt-get')) return false;
  console.log(`No ${what} found. Installing Debian's ${packages.join(', ')}…`);
  const options = {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  };
  execFileSync('apt-get', ['update', '-qq'], options);
  execFileSync('apt-get', ['install', '-y', '-qq', ...packages, 'fonts-liberation'], options);
  return true;
}

async function download(name, variable) {
  const browsers = await import('@puppeteer/browsers');
  const cacheDir = fileURLToPath(new URL('../../.browsers', import.meta.url));
  const installed = await browsers.getInstalledBrowsers({ cacheDir });
  const kept = installed.find(({ browser }) => browser === name);
  if (kept) return kept.executablePath;
  console.log(`No ${name} found. Downloading one into .browsers/…`);
  try {
    const buildId = await browsers.resolveBuildId(name, browsers.detectBrowserPlatform(), 'stable');
    return (await browsers.install({ browser: name, buildId, cacheDir })).executablePath;
  } catch (cause) {
    throw new Error(`Could not download ${name}. Install it, or set ${variable}.`, { cause });
  }
}

const windowsFolders = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA']
  .map((name) => process.env[name])
  .filter(Boolean);

async function find({ name, variable, commands, places, debian }) {
  const look = () => onPath(...commands) ?? places.find(isExecutable);
  return (
    fromVariable(variable) ||
    look() ||
    (installFromDebian(name, [debian]) && look()) ||
    download(name, variable)
  );
}

/** Puppeteer's launch options for Chromium. */
export async function chromium() {
  const executablePath = await find({
    name: 'chrome',
    variable: 'CHROME_PATH',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    places: [
      '/usr/bin/chromium',
      '/snap/bin/chromium',
      '/opt/google/chrome/chrome',
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      ...windowsFolders.map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
    ],
    debian: 'chromium',
  });
  // Chromium refuses to start its sandbox as root.
  const args = ['--disable-background-networking', ...(isRoot ? ['--no-sandbox'] : [])];
  // The DevTools network log takes time, and keeps a copy of every reply.
  return { executablePath, args, networkEnabled: false };
}

/** Puppeteer's launch options for Firefox. */
export async function firefox() {
  const executablePath = await find({
    name: 'firefox',
    variable: 'FIREFOX_PATH',
    commands: ['firefox-esr', 'firefox'],
    places: [
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      ...windowsFolders.map((folder) => join(folder, 'Mozilla Firefox/firefox.exe')),
    ],
    debian: 'firefox-esr',
  });
  return { browser: 'firefox', executablePath, args: [], networkEnabled: false };
}
