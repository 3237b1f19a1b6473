import type { CSSResult } from '@lit/reactive-element';

/**
 * Rebuilds the host's style sheet after a move to another document. A constructed style sheet
 * belongs to one document, so the element loses it in the move.
 */
export function restyle(host: Element, styles: CSSResult): void {
  const view = host.ownerDocument.defaultView;
  if (!view || !host.shadowRoot) return;
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync(styles.cssText);
  host.shadowRoot.adoptedStyleSheets = [sheet];
}
