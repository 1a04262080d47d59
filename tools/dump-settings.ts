/** Writes the names that SHOW knows in each version of PostgreSQL. With `--check`, fails if the file is out of date. */

import { readFileSync, writeFileSync } from "node:fs";
import { protocol } from "@electric-sql/pglite";
import { isInstalled, NEWEST, OLDER, rowsOf, startServer } from "./servers.ts";

const FILE = new URL("../core/src/systems/postgres/data/settings.tsv", import.meta.url);
const HEADER = "# Written by tools/dump-settings.ts. Columns: name, first version, last version, name shown.\n";
const VERSIONS = [...OLDER, NEWEST];

/** SHOW knows these although `pg_settings` lists them in no version: they are hidden, or are former names. */
const UNLISTED =
  "default_with_oids is_superuser role seed session_authorization sort_mem ssl_renegotiation_limit vacuum_mem".split(
    " ",
  );

async function listed(version: number): Promise<string[]> {
  const server = await startServer(version);
  const rows = await rowsOf(server, "SELECT name FROM pg_settings WHERE name NOT LIKE '%.%'");
  await server.stop();
  return rows.flat();
}

/** The column that SHOW gives for each name that it knows. One that another version lists may live on here, hidden. */
async function shown(version: number, names: string[]): Promise<Map<string, string>> {
  const server = await startServer(version);
  const columns = new Map<string, string>();
  for (const name of names) {
    const messages = await server.send(protocol.serialize.query(`SHOW "${name}"`));
    const [column] = (messages.find((message) => message.name === "rowDescription")?.fields ?? []) as {
      name: string;
    }[];
    if (column) columns.set(name, column.name);
  }
  await server.stop();
  return columns;
}

/** One line for each run of versions in which the name means the same. */
function linesOf(name: string, columns: (string | undefined)[]): string[] {
  return columns.flatMap((column, start) => {
    if (column === undefined || columns[start - 1] === column) return [];
    const end = columns.findIndex((later, position) => position > start && later !== column);
    const cells = [
      name,
      start > 0 ? VERSIONS[start] : "",
      end > 0 ? VERSIONS[end - 1] : "",
      column === name ? "" : column,
    ];
    return [`${cells.join("\t").trimEnd()}\n`];
  });
}

if (!VERSIONS.every(isInstalled)) {
  console.log("The settings are left as they are: the older servers need Linux on x64.");
  process.exit(0);
}
const names = new Set(UNLISTED);
for (const version of VERSIONS) for (const name of await listed(version)) names.add(name);
const sorted = [...names].sort();
const columns: Map<string, string>[] = [];
for (const version of VERSIONS) columns.push(await shown(version, sorted));
const lines = sorted.flatMap((name) =>
  linesOf(
    name,
    columns.map((known) => known.get(name)),
  ),
);
const text = HEADER + lines.join("");

if (!process.argv.includes("--check")) writeFileSync(FILE, text);
else if (readFileSync(FILE, "utf8") !== text) {
  console.error("settings.tsv is out of date: run node tools/dump-settings.ts");
  process.exitCode = 1;
}
