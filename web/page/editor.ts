// The CodeMirror editor. It owns the text, so the text outlives a failure of the engine.

import { history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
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
import { colours, decorate } from "./marks.ts";

/** A script that takes longer than this to check is checked when typing pauses, not at each key. */
const SLOW_MS = 80;
const PAUSE_MS = 300;
/** A script this short is checked at each key, even on a busy machine. */
const SHORT_SCRIPT = 20_000;

export class Editor {
  readonly view: EditorView;
  /** The text is withheld from the engine until it changes, because it made the engine trap. */
  withheld = false;
  private pending: number | undefined;
  private slow = false;
  private marks = Decoration.none;
  private outdated = false;
  private outlined: Mark[] = [];
  private readonly typingSlot = new Compartment();
  private typing: Extension = [];

  constructor(
    private readonly bridge: Bridge,
    private readonly edited: () => void,
  ) {
    this.view = new EditorView({ state: this.createState("") });
    this.view.dom.addEventListener("hint", (event) => this.inspect((event as CustomEvent<Range>).detail));
    this.view.contentDOM.addEventListener("focus", () => void this.loadTyping(), { once: true });
    this.view.contentDOM.addEventListener("mousemove", (event) => this.follow(event));
    this.view.contentDOM.addEventListener("pointerleave", () => this.follow());
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get selection(): Range {
    const { from, to } = this.view.state.selection.main;
    return [from, to];
  }

  /** Starts on another text, with an undo history of its own. */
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

  /** Scrolls only if the editor itself hides the selection, so that the page stays where the person is reading. */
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

  /** One step in the undo history. Edits worked out for an older text are dropped. */
  apply(edits: Edit[]): void {
    if (this.pending === undefined && edits.length) this.change(edits);
  }

  replace(text: string): void {
    this.change([[0, this.view.state.doc.length, text]]);
  }

  /** Gives the engine the text and selection, and draws what it finds. */
  check(): void {
    this.send(this.view.state);
    this.redraw();
  }

  redraw(): void {
    this.outdated = true;
    this.view.dispatch({});
  }

  /** Outlines the expression that the pointer is over. */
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

  private async loadTyping(): Promise<void> {
    const { typing } = await import("./typing.ts");
    this.typing = typing((prefix) => this.bridge.call((page) => page.complete(prefix)) ?? []);
    this.view.dispatch({ effects: this.typingSlot.reconfigure(this.typing) });
  }

  private createState(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        history(),
        keymap.of(historyKeymap),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "SQL", tabindex: "0" }),
        placeholder("Type or paste SQL: an expression, a query or a whole schema"),
        EditorView.decorations.of(colours),
        ViewPlugin.define(() => ({ update: (update) => this.update(update) }), { decorations: () => this.marks }),
        hoverTooltip((_, caret, side) => this.describe(side < 0 ? caret - 1 : caret), {
          hoverTime: 120,
          hideOnChange: true,
        }),
        this.typingSlot.of(this.typing),
        // A dropped file is opened by the page, which knows its encoding, not pasted in by the editor.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      ],
    });
  }
}
