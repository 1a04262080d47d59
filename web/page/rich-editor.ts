// The CodeMirror editor, which is loaded after the first answer.

import { history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { EditorState } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  placeholder,
  type Tooltip,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Range } from "./address.ts";
import type { Bridge, Edit, Mark } from "./bridge.ts";
import { type Editor, PLACEHOLDER } from "./editor.ts";
import { colours, decorate } from "./marks.ts";
import type { PlainEditor } from "./plain-editor.ts";
import { typing } from "./typing.ts";

/** A script that takes longer than this to check is checked when typing pauses, not at each key. */
const SLOW_MS = 80;
const PAUSE_MS = 300;
/** A script this short is checked at each key, even on a busy machine. */
const SHORT_SCRIPT = 20_000;

export class RichEditor implements Editor {
  private readonly view: EditorView;
  withheld = false;
  private pending: number | undefined;
  private slow = false;
  private marks = Decoration.none;
  private outdated = false;
  private outlined: Mark[] = [];

  constructor(
    private readonly bridge: Bridge,
    private readonly edited: () => void,
  ) {
    this.view = new EditorView({ state: this.createState("") });
    this.view.dom.addEventListener("hint", (event) => this.inspect((event as CustomEvent<Range>).detail));
    this.view.contentDOM.addEventListener("mousemove", (event) => this.follow(event));
    this.view.contentDOM.addEventListener("pointerleave", () => this.follow());
  }

  /** Takes the plain editor's place, with its text, selection and focus. What was typed there is one step to undo. */
  succeed(plain: PlainEditor): void {
    const { opened, text, hasFocus, withheld, selection } = plain;
    const [anchor, head] = plain.input.selectionDirection === "backward" ? [selection[1], selection[0]] : selection;
    const changes = text === opened ? [] : { from: 0, to: opened.length, insert: text };
    const annotations = isolateHistory.of("full");
    this.view.setState(this.createState(opened).update({ changes, selection: { anchor, head }, annotations }).state);
    this.withheld = withheld;
    plain.dom.replaceWith(this.dom);
    if (hasFocus) this.focus();
    this.redraw();
    this.revealSelection();
  }

  get dom(): HTMLElement {
    return this.view.dom;
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  focus(): void {
    this.view.focus();
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get selection(): Range {
    const { from, to } = this.view.state.selection.main;
    return [from, to];
  }

  open(text: string, [from, to]: Range = [0, 0]): void {
    this.withheld = false;
    this.marks = Decoration.none;
    this.view.setState(this.createState(text));
    this.check();
    this.select(from, to);
  }

  select(from: number, to: number): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({ selection: { anchor: Math.min(from, length), head: Math.min(to, length) } });
    this.revealSelection();
  }

  revealSelection(): void {
    requestAnimationFrame(() => {
      const { scrollTop, clientHeight } = this.view.scrollDOM;
      const [from] = this.selection;
      const { top, bottom } = this.view.lineBlockAt(from);
      if (clientHeight && (bottom < scrollTop || top > scrollTop + clientHeight - this.view.defaultLineHeight)) {
        this.view.dispatch({ effects: EditorView.scrollIntoView(from, { yMargin: 40 }) });
      }
    });
  }

  apply(edits: Edit[]): void {
    if (this.pending === undefined && edits.length) this.change(edits);
  }

  replace(text: string): void {
    this.change([[0, this.view.state.doc.length, text]]);
  }

  check(): void {
    this.send(this.view.state);
    this.redraw();
  }

  redraw(): void {
    this.outdated = true;
    this.view.dispatch({});
  }

  outline(range?: Range): void {
    if (String(range ?? "") === String(this.outlined[0]?.slice(1, 3) ?? "")) return;
    this.outlined = range ? [["pointed", ...range, ""]] : [];
    this.redraw();
  }

  private change(edits: Edit[]): void {
    this.view.dispatch({
      changes: edits.map(([from, to, insert]) => ({ from, to, insert })),
      annotations: isolateHistory.of("full"),
    });
    // Focus lets Ctrl+Z undo at once, but on a phone it would raise the keyboard over the answer.
    if (matchMedia("(hover: hover)").matches) this.view.focus();
  }

  private inspect([from, to]: Range): void {
    this.bridge.call((page) => page.select(from, to));
    this.redraw();
  }

  private send({ doc, selection }: EditorState): void {
    clearTimeout(this.pending);
    this.pending = undefined;
    const started = performance.now();
    this.bridge.call((page) => {
      page.edit(this.withheld ? "" : doc.toString());
      page.select(selection.main.from, selection.main.to);
    });
    // By the time this runs, the views have been rendered too.
    queueMicrotask(() => {
      this.slow = doc.length > SHORT_SCRIPT && performance.now() - started > SLOW_MS;
    });
  }

  private update(update: ViewUpdate): void {
    if (update.docChanged) {
      this.withheld = false;
      this.outlined = [];
      this.marks = this.marks.map(update.changes);
      clearTimeout(this.pending);
      if (this.slow) this.pending = window.setTimeout(() => this.check(), PAUSE_MS);
      else this.send(update.state);
      queueMicrotask(this.edited);
    }
    if (this.pending !== undefined) return;
    if (update.selectionSet && !update.docChanged) {
      // A click on the right half of a character puts the caret after it, yet points at it.
      const { from, to, empty, assoc } = update.state.selection.main;
      const clicked = update.transactions.some((transaction) => transaction.isUserEvent("select.pointer"));
      this.bridge.call((page) => page.select(clicked && empty && assoc < 0 ? Math.max(0, from - 1) : from, to));
    }
    if (update.docChanged || update.selectionSet || update.viewportChanged || this.outdated) {
      const { visibleRanges } = update.view;
      const marks =
        this.bridge.call((page) => page.marks(visibleRanges[0]?.from ?? 0, visibleRanges.at(-1)?.to ?? 0)) ?? [];
      this.marks = decorate([...marks, ...this.outlined], update.state.doc.length);
      this.outdated = false;
    }
  }

  private follow(event?: MouseEvent): void {
    if (this.pending !== undefined || event?.buttons) return;
    const offset = event && this.characterAt(event);
    const mark = this.bridge.call((page) => page.point(offset));
    this.outline(mark && [mark[1], mark[2]]);
  }

  private characterAt({ clientX: x, clientY: y }: MouseEvent): number | undefined {
    const caret = this.view.posAtCoords({ x, y }) ?? -1;
    return [caret, caret - 1].find((offset) => {
      const box = offset >= 0 && this.view.coordsForChar(offset);
      return box && box.left <= x && x <= box.right && box.top - 6 <= y && y <= box.bottom + 6;
    });
  }

  private describe(offset: number): Tooltip | null {
    const mark = this.pending === undefined && this.bridge.call((page) => page.point(offset));
    if (!mark) return null;
    const dom = Object.assign(document.createElement("div"), { className: "pointer-tip", textContent: mark[3] });
    return { pos: offset, end: offset + 1, create: () => ({ dom }) };
  }

  private createState(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        history(),
        keymap.of(historyKeymap),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "SQL", tabindex: "0" }),
        placeholder(PLACEHOLDER),
        EditorView.decorations.of(colours),
        ViewPlugin.define(() => ({ update: (update) => this.update(update) }), { decorations: () => this.marks }),
        hoverTooltip((_, caret, side) => this.describe(side < 0 ? caret - 1 : caret), {
          hoverTime: 120,
          hideOnChange: true,
        }),
        typing((prefix) => this.bridge.call((page) => page.complete(prefix)) ?? []),
        // A dropped file is opened by the page, which knows its encoding, not pasted in by the editor.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      ],
    });
  }
}
