/** How the time of a schema change grows with the schema, on the command line. */
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../web/embed/report.ts";
import { scratchDirectory } from "../../web/tests/harness.ts";
import { WHYCAST } from "./native.ts";
import { figure, heading, row, verdict } from "./table.ts";
import { script, tables } from "./workload.ts";

const [FEW_TABLES, MANY_TABLES] = [600, 6000];
const RUNS = 7;

/** One of these is made for each table. DROP TYPE takes a column with it. */
const CHANGES: Record<string, (table: number) => string> = {
  "ALTER COLUMN TYPE": (table) => `ALTER TABLE t${table} ALTER COLUMN n TYPE int8`,
  "DROP TABLE": (table) => `DROP TABLE t${table}`,
  "DROP TYPE": (table) => `DROP TYPE state${table} CASCADE`,
};

export function printSchemaChanges(): void {
  const among = (count: number) => `Among ${figure(count, " tables")}`;
  heading("Schema change, per statement", among(FEW_TABLES), among(MANY_TABLES), "Target");
  for (const [name, change] of Object.entries(CHANGES)) {
    const [few, many] = [timeChange(change, FEW_TABLES), timeChange(change, MANY_TABLES)];
    row(name, figure(few, " µs"), figure(many, " µs"), verdict("linear, within a half", many <= 1.5 * few));
  }
}

function schema(count: number): string[] {
  return tables(count).flatMap((table, index) => [
    `CREATE TYPE state${index} AS ENUM ('new', 'paid')`,
    table.replace(/\)$/, `, state state${index})`),
  ]);
}

/**
 * Microseconds a change: the best time with the changes, less the best without. A smaller script is given several
 * times over, so that both sizes are measured on as many statements.
 */
function timeChange(change: (table: number) => string, count: number): number {
  const directory = scratchDirectory();
  const commandFor = (name: string, statements: string[]) => {
    const path = join(directory, name);
    writeFileSync(path, script(statements));
    return ["--format", "json", ...Array<string>(MANY_TABLES / count).fill(path)];
  };
  const unchanged = commandFor("unchanged.sql", schema(count));
  const changed = commandFor("changed.sql", [...schema(count), ...Array.from({ length: count }, (_, n) => change(n))]);
  assertAllApplied(changed);
  const turns = Array.from({ length: RUNS }, () => [milliseconds(changed), milliseconds(unchanged)] as const);
  const difference = Math.min(...turns.map(([time]) => time)) - Math.min(...turns.map(([, time]) => time));
  return (1000 * difference) / MANY_TABLES;
}

function assertAllApplied(command: string[]): void {
  const [first = ""] = execFileSync(WHYCAST, command, { encoding: "utf8", maxBuffer: 2 ** 28 }).split("\n");
  const { statements }: Report = JSON.parse(first);
  const other = statements.find(({ status }) => status !== "ok");
  if (other) throw new Error(`a schema change was not applied: ${JSON.stringify(other)}`);
}

function milliseconds(command: string[]): number {
  const started = performance.now();
  spawnSync(WHYCAST, command, { stdio: "ignore" });
  return performance.now() - started;
}
