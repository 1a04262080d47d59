/** A text area over a coloured copy of its text. The copy sets the height. */
import { tokens } from "../page/tokens.ts";
import { make } from "./dom.ts";
import type { Edit, Span } from "./report.ts";

const LONGEST_COLOURED_SQL = 20_000;

export interface Mark {
  span: Span;
  className: string;
}

export class Editor {
  readonly input = make("textarea", { ariaLabel: "SQL", spellcheck: false, autocapitalize: "off", rows: 1 });
  readonly #copy = make("pre", { ariaHidden: "true" });
  readonly root = make("div", { className: "editor" }, this.#copy, this.input);

  constructor() {
    // The page sees these keys come from a plain element, and would take them for its own shortcuts.
    for (const type of ["keydown", "keypress", "keyup"] as const) {
      this.input.addEventListener(type, (event) => {
        if (event.key !== "Tab" && event.key !== "Escape") event.stopPropagation();
      });
    }
  }

  paint(marks: Mark[]): void {
    const sql = this.input.value;
    const pieces = document.createDocumentFragment();
    if (sql.length > LONGEST_COLOURED_SQL) {
      pieces.append(sql);
    } else {
      const colours = Array.from(tokens(sql), ({ kind, from, to }): Mark => ({ span: [from, to], className: kind }));
      for (const { span, className } of cut(sql.length, [...colours, ...marks])) {
        pieces.append(make("span", { className }, sql.slice(...span)));
      }
    }
    // Without something after it, a last empty line has no height.
    this.#copy.replaceChildren(pieces, "\n");
  }

  apply(edits: Edit[]): void {
    const sql = edits.reduceRight(
      (edited, { span, text }) => edited.slice(0, span[0]) + text + edited.slice(span[1]),
      this.input.value,
    );
    this.input.focus();
    this.input.select();
    // Deprecated, but the only way to edit that Undo knows about.
    if (!document.execCommand("insertText", false, sql)) this.input.value = sql;
  }
}

/** Cuts overlapping marks into consecutive pieces, each with all the classes that cover it. */
function cut(length: number, marks: Mark[]): Mark[] {
  const classes = new Array<string>(length).fill("");
  for (const { span, className } of marks) {
    for (let at = span[0]; at < Math.min(span[1], length); at++) {
      if (!classes[at]?.includes(className)) classes[at] += ` ${className}`;
    }
  }
  const pieces: Mark[] = [];
  classes.forEach((className, at) => {
    const last = pieces.at(-1);
    if (last?.className === className) last.span[1] = at + 1;
    else pieces.push({ span: [at, at + 1], className });
  });
  return pieces;
}
