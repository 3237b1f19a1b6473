// The conformance run's own rules, which need neither a browser nor the public files.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { report } from '../conformance/report.mjs';
import { expressed } from '../conformance/wrench/keys.js';
import { leavesOf } from '../conformance/wrench/leaves.js';

describe('the conformance report', () => {
  function run(browser, suite, test, sets = [suite.split(' ')[0]]) {
    const lines = [];
    const testResults = { suites: [{ name: suite, tests: [test] }] };
    const sessions = [{ browser: { name: browser }, errors: [], testResults }];
    return { good: report(sessions, sets, (line) => lines.push(line)), text: lines.join('\n') };
  }
  const name = 'clip/clip-corner-overlap == clip-corner-overlap-ref';

  it('accepts a known failure only in its own engine and renderer', () => {
    const failed = { name, passed: false };
    assert.equal(run('Firefox', 'wrench on canvas2d', failed).good, true);
    assert.equal(run('Firefox', 'wrench on webgl2', failed).good, false);
    assert.equal(run('Chrome', 'wrench on canvas2d', failed).good, false);
  });

  it('fails for a known failure that passes', () => {
    const { good, text } = run('Firefox', 'wrench on canvas2d', { name, passed: true });
    assert.equal(good, false);
    assert.match(text, /UNEXPECTED PASS: clip\/clip-corner-overlap/);
  });

  it('counts a skipped file apart, with its reason', () => {
    assert.deepEqual(run('Chrome', 'gif', { name: 'a.gif # it is so', skipped: true }), {
      good: true,
      text: 'gif in chromium: 0 passed, 0 failed, 1 skipped\n  skipped, since it is so: a.gif',
    });
  });

  it('fails when too few SVG files pass as items alone, and gives the reason for each other', () => {
    assert.equal(run('Chrome', 'svg', { name: 'a', passed: true }).good, true);
    const { good, text } = run('Chrome', 'svg', { name: 'a # it is a picture', passed: true });
    assert.equal(good, false);
    assert.match(text, /TOO FEW: 100.0% pass, and 0.0% \(0\) as items alone/);
    assert.match(text, /passed, but it is a picture: a/);
  });

  it('fails for a set that did not run', () => {
    assert.equal(run('Chrome', 'gif', { name: 'a.gif', passed: true }, ['gif', 'bmp']).good, false);
  });
});

describe('the wrench adapter', () => {
  const sceneOf = (item) => ({ root: { items: [{ type: 'stacking-context', items: [item] }] } });

  for (const [named, item] of Object.entries({
    do_aa: { type: 'border', do_aa: false },
    'alpha-type': { image: 'a.png', 'alpha-type': 'alpha' },
    'clip-chain': { type: 'shadow', 'clip-chain': [2] },
    repeat: { type: 'clip', 'image-mask': { image: 'a.png', repeat: true } },
    'yuv-image': { type: 'yuv-image' },
    'never-seen': { rect: [0, 0, 1, 1], 'never-seen': 1 },
  })) {
    it(`refuses ${named} by name`, () => {
      assert.throws(() => expressed(sceneOf(item)), new RegExp(`${named}.* is not supported`));
    });
  }

  it('drops a hint, and a key at its default', () => {
    const hinted = { image: 'a.png', 'tile-size': 64, 'alpha-type': 'premultiplied-alpha' };
    assert.deepEqual(expressed(sceneOf(hinted)), sceneOf({ image: 'a.png' }));
  });

  it('refuses a border whose source is sliced at another size than ours would be', async () => {
    const border = {
      ...{ type: 'border', 'border-type': 'gradient', bounds: [0, 0, 50, 40], width: 10 },
      ...{ start: [0, 0], end: [0, 40], stops: [0, 'red', 1, 'blue'] },
    };
    assert.equal((await leavesOf({ ...border, 'image-width': 50 }))[0].type, 'border-image');
    await assert.rejects(leavesOf({ ...border, 'image-height': 50 }), /height of 40 as 50/);
  });
});
