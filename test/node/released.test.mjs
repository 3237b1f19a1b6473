// Holds the built package to the names and types of each release.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { publicNames } from '../released/public-names.mjs';
import { releases } from '../released/releases.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const names = new Set(await publicNames(root));

for (const { version, read } of releases) {
  it(`has every name that ${version} had`, () => {
    const released = read('names.txt').trim().split('\n');
    const lost = released.filter((name) => !names.has(name));
    assert.deepEqual(lost, []);
  });

  // Inside its own folder, a package is found by its name through its `exports`.
  it(`compiles a program that was written against ${version}`, () => {
    const options = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext };
    const file = `${root}test/released/${version}/program.mts`;
    const program = ts.createProgram([file], { ...options, strict: true, types: [] });
    const errors = ts.getPreEmitDiagnostics(program);
    assert.equal(ts.formatDiagnostics(errors, ts.createCompilerHost(options)), '');
  });
}
