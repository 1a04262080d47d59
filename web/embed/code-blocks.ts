import type { WhycastSqlElement } from "./element.ts";
import type { Dialect } from "./report.ts";

export interface ElementAttributes {
  dialect?: Dialect;
  compare?: boolean;
  readonly?: boolean;
  theme?: "light" | "dark" | "auto";
  setup?: string;
  playground?: string;
}

/**
 * Replaces each code block that the selector matches with a `<whycast-sql>` that has these attributes, and returns
 * the new elements. The words `dialect=NAME` and `continue` on a block's fence mean what they do on the command line.
 */
export function upgradeCodeBlocks(
  selector = "pre > code.language-sql",
  attributes: ElementAttributes = {},
): WhycastSqlElement[] {
  const elements: WhycastSqlElement[] = [];
  let before = "";
  for (const match of document.querySelectorAll(selector)) {
    // An earlier match may have been the same block.
    if (!match.isConnected || match.closest("whycast-sql")) continue;
    const block = match.closest("pre") ?? match;
    const code = block.querySelector("code") ?? block;
    const words = [block, code].flatMap(fenceWords);
    const dialect = words.find((word) => word.startsWith("dialect="))?.slice("dialect=".length) ?? attributes.dialect;
    const setup = words.includes("continue") ? before : (attributes.setup ?? "");

    const element = document.createElement("whycast-sql");
    for (const [name, value] of Object.entries({ ...attributes, dialect, setup })) {
      if (value) element.setAttribute(name, value === true ? "" : value);
    }
    element.textContent = code.textContent;
    if (block.id) element.id = block.id;
    block.replaceWith(element);
    elements.push(element);
    before = `${setup}\n;\n${code.textContent}`;
  }
  return elements;
}

/** Generators pass a fence's words on as classes or as attributes. */
function fenceWords(element: Element): string[] {
  const dialect = element.getAttribute("dialect") ?? element.getAttribute("data-dialect");
  const classes = element.className.split(/[\s,]+/);
  return [...classes, ...element.getAttributeNames(), ...(dialect ? [`dialect=${dialect}`] : [])];
}
