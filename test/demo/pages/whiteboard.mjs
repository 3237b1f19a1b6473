/* global document, view, DataTransfer, ClipboardEvent, createImageBitmap, OffscreenCanvas */
import assert from 'node:assert/strict';
import { pick, press, untilText } from '../support.mjs';

export const ready = '#view[data-tool]';

const itemsOf = (page) =>
  page.evaluate(() => JSON.parse(JSON.stringify(view.root.children[0].items)));

/** Where a top-level item is on the page. */
const boxOf = (page, index) =>
  page.evaluate((at) => {
    const [layer] = view.root.children;
    const { x, y, width, height } = view.boundsOf(layer, layer.items.at(at).id);
    const { left, top } = view.getBoundingClientRect();
    return { x: left + x + width / 2, y: top + y + height / 2, width, height };
  }, index);

const untilCount = (page, count) =>
  page.waitForFunction((wanted) => view.root.children[0].items.length === wanted, {}, count);

async function drag({ mouse }, from, to) {
  await mouse.move(from.x, from.y);
  await mouse.down();
  await mouse.move(to.x, to.y, { steps: 3 });
  await mouse.up();
}

async function withControl(page, key) {
  await page.keyboard.down('Control');
  await press(page, key);
  await page.keyboard.up('Control');
}

/** Clicks a button, and gives the Blob that the page would have downloaded. */
const downloadBy = (page, selector) =>
  page.evaluateHandle(
    (button) =>
      new Promise((resolve) => {
        const take = (event) => {
          event.preventDefault();
          resolve(fetch(event.target.href).then((reply) => reply.blob()));
        };
        const create = document.createElement;
        document.createElement = (tag) => {
          const element = create.call(document, tag);
          if (tag !== 'a') return element;
          delete document.createElement;
          return Object.assign(element, { onclick: take });
        };
        document.querySelector(button).click();
      }),
    selector,
  );

const paste = (page, content) =>
  page.evaluate((given) => {
    const clipboardData = new DataTransfer();
    if (typeof given === 'string') clipboardData.setData('text/plain', given);
    else clipboardData.items.add(new File([given], 'board.json'));
    document.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
  }, content);

export async function use(page) {
  page.setDefaultTimeout(40_000);
  await page.$eval('#view', (element) => element.scrollIntoView({ block: 'center' }));
  await page.click('#zoom-fit');
  await page.evaluate(() => view.fit(undefined, { padding: 60 }));
  const first = await itemsOf(page);

  // An arrow follows its shape, and undo takes both back.
  const plan = await boxOf(page, 1);
  await drag(page, plan, { x: plan.x + 150, y: plan.y + 30 });
  assert.ok((await itemsOf(page))[5].points[2] > first[5].points[2] + 100);
  await withControl(page, 'z');
  assert.deepEqual(await itemsOf(page), first);

  // With Space held, a drag pans, even on a shape.
  await page.keyboard.down(' ');
  await drag(page, plan, { x: plan.x, y: plan.y + 20 });
  await page.keyboard.up(' ');
  assert.deepEqual(await itemsOf(page), first);
  assert.equal(Math.round((await boxOf(page, 1)).y - plan.y), 20);

  // A shape is drawn and connected, and its arrow goes with it.
  await press(page, 'o');
  await drag(page, { x: plan.x + 150, y: plan.y }, { x: plan.x + 250, y: plan.y + 80 });
  await press(page, 'c');
  await drag(page, plan, await boxOf(page, -1));
  const [ellipse, arrow] = (await itemsOf(page)).slice(-2);
  assert.deepEqual(arrow.data, { from: first[1].id, to: ellipse.id });
  await page.mouse.click(plan.x + 210, plan.y + 50);
  await press(page, 'Delete');
  assert.deepEqual(await itemsOf(page), first);

  // A note is made and written by keyboard, and grows with its text.
  await press(page, 'n', 'Enter');
  await page.waitForFunction(() => view.selection.editing);
  await page.keyboard.type('r\no\nn\np\nc\nv');
  await press(page, 'Escape');
  const [, paper, words] = (await itemsOf(page)).at(-1).items;
  assert.deepEqual([words.text, paper.height], ['r\no\nn\np\nc\nv', 6 * 22 + 28]);

  // A photo has the same size on the screen at any zoom.
  await page.evaluate(() => (view.camera = { zoom: 0.1 }));
  await pick(page, '#pictures', 'README.md', 'demo/icon.svg', 'docs/demo.webp');
  await untilText(page, '#notice', 'README.md: It is not a picture');
  await untilCount(page, first.length + 3);
  const { width, height } = await boxOf(page, -1);
  assert.equal(
    Math.round(Math.max(width, height) * 2),
    await page.evaluate(() => view.clientHeight),
  );

  await paste(
    page,
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path id="a" d="M0 0H9V9H0z" fill="lime"/></svg>',
  );
  await untilCount(page, first.length + 4);

  // An export is the same with a selection and without.
  const exported = async () =>
    (await downloadBy(page, '#export-png')).evaluate(async (file) => {
      const bitmap = await createImageBitmap(file);
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
      context.drawImage(bitmap, 0, 0);
      return { size: file.size, corner: [...context.getImageData(0, 0, 1, 1).data] };
    });
  const selected = await exported();
  await page.evaluate(() => view.focus());
  await press(page, 'Escape');
  assert.deepEqual(await exported(), { ...selected, corner: [255, 255, 255, 255] });
  const svg = await (await downloadBy(page, '#export-svg')).evaluate((file) => file.text());
  assert.ok(/<text[^]*Double-click/.test(svg) && svg.includes('data:image/webp'));

  // A saved board opens whole, with its photo.
  const saved = await downloadBy(page, '#save');
  await withControl(page, 'a');
  await press(page, 'Delete');
  await untilCount(page, 0);
  await paste(page, saved);
  await untilCount(page, first.length + 4);
  assert.match((await itemsOf(page)).at(-2).src, /^data:image\/webp/);
}
