/** Reads the manual, so that what is tested is what it says. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { ROOT } from "../harness.ts";

export interface Block {
  /** The last piece of code in the paragraph before, which in a recipe is the file's name. */
  label: string;
  text: string;
}

/** The fenced blocks under a heading of a page in docs/. */
export function blocksUnder(page: string, heading: string): Block[] {
  const tokens = new MarkdownIt().parse(readFileSync(join(ROOT, "docs", page), "utf8"), {});
  const blocks: Block[] = [];
  let section = "";
  let label = "";
  tokens.forEach((token, index) => {
    if (tokens[index - 1]?.type === "heading_open") section = token.content;
    label = token.children?.findLast((child) => child.type === "code_inline")?.content ?? label;
    if (token.type === "fence" && section === heading) blocks.push({ label, text: token.content });
  });
  if (blocks.length === 0) throw new Error(`docs/${page} has no code under "${heading}"`);
  return blocks;
}

export function firstBlockUnder(page: string, heading: string): string {
  return blocksUnder(page, heading)[0]?.text.trim() ?? "";
}
