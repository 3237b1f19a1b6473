// What a page cannot do to itself.
export const browserCommands = {
  name: 'browser-commands',
  async executeCommand({ command, payload, session }) {
    const page = session.browser.getPage?.(session.id);
    if (command === 'screenshot') {
      return page
        ? page.screenshot({ encoding: 'base64', captureBeyondViewport: false })
        : session.browser.screenshot();
    }
    if (command === 'pixel-ratio') {
      // As in browser zoom, the viewport changes too. Without that, Chromium tells the page nothing.
      const [width, height] = [800 / payload, 600 / payload];
      await page.setViewport({ width, height, deviceScaleFactor: payload });
      return true;
    }
    return undefined;
  },
};
