// The editor until CodeMirror has loaded: a text area, over a drawing that has CodeMirror's look and size.

import { make, text } from "../embed/dom.ts";
import type { Range } from "./address.ts";
import type { Bridge, Edit, Mark } from "./bridge.ts";
import { type Editor, PLACEHOLDER } from "./editor.ts";
import { tokens } from "./tokens.ts";

/** More than the editor shows without scrolling. */
const LONGEST_DRAWN = 6000;

export class PlainEditor implements Editor {
  readonly input = make("textarea", {
    ariaLabel: "SQL",
    placeholder: PLACEHOLDER,
    spellcheck: false,
    autocapitalize: "off",
  });
  private readonly drawing = make("div", { className: "drawing", ariaHidden: "true" });
  readonly dom = make("div", { className: "plain-editor" }, this.drawing, this.input);
  withheld = false;
  /** The text before any edit, for Undo to return to. */
  opened = "";
  /** Settles when no character is half composed, so that the text area can be taken away. */
  composed = Promise.resolve();

  constructor(
    private readonly bridge: Bridge,
    private readonly edited: () => void,
    /** Called when part of the text is out of view. */
    private readonly outgrown: () => void,
  ) {
    this.input.oninput = () => this.changed();
    this.input.onselectionchange = () => this.hasFocus && this.moved();
    this.input.addEventListener("compositionstart", () => {
      this.composed = new Promise((resolve) => {
        this.input.addEventListener("compositionend", () => resolve(), { once: true });
      });
    });
  }

  get text(): string {
    return this.input.value;
  }

  get selection(): Range {
    return [this.input.selectionStart, this.input.selectionEnd];
  }

  get hasFocus(): boolean {
    return document.activeElement === this.input;
  }

  focus(): void {
    this.input.focus();
  }

  open(sql: string, [from, to]: Range = [0, 0]): void {
    this.withheld = false;
    this.input.value = sql;
    this.opened = this.text;
    this.send();
    this.select(from, to);
  }

  select(from: number, to: number): void {
    this.input.setSelectionRange(Math.min(from, to), Math.max(from, to));
    this.moved();
    this.revealSelection();
  }

  revealSelection(): void {
    requestAnimationFrame(() => this.drawing.offsetHeight > this.dom.offsetHeight && this.outgrown());
  }

  apply(edits: Edit[]): void {
    const sql = edits.reduceRight((sql, [from, to, insert]) => sql.slice(0, from) + insert + sql.slice(to), this.text);
    const [caret] = this.selection;
    const before = edits.filter(([, to]) => to < caret);
    const moved = before.reduce((at, [from, to, insert]) => at + insert.length - (to - from), caret);
    this.input.value = sql;
    this.input.setSelectionRange(moved, moved);
    this.changed();
    if (matchMedia("(hover: hover)").matches) this.focus();
  }

  replace(sql: string): void {
    this.apply([[0, this.text.length, sql]]);
  }

  check(): void {
    this.send();
    this.moved();
  }

  redraw(): void {
    const sql = this.text.slice(0, LONGEST_DRAWN);
    const marks = this.bridge.call((page) => page.marks(0, sql.length)) ?? [];
    this.drawing.replaceChildren(...(sql ? draw(sql, marks) : [text("placeholder", PLACEHOLDER)]));
  }

  /** By the time that the pointer is over something, CodeMirror is on its way. */
  outline(): void {}

  private send(): void {
    this.bridge.call((page) => page.edit(this.withheld ? "" : this.text));
  }

  private moved(): void {
    this.bridge.call((page) => page.select(...this.selection));
    this.redraw();
  }

  private changed(): void {
    this.withheld = false;
    this.check();
    this.edited();
  }
}

/** The text in pieces that each have one look, with the hints between them. */
function draw(sql: string, marks: Mark[]): Node[] {
  const isHint = ([kind]: Mark) => kind === "prefix" || kind === "suffix";
  const place = ([kind, from, to]: Mark) => (kind === "prefix" ? from : to);
  const hints = marks.filter(isHint).sort((one, other) => one[2] - one[1] - (other[2] - other[1]));
  const looks = [
    ...tokens(sql),
    ...marks.filter((mark) => !isHint(mark)).map(([kind, from, to]) => ({ kind: `mark-${kind}`, from, to })),
  ];
  const edges = new Set([0, sql.length, ...hints.map(place), ...looks.flatMap(({ from, to }) => [from, to])]);
  const cuts = [...edges].filter((edge) => edge <= sql.length).sort((one, other) => one - other);
  const pieces = cuts.flatMap((start, index) => {
    const kinds = looks.filter(({ from, to }) => from <= start && start < to).map(({ kind }) => kind);
    const piece = sql.slice(start, cuts[index + 1]);
    const before = hints.filter((hint) => place(hint) === start).map((hint) => text("hint", hint[3]));
    return piece ? [...before, text(kinds.join(" "), piece)] : before;
  });
  // Without something after it, a last empty line has no height.
  return [...pieces, new Text("\n")];
}
