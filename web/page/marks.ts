// What is drawn over the SQL: colours, cast hints, underlines and the highlighted expression.

import type { Range, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, WidgetType } from "@codemirror/view";
import type { Mark } from "./bridge.ts";
import { tokens } from "./tokens.ts";

/** How far before the visible text to look for the start of a comment or string. */
const LOOK_BEHIND = 10_000;

export function colours({ state: { doc }, visibleRanges }: EditorView): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (const visible of visibleRanges) {
    const start = scanStart(doc, visible.from);
    for (const { kind, from, to } of tokens(doc.sliceString(start, visible.to))) {
      if (start + to > visible.from) ranges.push(Decoration.mark({ class: kind }).range(start + from, start + to));
    }
  }
  return Decoration.set(ranges, true);
}

function scanStart(doc: Text, visible: number): number {
  const earliest = Math.max(0, visible - LOOK_BEHIND);
  return earliest && Math.min(doc.lineAt(earliest).to, visible);
}

class Hint extends WidgetType {
  constructor(
    private readonly text: string,
    /** From the hint to the other end of the expression that it belongs to. */
    private readonly reach: number,
  ) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.text === this.text && other.reach === this.reach;
  }

  toDOM(view: EditorView): HTMLElement {
    const hint = Object.assign(document.createElement("span"), { className: "hint", textContent: this.text });
    hint.ariaHidden = "true";
    hint.title = "The system inserts this cast. It is not part of your text.";
    // The caret, not a range: the next key must not replace the expression.
    hint.onmousedown = (event) => {
      event.preventDefault();
      const at = view.posAtDOM(hint);
      view.dispatch({ selection: { anchor: at } });
      view.dom.dispatchEvent(new CustomEvent("hint", { detail: [at, at + this.reach].sort((a, b) => a - b) }));
      view.focus();
    };
    return hint;
  }
}

export function decorate(marks: Mark[], length: number): DecorationSet {
  // Where several hints share a position, the innermost comes first. All follow the caret.
  marks.sort((one, other) => one[2] - one[1] - (other[2] - other[1]));
  const ranges = marks.flatMap(([kind, from, to, text], order) => {
    const side = Math.min(order + 1, 10_000);
    if (to > length) return [];
    if (kind === "prefix") return Decoration.widget({ widget: new Hint(text, to - from), side }).range(from);
    if (kind === "suffix") return Decoration.widget({ widget: new Hint(text, from - to), side }).range(to);
    const start = from < to ? from : from - 1;
    return start < 0 ? [] : Decoration.mark({ class: `mark-${kind}` }).range(start, to);
  });
  return Decoration.set(ranges, true);
}
