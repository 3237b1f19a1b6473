/**
 * Makes `wanted` the children of `parent`, without moving the nodes that are already in order. The
 * elements' shadow trees are only a few nodes that the engines made, so this replaces all that they
 * would need from lit-html.
 */
export function showNodes(parent: ParentNode, wanted: readonly (Node | undefined)[]): void {
  const nodes = new Set(wanted.filter((node) => node !== undefined));
  for (const child of [...parent.childNodes]) if (!nodes.has(child)) child.remove();
  let next: Node | null = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

export function createElement(
  host: Element,
  tag: string,
  attributes: Record<string, string> = {},
): HTMLElement {
  const element = host.ownerDocument.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
