import { CONTINUED } from '../manual.mjs';
import { BLUE, GREEN, RED } from '../site.mjs';

const steps = (count) => Array(count).fill(CONTINUED);

export const OUTCOMES = {
  'docs/guides/from-img.md': [
    ...steps(5),
    [
      '',
      `(await settled(), await Promise.all(['#photo', '#cover', '#avatar'].map((id) => colorOf(first(id)))))`,
      [GREEN, BLUE, BLUE],
    ],
  ],
  'docs/guides/which-engine.md': [
    CONTINUED,
    [
      '',
      'facts.map(({ engine, scale }) => [engine, scale])',
      [
        ['browser', 1],
        ['managed', 0.1],
      ],
    ],
    ['', '(await settled(), first("#original").currentEngine)', 'managed'],
  ],
  'docs/guides/timeline.md': [
    ...steps(5),
    [
      'const at = (x, y) => document.elementFromPoint(x, y);',
      `await (async () => {
        await until(() => tiles.length > 0);
        scroller.scrollTop = PITCH * 5000;
        await until(() => at(10, 10).alt === 'Photo 30000');
        await settled();
        const color = await colorOf(at(130, 130));
        at(130, 130).click();
        await large.decode();
        const next = await until(() => requestFor('/originals/30008.jpg'));
        return [tiles.length, color, large.alt, next.method];
      })()`,
      [60, RED, 'Photo 30007', 'GET'],
    ],
  ],
  'docs/guides/uploads.md': [
    ...steps(2),
    [
      `const chosen = new DataTransfer();
      chosen.items.add(new File([await (await fetch('/large/1.png')).blob()], 'large.png'));
      chosen.items.add(new File(['Dear diary'], 'notes.txt'));`,
      `await (async () => {
        Object.assign(picker, { files: chosen.files }).dispatchEvent(new Event('change'));
        await until(() => !first('#uploads button'));
        const [sent, refused] = document.querySelectorAll('output');
        const received = await pixelsOf('/api/upload');
        const preview = await colorOf(first('moz-img'));
        return [preview, sent.value.slice(0, 4), refused.value, received.width, received.height];
      })()`,
      [RED, 'Sent', 'This file is not a picture that we can read.', 1024, 768],
    ],
  ],
  'docs/guides/cameras.md': [
    ...steps(5),
    [
      "sessionStorage.token = 'abc';",
      `[
        await Promise.all(cameras.map(({ img }) => img.decode().then(() => colorOf(img)))),
        await until(() => document.querySelectorAll('moz-img:state(queued)').length === 2),
        (await requestFor('/camera/1.mjpg')).headers.authorization,
        (await colorOf(await stillOf(cameras[0].img)))[1] > 250,
      ]`,
      [Array(6).fill(GREEN), true, 'Bearer abc', true],
    ],
  ],
  'docs/guides/large-data.md': [
    ...steps(5),
    [
      'Math.random = () => 0.5;',
      `await (async () => {
        await until(() => live.getItem('signal').points.length === 6);
        const line = await colorOf(view, 300, 320);
        view.camera = { x: positions[200_000], y: 500 - positions[200_001], zoom: 1000 };
        await view.rendered();
        await drag(400, 200, 400, 200);
        const dot = await colorOf(view, 400, 200);
        return [line, dot, tooltip.value.split(':')[0], axis.items[4].text];
      })()`,
      [[220, 20, 60, 255], [0, 128, 128, 255], 'Sample 100000', '500'],
    ],
  ],
  'docs/guides/server-rendering.md': [
    [
      '',
      `[
        await Promise.all([...document.querySelectorAll('moz-img')].map((img) => colorOf(img))),
        document.styleSheets[0].cssRules[0].name,
      ]`,
      [[RED, BLUE], 'moz-elements'],
    ],
    ['', '[photo.matches(":state(broken)"), (restore(), photo.imageState)]', [true, 0]],
  ],
};
