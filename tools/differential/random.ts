/** A seeded source of choices (mulberry32), so that a run can be repeated. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1). */
  fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** From `least` to `most`, both included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    const choice = choices[this.integer(0, choices.length - 1)];
    if (choice === undefined) throw new Error("nothing to pick from");
    return choice;
  }

  /** One of the choices in a text that separates them by spaces. */
  word(choices: string): string {
    return this.pick(choices.trim().split(/\s+/));
  }

  several<T>(least: number, most: number, make: (position: number) => T): T[] {
    return Array.from({ length: this.integer(least, most) }, (_, position) => make(position));
  }

  digits(least: number, most: number): string {
    return this.several(least, most, () => this.integer(0, 9)).join("");
  }

  /** Picks a template and replaces each `«name»` in it with what `fill` makes of the name. */
  template(templates: readonly string[], fill: (name: string) => string): string {
    return this.pick(templates).replace(/«(.*?)»/g, (_, name: string) => fill(name));
  }
}
