export type Child = Node | string | false | undefined;

/** Builds an element. Strings become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export function text(className: string, ...children: Child[]): HTMLElement {
  return make("span", { className }, ...children);
}

/** The engine's sentences enclose SQL in backticks. */
export function sentence(words: string): Child[] {
  return words.split(/`([^`]*)`/).map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

export function link(href: string, label: string): HTMLAnchorElement {
  return make("a", { href, target: "_blank", rel: "noopener noreferrer" }, label);
}
