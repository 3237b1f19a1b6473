// Real mouse, wheel, key and touch input. A step is a list: its kind, and then its arguments.

import { randomUUID } from 'node:crypto';

/** WebDriver's codes for the keys that are not characters. */
const KEYS = {
  ...{ Backspace: '\uE003', Tab: '\uE004', Enter: '\uE006', Shift: '\uE008', Control: '\uE009' },
  ...{ Alt: '\uE00A', Escape: '\uE00C', PageUp: '\uE00E', PageDown: '\uE00F', End: '\uE010' },
  ...{ Home: '\uE011', ArrowLeft: '\uE012', ArrowUp: '\uE013', ArrowRight: '\uE014' },
  ...{ ArrowDown: '\uE015', Delete: '\uE017' },
};

const fingers = new WeakMap();

/** Does what an input method does, which only Chromium's protocol can. */
async function compose(page, text, replaced = []) {
  const devtools = await page.createCDPSession();
  const [replacementStart, replacementEnd] = replaced;
  await devtools.send('Input.imeSetComposition', {
    ...{ text, selectionStart: text.length, selectionEnd: text.length },
    ...{ replacementStart, replacementEnd },
  });
  await devtools.detach();
}

function throughPuppeteer(page, [kind, ...args]) {
  const { mouse, keyboard, touchscreen } = page;
  const touches = fingers.get(page) ?? fingers.set(page, []).get(page);
  const lift = async (finger) => {
    await touches[finger]?.end();
    delete touches[finger];
  };
  return {
    move: (x, y) => mouse.move(x, y),
    down: (clickCount) => mouse.down({ clickCount }),
    up: (clickCount) => mouse.up({ clickCount }),
    click: (x, y, count = 1) => mouse.click(x, y, { count }),
    wheel: (x, y, deltaX, deltaY) => mouse.move(x, y).then(() => mouse.wheel({ deltaX, deltaY })),
    keyDown: (key) => keyboard.down(key),
    keyUp: (key) => keyboard.up(key),
    // A test that failed may have left the finger down.
    touch: async (finger, x, y) => {
      await lift(finger);
      touches[finger] = await touchscreen.touchStart(x, y);
    },
    slide: (finger, x, y) => touches[finger].move(x, y),
    lift,
    compose: (text, replaced) => compose(page, text, replaced),
    commit: (text) => keyboard.sendCharacter(text),
  }[kind](...args);
}

function asWebDriver([kind, ...args]) {
  const mouse = (...actions) => ({ type: 'pointer', id: 'mouse', actions });
  const to = (x, y) => ({ type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 });
  const [down, up] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
  const key = (name) => ({
    type: 'key',
    id: 'keys',
    actions: [{ type: kind, value: KEYS[name] ?? name }],
  });
  return {
    move: (x, y) => mouse(to(x, y)),
    down: () => mouse(down),
    up: () => mouse(up),
    click: (x, y, count = 1) => mouse(to(x, y), ...Array(count).fill([down, up]).flat()),
    wheel: (x, y, deltaX, deltaY) => ({
      type: 'wheel',
      // WebKit sends only the difference from a source's last scroll, so each is a new source.
      id: randomUUID(),
      actions: [{ type: 'scroll', x, y, deltaX, deltaY }],
    }),
    keyDown: key,
    keyUp: key,
  }[kind](...args);
}

export const inputCommands = {
  name: 'input-commands',
  async executeCommand({ command, payload, session }) {
    if (command !== 'input') return undefined;
    const page = session.browser.getPage?.(session.id);
    for (const step of payload) {
      await (page ? throughPuppeteer(page, step) : session.browser.act(asWebDriver(step)));
    }
    return true;
  },
};
