/** Embeds the web fonts that the text uses. An SVG that is shown as an image cannot load fonts. */
import { withoutSize } from '../../display-list/font-shorthand.js';
import type { FontFile } from '../../render/font-store.js';
import { dataUrlOf } from '../../scene/model/embed-images.js';
import { fileOf } from '../../text/font-files.js';
import { element, escaped, textOf } from './markup.js';

async function ruleOf({ family, source, descriptors }: FontFile): Promise<string> {
  const src = typeof source === 'string' ? source : `url(${await dataUrlOf(new Blob([source]))})`;
  const declarations = Object.entries(descriptors).map(([name, value]) => {
    const property = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `${/^(unicode|size|.*Override)/.test(name) ? '' : 'font-'}${property}:${value};`;
  });
  return `@font-face{font-family:${CSS.escape(family)};${declarations.join('')}src:${src}}`;
}

export class EmbeddedFonts {
  /** The characters that are used in each font, keyed by the `font` shorthand without its size. */
  readonly #used = new Map<string, Set<string>>();

  use(font: string, text: string): void {
    const key = withoutSize(font);
    const characters = this.#used.get(key) ?? new Set();
    this.#used.set(key, characters);
    for (const character of text) characters.add(character);
  }

  /**
   * Loads only the faces that the used characters need. A font that fails to load is left out, as
   * it is on the page.
   */
  async load(): Promise<Set<FontFace>> {
    const loads = Array.from(this.#used, ([font, characters]) =>
      document.fonts.load(font, [...characters].join('')).catch(() => []),
    );
    return new Set((await Promise.all(loads)).flat());
  }

  async styleSheet(): Promise<string> {
    const rules = Array.from(await this.load(), async (face) => {
      const file = await fileOf(face, new AbortController().signal);
      return file ? ruleOf(file) : '';
    });
    const text = (await Promise.all(rules)).join('');
    return text && textOf(element('style', {}, escaped(text)));
  }
}
