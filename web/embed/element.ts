import { writeAddress } from "../page/address.ts";
import { analyzeUnderSetup, withSetup } from "./analysis.ts";
import { answers } from "./answers.ts";
import { link, make, text } from "./dom.ts";
import { Editor, type Mark } from "./editor.ts";
import styles from "./element.css";
import { start, supplement } from "./instance.ts";
import type { Fix, Report, Statement } from "./report.ts";

declare global {
  interface HTMLElementTagNameMap {
    "whycast-sql": WhycastSqlElement;
  }
  interface GlobalEventHandlersEventMap {
    "whycast-report": CustomEvent<Report>;
  }
}

/** How far from the viewport an element starts the download, so that it is ready when it is reached. */
const NEAR_VIEWPORT = "400px";

/** One sheet for all elements. Unlike a style tag, it needs no leave from a Content-Security-Policy. */
let sheet: CSSStyleSheet | undefined;

/** Node.js imports this module too. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** `<whycast-sql>`: see docs/embedding.md. It fires `whycast-report` with each report as the `detail`. */
export class WhycastSqlElement extends Base {
  static readonly observedAttributes = ["dialect", "compare", "readonly", "setup", "playground"];

  readonly #editor = new Editor();
  readonly #message = make("p", { className: "message", role: "status" });
  readonly #answers = make("div", {});
  readonly #system = text("system");
  readonly #reset = make("button", { type: "button", onclick: () => this.#restore() }, "Reset");
  readonly #open = link("", "Open in the playground");
  readonly #unfolded = new Set<number>();
  readonly #textWatcher = new MutationObserver(() => this.#readText());
  readonly #viewportWatcher = new IntersectionObserver((entries) => this.#approach(entries), {
    rootMargin: NEAR_VIEWPORT,
  });

  /** The SQL as the author wrote it. */
  #original: string | undefined;
  /** Set by a fix, and cleared by Reset or by the attribute. */
  #switchedDialect: string | undefined;
  #report: Report | undefined;
  #wanted = false;
  #updateQueued = false;

  constructor() {
    super();
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(styles);
    }
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    const footer = make("div", { className: "footer" }, this.#system, this.#reset, this.#open);
    root.append(make("div", { className: "frame" }, this.#editor.root, this.#message, this.#answers, footer));
    this.#editor.input.oninput = () => this.#changed(true);
  }

  /** The SQL as it stands, with the reader's edits. */
  get value(): string {
    return this.#editor.input.value;
  }

  /** The latest report, if there is one. */
  get report(): Report | undefined {
    return this.#report;
  }

  connectedCallback(): void {
    this.#textWatcher.observe(this, { childList: true, characterData: true, subtree: true });
    if (!this.#wanted) this.#viewportWatcher.observe(this);
    this.#readText();
    this.#changed();
  }

  disconnectedCallback(): void {
    this.#textWatcher.disconnect();
    this.#viewportWatcher.disconnect();
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) return;
    if (name === "dialect") this.#switchedDialect = undefined;
    this.#changed();
  }

  get #dialect(): string {
    return this.#switchedDialect ?? (this.getAttribute("dialect") || "postgres");
  }

  get #setup(): string {
    return dedent(this.getAttribute("setup") ?? "");
  }

  #readText(): void {
    const sql = dedent(this.textContent ?? "");
    if (sql === this.#original) return;
    this.#original = sql;
    this.#restore();
  }

  #restore(): void {
    // Reset is about to be disabled, which would drop the focus.
    if (this.shadowRoot?.activeElement === this.#reset) this.#editor.input.focus();
    this.#editor.input.value = this.#original ?? "";
    this.#switchedDialect = undefined;
    this.#changed();
  }

  #approach(entries: IntersectionObserverEntry[]): void {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    this.#viewportWatcher.disconnect();
    this.#message.textContent = "Loading the type checker…";
    this.#changed(true);
  }

  /** Shows the text at once, and the answers when the engine is ready. Changes made together cost one analysis. */
  #changed(wanted = false): void {
    this.#wanted ||= wanted;
    if (!this.isConnected) return;
    this.#editor.paint([]);
    this.#showControls();
    if (!this.#wanted || this.#updateQueued) return;
    this.#updateQueued = true;
    start()
      .finally(() => {
        this.#updateQueued = false;
      })
      .then(() => this.#showAnswers())
      .catch((error: Error) => {
        this.#report = undefined;
        this.#answers.replaceChildren();
        this.#message.textContent = error.message;
      });
  }

  #showControls(): void {
    const readonly = this.hasAttribute("readonly");
    this.#editor.input.readOnly = readonly;
    this.#reset.hidden = readonly;
    this.#reset.disabled = this.value === this.#original && !this.#switchedDialect;
    void this.#showLink();
  }

  async #showLink(): Promise<void> {
    const playground = playgroundUrl(this.getAttribute("playground"));
    this.#open.hidden = !playground;
    if (!playground) return;
    const shown = this.value;
    const sql = withSetup(this.#setup, shown);
    playground.hash = await writeAddress({ dialect: this.#dialect, sql, compare: this.hasAttribute("compare") });
    if (shown === this.value) this.#open.href = playground.href;
  }

  async #showAnswers(): Promise<void> {
    const sql = this.value;
    const compare = this.hasAttribute("compare");
    const analysis = analyzeUnderSetup({ sql, setup: this.#setup, dialect: this.#dialect, compare });
    if (analysis.needsData) {
      // After a failure the data is not asked for again at once, and the answers say what they lack.
      await supplement().catch(() => {});
      return this.#changed();
    }
    const marks = analysis.report.statements.flatMap(marksOf);
    this.#editor.paint(marks);
    this.#system.textContent = analysis.title;
    this.#message.textContent = analysis.setupProblem ? `In this example's set-up: ${analysis.setupProblem}` : "";
    this.#answers.replaceChildren(
      ...answers(analysis, {
        sql,
        unfolded: this.#unfolded,
        applyFix: this.hasAttribute("readonly") ? undefined : (fix) => this.#applyFix(fix),
        outline: (span) => this.#editor.paint(span ? [...marks, { span, className: "outlined" }] : marks),
      }),
    );
    this.#report = analysis.report;
    this.dispatchEvent(new CustomEvent("whycast-report", { detail: analysis.report, bubbles: true, composed: true }));
  }

  #applyFix({ edits, dialect }: Fix): void {
    this.#switchedDialect = dialect ?? this.#switchedDialect;
    this.#editor.apply(edits);
    this.#changed();
  }
}

function marksOf({ casts, error, warnings }: Statement): Mark[] {
  return [
    ...casts.filter(({ context }) => context !== "explicit").map(({ span }) => ({ span, className: "converted" })),
    ...warnings.map(({ span }) => ({ span, className: "doubtful" })),
    ...(error ? [{ span: error.span, className: "wrong" }] : []),
  ];
}

function playgroundUrl(attribute: string | null): URL | undefined {
  if (attribute === null) return BESIDE_PLAYGROUND ? new URL("index.html", import.meta.url) : undefined;
  const url = attribute && URL.canParse(attribute, document.baseURI) ? new URL(attribute, document.baseURI) : undefined;
  return url?.protocol.startsWith("http") ? url : undefined;
}

/** Removes the blank lines and indentation that belong to the HTML around the SQL. */
function dedent(source: string): string {
  const lines = source
    .replace(/\r\n?/g, "\n")
    .replace(/^\s*\n/, "")
    .trimEnd()
    .split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}
