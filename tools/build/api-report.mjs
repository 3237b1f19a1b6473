// Writes the report of the package's public types, from a build. CI fails if it is out of date.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = fileURLToPath(new URL('../..', import.meta.url));
const packageJsonFullPath = resolve(root, 'package.json');

/** The entries that define the elements, and React's, export the same names as the main one. */
const entries = Object.entries(JSON.parse(readFileSync(packageJsonFullPath, 'utf8')).exports)
  .filter(
    ([, target]) => target.default && !/\/(define|react|entries\/.*)\.d\.ts$/.test(target.types),
  )
  .map(([, { types }]) => types.replace('./dist/types', '.').replace('.d.ts', '.js'));

// API Extractor takes one entry, so all of ours are gathered in one.
const gathered = resolve(root, 'dist/types/all.d.ts');
writeFileSync(gathered, entries.map((path) => `export * from '${path}';\n`).join(''));

const silent = { default: { logLevel: 'none' } };
const config = ExtractorConfig.prepare({
  packageJsonFullPath,
  configObject: {
    projectFolder: root,
    mainEntryPointFilePath: gathered,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { target: 'esnext', module: 'nodenext', types: [] },
        files: [gathered],
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: 'moz-elements',
      reportFolder: resolve(root, 'test/released'),
      reportTempFolder: resolve(root, 'node_modules/.cache'),
      includeForgottenExports: true,
    },
    messages: {
      compilerMessageReporting: { default: { logLevel: 'error' } },
      extractorMessageReporting: silent,
      tsdocMessageReporting: silent,
    },
  },
});

const { errorCount } = Extractor.invoke(config, { localBuild: true });
rmSync(gathered);
if (errorCount > 0) process.exitCode = 1;
