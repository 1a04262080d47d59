// Decides which text and view an address stands for, and where edits are kept.
// The draft is written only while it is the text on show, so no link, file or lesson can destroy it.

import { type Address, LinkError, type Range, readAddress, type Shared, writeAddress } from "./address.ts";
import { Bridge, type Edit, type Host, type Place, type Source } from "./bridge.ts";
import type { Editor } from "./editor.ts";
import { byId, clearNotice, notify } from "./notice.ts";
import { PlainEditor } from "./plain-editor.ts";
import { type Hit, search } from "./search.ts";
import { load, save } from "./storage.ts";
import { Tour } from "./tour.ts";

const WELCOME = {
  dialect: "postgres",
  sql: "-- Is 0.1 equal to 0.1?\nSELECT 0.1::real = 0.1;\n",
};
const SAVE_AFTER_MS = 300;
/** CodeMirror is loaded at the first sign that it will be used, or this long after the first answer. */
const EDITOR_AFTER_MS = 1000;
const SIGNS_OF_USE = ["pointermove", "pointerdown", "keydown", "focusin"];
const WITHOUT_DATA = "Time zones and most extensions get no answer until it loads.";
const MOST_RESTARTS = 3;
/** Browsers refuse addresses much longer than this. */
const LONGEST_ADDRESS = 1_000_000;
/** The explorer's views, each with the parameter that names its item. */
const EXPLORER = new Map([
  ["casts", "category"],
  ["types", "type"],
  ["functions", "q"],
  ["extensions", "extension"],
]);

interface Script {
  source: Source;
  /** Tells scripts apart, so that returning to the one on show keeps its undo history. */
  key: string;
  dialect: string;
  /** The text before the reader's edits. */
  original: string;
  /** It did not fit in the address, and the reader has been told. */
  tooLong?: boolean;
}

export class Workspace implements Host {
  readonly bridge = new Bridge(byId("root"), this, this);
  editor: Editor = new PlainEditor(
    this.bridge,
    () => this.edited(),
    () => void this.upgradeEditor(),
  );
  private readonly tour = new Tour();
  private settings = load("settings") ?? { hints: true, theme: "" };
  /** Also held here, for when storage is blocked. */
  private draft = load("draft");
  private script: Script = { source: "draft", key: "", dialect: WELCOME.dialect, original: "" };
  private place = { view: "playground", item: "", dialect: WELCOME.dialect, compare: false };
  private saveTimer: number | undefined;
  private storageFailed = false;
  private visits = 0;
  /** Traps since the last edit or navigation. */
  private traps = 0;
  /** Set from a trap until the engine takes an edit again. */
  private interrupted: { typing: boolean } | undefined;

  get shared(): Shared {
    const { text: sql, selection } = this.editor;
    return { dialect: this.script.dialect, sql, selection, compare: this.place.compare };
  }

  private get embedded(): boolean {
    return document.documentElement.hasAttribute("data-embedded");
  }

  async start(): Promise<void> {
    document.documentElement.dataset.theme = this.settings.theme;
    await Promise.all([this.visit(), this.bridge.start()]).finally(() => {
      const upgrade = () => void this.upgradeEditor();
      for (const sign of SIGNS_OF_USE) addEventListener(sign, upgrade, { once: true });
      setTimeout(upgrade, EDITOR_AFTER_MS);
    });
    addEventListener("hashchange", () => void this.visit());
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  mounted(): void {
    byId("editor-slot").append(this.editor.dom);
    if (this.interrupted?.typing) this.editor.focus();
    this.show();
    this.teach();
    this.editor.check();
    this.editor.revealSelection();
  }

  trapped(): boolean {
    this.interrupted = { typing: this.editor.hasFocus };
    this.editor.withheld = true;
    // If withholding the text was not enough, it is the view that traps.
    if (++this.traps > 1) this.place = { ...this.place, view: "playground", compare: false };
    const restarts = this.traps <= MOST_RESTARTS;
    notify(
      restarts
        ? "The engine failed on this text and has been restarted. Your SQL is intact; edit it to try again."
        : "The engine keeps failing. Your SQL is intact; copy it, then reload the page.",
    );
    return restarts;
  }

  supplied(failure?: Error): void {
    if (failure) {
      notify(`${failure.message}. ${WITHOUT_DATA}`);
    } else {
      if (byId("notice").textContent?.includes(WITHOUT_DATA)) clearNotice();
      this.editor.check();
    }
  }

  // Views call the host from inside the engine, which must return before it is called again: hence the microtasks.

  select(from: number, to: number): void {
    queueMicrotask(() => this.editor.select(from, to));
  }

  apply(edits: Edit[]): void {
    queueMicrotask(() => this.editor.apply(edits));
  }

  search(query: string): Hit[] {
    return search(this.tour.lessons ?? [], query);
  }

  run(command: string, argument: string): void {
    const commands: Record<string, () => void> = {
      dialect: () => this.switchDialect(argument),
      compare: () => {
        this.adjust({ compare: !this.place.compare });
        requestAnimationFrame(() => document.querySelector(".comparison h3")?.scrollIntoView({ block: "center" }));
      },
      item: () => this.adjust({ item: argument }),
      hints: () => this.configure({ hints: !this.settings.hints }),
      theme: () => this.configure({ theme: argument }),
      example: () => void this.openText(argument),
      reset: () => this.editor.replace(this.script.original),
      draft: () => {
        history.pushState(null, "", "#");
        void this.visit();
      },
      keep: () => {
        this.adoptAsDraft();
        void this.rewriteAddress();
      },
      solved: () => {
        this.tour.solve(argument);
        this.teach();
      },
      file: () => byId("file").click(),
      expand: () => void this.link().then((link) => window.open(link, "_blank", "noopener")),
    };
    queueMicrotask(() => commands[command]?.());
  }

  /** Whether the address says it all: a view with no editor, or a lesson as it was written. */
  get isAddressed(): boolean {
    const { view } = this.place;
    return view === "lesson" ? this.editor.text === this.script.original : view !== "playground";
  }

  async link(): Promise<string> {
    return location.href.replace(/#.*/s, "") + (await writeAddress(this.shared));
  }

  /** Opens a file or an example beside the draft, as a link would. */
  async openText(sql: string): Promise<void> {
    this.flush();
    const { dialect } = this.place;
    history.pushState(null, "", "#");
    this.place = { view: "playground", item: "", dialect, compare: false };
    this.load({ source: "link", key: `opened ${++this.visits}`, dialect, original: sql }, sql, [
      sql.length,
      sql.length,
    ]);
    scrollTo(0, 0);
    await this.rewriteAddress();
  }

  /** If CodeMirror cannot be loaded, the plain editor stays. */
  private async upgradeEditor(): Promise<void> {
    const loaded = await import("./rich-editor.ts").catch(() => undefined);
    const plain = this.editor;
    if (!loaded || !(plain instanceof PlainEditor)) return;
    await plain.composed;
    if (this.editor !== plain) return;
    const rich = new loaded.RichEditor(this.bridge, () => this.edited());
    this.editor = rich;
    rich.succeed(plain);
  }

  private async visit(): Promise<void> {
    this.flush();
    clearNotice();
    this.traps = 0;
    const visit = ++this.visits;
    const fragment = location.hash;
    try {
      const address = await readAddress(fragment);
      const inTour = address.parameters.has("lesson") || address.parameters.get("view") === "tour";
      if (inTour) await this.fetchLessons();
      if (visit === this.visits) this.arrive(address, fragment, inTour);
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      this.place = { ...this.place, view: "playground", item: "" };
      this.openDraft();
      notify(`${error.message} Your draft is shown instead.`);
    }
  }

  private async fetchLessons(): Promise<void> {
    await this.tour.fetch().catch(() => {
      throw new LinkError("The lessons could not be loaded. Check your connection and try again.");
    });
    this.teach();
  }

  private arrive({ parameters, sql, selection }: Address, fragment: string, inTour: boolean): void {
    const root = document.documentElement;
    root.toggleAttribute("data-embedded", parameters.get("embed") === "1");
    root.dataset.theme = parameters.get("theme") ?? (this.embedded ? "" : this.settings.theme);
    const view = parameters.get("view") ?? "";
    const dialect = parameters.get("dialect");
    const itemParameter = EXPLORER.get(view);
    const before = this.place;
    this.place = { ...before, view: "playground", item: "", compare: parameters.get("compare") === "1" };
    if (inTour) {
      this.openLesson(parameters.get("lesson"), parameters.get("example"));
    } else if (itemParameter) {
      // The explorer shows the types of whichever script is open.
      if (!this.script.key) this.openDraft();
      const inExplorer = EXPLORER.has(before.view);
      const item = parameters.get(itemParameter) ?? "";
      this.place = { ...before, view, item, dialect: dialect ?? (inExplorer ? before : this.script).dialect };
      this.show();
    } else if (sql !== undefined) {
      this.load({ source: "link", key: fragment, dialect: dialect ?? WELCOME.dialect, original: sql }, sql, selection);
    } else {
      this.openDraft(dialect);
    }
    if (before.view !== this.place.view || before.item !== this.place.item) scrollTo(0, 0);
  }

  private openDraft(dialect?: string): void {
    // Another tab may have written the draft since this one did.
    if (!this.storageFailed) this.draft = load("draft") ?? this.draft;
    const { sql, dialect: saved } = (!this.embedded && this.draft) || WELCOME;
    const key = this.script.key === "draft" && sql !== this.editor.text ? "draft again" : "draft";
    this.load({ source: "draft", key, dialect: dialect ?? saved, original: sql }, sql);
    this.script.key = "draft";
  }

  private openLesson(slug: string | undefined, asked: string | undefined): void {
    const example = asked ?? "1";
    const lesson = this.tour.lessons?.find((candidate) => candidate.slug === slug);
    this.place = { ...this.place, view: lesson ? "lesson" : "tour", item: lesson?.slug ?? "" };
    if (!lesson) {
      if (slug) notify("This link names a lesson that does not exist. Here are all of them.");
      this.show();
      return;
    }
    const source = example === "exercise" ? "exercise" : "example";
    const { sql, dialect } =
      source === "exercise" ? lesson.exercise : (lesson.examples[Number(example) - 1] ?? lesson.exercise);
    const key = `${lesson.slug}/${example}`;
    this.load({ source, key, dialect, original: sql }, this.tour.edited(key) ?? sql);
    if (asked) this.editor.dom.scrollIntoView({ block: "nearest" });
  }

  private load(script: Script, sql: string, selection?: Range): void {
    const same = script.key === this.script.key;
    this.script = same ? { ...this.script, dialect: script.dialect } : script;
    this.place.dialect = script.dialect;
    this.show();
    // With no selection given, the last statement is shown: scripts put their definitions first.
    if (!same) this.editor.open(sql, selection ?? [sql.length, sql.length]);
  }

  private show(): void {
    if (this.bridge.call((page) => page.knows(this.place.dialect)) === false) {
      notify(`whycast does not know the system “${this.place.dialect.slice(0, 40)}”, so PostgreSQL is used.`);
      this.script.dialect = this.place.dialect = WELCOME.dialect;
    }
    const place: Place = {
      ...this.place,
      source: this.script.source,
      hasDraft: Boolean(this.draft),
      hints: this.settings.hints,
    };
    this.bridge.call((page) => page.show(place));
    this.editor.redraw();
    this.labelPage();
  }

  private labelPage(): void {
    const { view, item } = this.place;
    const section = EXPLORER.has(view) ? "explorer" : view === "playground" ? view : "tour";
    for (const name of ["playground", "tour", "explorer"]) {
      byId(`to-${name}`).ariaCurrent = name === section ? "page" : null;
    }
    // From the explorer, Playground leads back to the link that was open.
    const { source, key } = this.script;
    byId("to-playground").setAttribute("href", source === "link" && key.startsWith("#") ? key : "#");
    const lesson = this.tour.lessons?.find(({ slug }) => view === "lesson" && slug === item);
    const title =
      lesson?.title ??
      { playground: "what type is this SQL, and why?", tour: "a tour of SQL types", explorer: view }[section];
    document.title = `whycast: ${title}`;
  }

  private teach(): void {
    const { lessons, solved } = this.tour;
    if (lessons) this.bridge.call((page) => page.teach(lessons, solved));
  }

  private switchDialect(dialect: string): void {
    if (!EXPLORER.has(this.place.view)) this.script.dialect = dialect;
    this.adjust({ dialect });
    if (this.place.view === "playground" && this.script.source === "draft") this.saveDraft();
  }

  private adjust(change: Partial<Place>): void {
    this.place = { ...this.place, ...change };
    this.show();
    void this.rewriteAddress();
  }

  private configure(change: Partial<typeof this.settings>): void {
    this.settings = { ...this.settings, ...change };
    if (change.theme) document.documentElement.dataset.theme = change.theme;
    if (!this.embedded) save("settings", this.settings);
    this.show();
  }

  private edited(): void {
    if (this.interrupted && !this.editor.withheld) {
      this.interrupted = undefined;
      clearNotice();
    }
    this.traps = 0;
    clearTimeout(this.saveTimer);
    this.saveTimer = window.setTimeout(() => this.flush(true), SAVE_AFTER_MS);
  }

  /** `stillHere` is false when the address has already moved on, and must not be rewritten. */
  private flush(stillHere = false): void {
    if (this.saveTimer === undefined) return;
    clearTimeout(this.saveTimer);
    this.saveTimer = undefined;
    const { source, key, original } = this.script;
    if (source === "draft") this.saveDraft();
    else if (source !== "link") this.tour.keep(key, this.editor.text, original);
    // With no draft to protect, an edited link becomes the draft.
    else if (!this.draft && !this.embedded && !load("draft")) this.adoptAsDraft();
    if (stillHere) void this.rewriteAddress();
  }

  private saveDraft(): void {
    if (this.embedded) return;
    this.draft = { dialect: this.script.dialect, sql: this.editor.text };
    const stored = save("draft", this.draft);
    if (!stored && !this.storageFailed) {
      notify(
        "This browser cannot store your draft, so it will not survive a reload. Share makes a link that keeps it.",
      );
    }
    this.storageFailed = !stored;
  }

  private adoptAsDraft(): void {
    this.script = { ...this.script, source: "draft", key: "draft" };
    this.saveDraft();
    this.show();
  }

  /** Keeps the address true, so that a reload returns here. Edits to a link's text are kept this way. */
  private async rewriteAddress(): Promise<void> {
    const { view, item, dialect, compare } = this.place;
    if (this.embedded) return;
    const itemParameter = EXPLORER.get(view);
    if (itemParameter) {
      history.replaceState(null, "", `#view=${view}&dialect=${dialect}&${itemParameter}=${encodeURIComponent(item)}`);
    } else if (view === "playground" && this.script.source === "draft") {
      history.replaceState(null, "", compare ? "#compare=1" : location.pathname + location.search);
    } else if (view === "playground" && !this.script.tooLong) {
      const visit = this.visits;
      const fragment = await writeAddress(this.shared);
      if (visit !== this.visits) return;
      if (fragment.length > LONGEST_ADDRESS) {
        this.script.tooLong = true;
        return notify("This text is too long to be kept in a link, so it will not survive a reload.");
      }
      history.replaceState(null, "", fragment);
      this.script.key = fragment;
      this.labelPage();
    }
  }
}
