// What a page cannot do to itself.
import { picturesIn } from './pdf.mjs';

export const browserCommands = {
  name: 'browser-commands',
  async executeCommand({ command, payload, session }) {
    const page = session.browser.getPage?.(session.id);
    if (command === 'screenshot') {
      return page
        ? page.screenshot({
            encoding: 'base64',
            captureBeyondViewport: false,
            // Firefox refuses the option.
            ...(session.browser.name !== 'Firefox' && { optimizeForSpeed: true }),
          })
        : session.browser.screenshot();
    }
    if (command === 'pixel-ratio') {
      // As in browser zoom, the viewport changes too. Without that, Chromium tells the page nothing.
      const [width, height] = [800 / payload, 600 / payload];
      await page.setViewport({ width, height, deviceScaleFactor: payload });
      return true;
    }
    if (command === 'print') {
      const pdf = Buffer.from(await page.pdf()).toString('latin1');
      return Array.from(pdf.matchAll(/\/Width (\d+)/g), ([, width]) => Number(width));
    }
    if (command === 'printed-pictures') return picturesIn(await page.pdf());
    if (command === 'drag') {
      await page.mouse.move(...payload.from);
      await page.mouse.down();
      await page.mouse.move(...payload.to, { steps: 5 });
      await page.mouse.up();
      return true;
    }
    if (command === 'press') return page.keyboard.press(payload).then(() => true);
    if (command === 'hover') return page.mouse.move(...payload).then(() => true);
    if (command === 'media') return page.emulateMediaFeatures(payload).then(() => true);
    if (command === 'accessibility') return page.accessibility.snapshot();
    if (command === 'collect-garbage') {
      const devtools = await page.createCDPSession();
      await devtools.send('HeapProfiler.collectGarbage');
      return devtools.detach().then(() => true);
    }
    if (command === 'hide-tab') {
      const other = await page.browser().newPage();
      await page.waitForFunction('document.hidden', { polling: 20 });
      await other.close();
      await page.bringToFront();
      return true;
    }
    return undefined;
  },
};
