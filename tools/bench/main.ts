/** Prints the tables of docs/performance.md: all of them, or those that are named. */
import { cpus } from "node:os";
import { printBesidePostgres } from "./beside-postgres.ts";
import { printParsing } from "./parsing.ts";
import { printSchemaChanges } from "./schema-changes.ts";

const TABLES = new Map<string, () => Promise<void> | void>([
  ["beside-postgres", printBesidePostgres],
  ["parsing", printParsing],
  ["schema-changes", printSchemaChanges],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...TABLES.keys()];
if (!names.every((name) => TABLES.has(name))) {
  console.error(`usage: main.ts [${[...TABLES.keys()].join("|")}]...`);
  process.exit(2);
}
for (const name of names) {
  await TABLES.get(name)?.();
  console.log();
}
console.log(`Measured on ${cpus().length} cores of ${cpus()[0]?.model}.`);
