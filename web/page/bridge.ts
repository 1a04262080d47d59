// The boundary with the Leptos views in web/src/bridge.rs. Offsets are UTF-16 units.

import { isNeeded, loadOnce } from "../embed/data.ts";
import { type Engine, loadEngine, restartEngine } from "../embed/engine.ts";
import type { Lesson } from "../lessons/lesson.ts";
import type { Hit } from "./search.ts";

/** Where the editor's text came from, which decides where edits to it are kept. */
export type Source = "draft" | "link" | "example" | "exercise";

export interface Place {
  view: string;
  /** The lesson, type, category or search text that the view shows. */
  item: string;
  dialect: string;
  source: Source;
  hasDraft: boolean;
  compare: boolean;
  hints: boolean;
}

export type Mark = [kind: string, from: number, to: number, text: string];
export type Edit = [from: number, to: number, text: string];
export type Suggestion = [label: string, kind: string, detail: string];

export interface Page {
  show(place: Place): void;
  edit(text: string): void;
  reset(): void;
  select(from: number, to: number): void;
  /** Highlights the expression at an offset and describes it; no offset clears the highlight. */
  point(offset?: number): Mark | undefined;
  marks(from: number, to: number): Mark[];
  complete(prefix: string): Suggestion[];
  summary(): string;
  teach(lessons: Lesson[], solved: string[]): void;
  knows(dialect: string): boolean;
  decode(file: Uint8Array): string;
}

export interface Host {
  select(from: number, to: number): void;
  apply(edits: Edit[]): void;
  search(query: string): Hit[];
  run(command: string, argument: string): void;
}

interface Exports extends Engine {
  mount(root: HTMLElement, host: Host): Page;
}

export interface Listener {
  /** A page is mounted and needs to be told everything. */
  mounted(): void;
  /** Returns whether to start a fresh engine. */
  trapped(): boolean;
  /** whycast.data has come, and the page needs to be given the text again; or it has not. */
  supplied(failure?: Error): void;
}

/** Holds the running page, and replaces it with a fresh one when the engine traps. */
export class Bridge {
  private page: Page | undefined;
  private engine: Engine | undefined;
  private isWatchingNeed = false;

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
    private readonly listener: Listener,
  ) {
    // Views render in microtasks, so a trap in one surfaces here and not in `call`.
    addEventListener("error", (event) => this.recover(event.error));
    addEventListener("unhandledrejection", (event) => this.recover(event.reason));
  }

  async start(load: () => Promise<unknown> = loadEngine): Promise<void> {
    const engine = (await load()) as Exports;
    this.root.replaceChildren();
    this.engine = engine;
    this.page = engine.mount(this.root, this.host);
    this.listener.mounted();
  }

  /** Gives nothing while the engine is loading or restarting. */
  call<Result>(use: (page: Page) => Result): Result | undefined {
    if (this.page) void this.meetNeed();
    try {
      return this.page && use(this.page);
    } catch (error) {
      if (!isTrap(error)) throw error;
      this.recover(error);
      return undefined;
    }
  }

  /** Fetches whycast.data if the call, or a view that it leads to, declines something for want of it. */
  private async meetNeed(): Promise<void> {
    if (this.isWatchingNeed) return;
    this.isWatchingNeed = true;
    await new Promise((rendered) => setTimeout(rendered));
    try {
      if (!this.page || !this.engine || !isNeeded(this.engine)) return;
      await loadOnce((data) => this.engine?.supply(data) ?? false);
      this.call((page) => page.reset());
      this.listener.supplied();
    } catch (failure) {
      this.listener.supplied(failure as Error);
    } finally {
      this.isWatchingNeed = false;
    }
  }

  private recover(error: unknown): void {
    if (!this.page || !isTrap(error)) return;
    this.page = undefined;
    if (this.listener.trapped()) void this.start(restartEngine);
  }
}

/** An exhausted stack is a RangeError in Chromium and Safari, and an InternalError in Firefox. */
function isTrap(error: unknown): boolean {
  return error instanceof Error && ["RuntimeError", "RangeError", "InternalError"].includes(error.name);
}
