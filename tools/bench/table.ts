/** Markdown tables, as docs/performance.md has them. */

export const figure = (value: number, unit: string, digits = value < 20 ? 1 : 0) =>
  `${value.toLocaleString("en", { maximumFractionDigits: digits })}${unit}`;

export const verdict = (target: string, met: boolean) => `${target}: ${met ? "met" : "**not met**"}`;

export const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

export function heading(...cells: string[]): void {
  row(...cells);
  console.log(`|${"---|".repeat(cells.length)}`);
}
