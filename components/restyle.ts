import type { CSSResult } from '@lit/reactive-element';

/** A constructed style sheet belongs to one document, and an element that moves to another loses it. */
export function restyle(host: Element, styles: CSSResult): void {
  const view = host.ownerDocument.defaultView;
  if (!view || !host.shadowRoot) return;
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync(styles.cssText);
  host.shadowRoot.adoptedStyleSheets = [sheet];
}
