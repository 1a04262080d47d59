// The lessons, fetched when the tour is first opened, and the reader's progress through them.

import type { Lesson } from "../lessons/lesson.ts";
import { load, save } from "./storage.ts";

export class Tour {
  lessons: Lesson[] | undefined;
  private progress = load("tour") ?? { solved: [], edits: {} };

  get solved(): string[] {
    return this.progress.solved;
  }

  async fetch(): Promise<Lesson[]> {
    this.lessons ??= (await (await fetch("lessons.json")).json()) as Lesson[];
    return this.lessons;
  }

  solve(slug: string): void {
    // Another tab may have solved other lessons meanwhile.
    this.progress.solved = [...new Set([...this.solved, ...(load("tour")?.solved ?? []), slug])];
    save("tour", this.progress);
  }

  /** The reader's version of an example or exercise, if they changed it. */
  edited(key: string): string | undefined {
    return this.progress.edits[key];
  }

  keep(key: string, sql: string, original: string): void {
    if (sql === original) delete this.progress.edits[key];
    else this.progress.edits[key] = sql;
    save("tour", this.progress);
  }
}
