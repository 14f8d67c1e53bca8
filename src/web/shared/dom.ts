/** A part of a page may stand for its `node`. */
export type Child = Node | { readonly node: Node } | string | false | undefined;
type Attributes = Readonly<Record<string, string | boolean | undefined>>;

/** A cell or a date, which is misread when a line ends inside it. */
const UNBROKEN = /(\(-?\d+, -?\d+\)|\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)? UTC)/;

/** The characters stay as they are, so what is copied from the page can be typed as a command. */
function keptWhole(text: string): Node | string {
  const pieces = text.split(UNBROKEN);
  if (pieces.length === 1) return text;
  // One node, or a flex box such as a button would space the pieces apart.
  const whole = document.createElement("span");
  for (const [index, piece] of pieces.entries()) {
    const isUnbroken = index % 2 === 1;
    whole.append(isUnbroken ? el("span", { class: "unbroken" }, new Text(piece)) : piece);
  }
  return whole;
}

const present = (children: readonly Child[]): (Node | string)[] =>
  children
    .filter((child) => child !== false && child !== undefined)
    .map((child) => (typeof child === "string" ? keptWhole(child) : child instanceof Node ? child : child.node));

/** Strings become text nodes, so nothing that a user or a wallet chose is ever read as markup. */
export function append(parent: Element, ...children: readonly Child[]): void {
  parent.append(...present(children));
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  append(node, ...children);
  return node;
}

export function button(attributes: Attributes, onPress: () => void, ...children: readonly Child[]): HTMLButtonElement {
  const node = el("button", { type: "button", ...attributes }, ...children);
  node.addEventListener("click", onPress);
  return node;
}

/** A button that does nothing while its last press is being answered. It is not disabled, which would drop the focus. */
export function actionButton(
  attributes: Attributes,
  act: () => Promise<void>,
  ...children: Child[]
): HTMLButtonElement {
  const onPress = async (): Promise<void> => {
    if (node.hasAttribute("aria-disabled")) return;
    node.setAttribute("aria-disabled", "true");
    await act();
    node.removeAttribute("aria-disabled");
  };
  const node = button(attributes, onPress, ...children);
  return node;
}

export function externalLink(href: string, attributes: Attributes, ...children: readonly Child[]): HTMLAnchorElement {
  return el("a", { href, target: "_blank", rel: "noopener noreferrer", ...attributes }, ...children);
}

/** A paragraph of small print. */
export function note(...children: readonly Child[]): HTMLElement {
  return el("p", { class: "note" }, ...children);
}

export function logo(): HTMLImageElement {
  return el("img", { class: "logo", src: "/static/asteria.svg", alt: "" });
}

/** An element that is redrawn only when its data changes, so it keeps the focus and is not announced twice. */
export class DynamicElement {
  #shown: string | undefined;

  constructor(readonly node: HTMLElement) {}

  show(facts: unknown, draw: () => readonly Child[]): void {
    const key = JSON.stringify([facts]);
    if (key === this.#shown) return;
    this.#shown = key;
    this.node.replaceChildren(...present(draw()));
  }

  say(text: string | false | undefined): void {
    this.show(text, () => [text]);
  }
}

export function dynamic(tag: keyof HTMLElementTagNameMap, attributes?: Attributes): DynamicElement {
  return new DynamicElement(el(tag, attributes));
}
