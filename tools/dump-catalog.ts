// Writes PostgreSQL's catalog to core/src/systems/postgres/data, and how each older version's differs to versions/ there.
// With --check, fails if the files differ instead. core/build/README.md describes the format.
import { readFile, writeFile } from "node:fs/promises";
import { abbreviations } from "./abbreviations.ts";
import * as queries from "./catalog-queries.ts";
import { isInstalled, NEWEST, OLDER, rowsOf, startServer } from "./servers.ts";

const folder = new URL("../core/src/systems/postgres/data/", import.meta.url);

const everything: queries.Scope = { has: () => "true", ofType: [] };

const files: Record<string, { heading: string; query: string }> = {
  "abbreviations.tsv": abbreviations,
  "types.tsv": { heading: "name\tspelling\tcategory\tattributes", query: queries.types(everything) },
  "columns.tsv": { heading: "relation\tcolumns", query: queries.columns(everything) },
  "casts.tsv": { heading: "source\ttarget\tcontext\tmethod\tvolatility", query: queries.casts(everything) },
  "operators.tsv": { heading: "kind\tname\tparameters\tresult\tattributes", query: queries.operators(everything) },
  "functions.tsv": {
    heading: "kind\tname\tparameters\tresult\tattributes\toutputs",
    query: queries.functions(everything),
  },
  "methods.tsv": { heading: "access method\twhat it can do", query: queries.methods(everything) },
  "classes.tsv": { heading: "operator class\taccess method\ttype\tattributes", query: queries.classes(everything) },
};

interface Dump {
  major: number;
  version: string;
  /** The lines of each file. */
  rows: Map<string, Set<string>>;
}

const isChecking = process.argv.includes("--check");

async function dump(major: number): Promise<Dump> {
  const server = await startServer(major);
  await rowsOf(server, queries.HELPERS);
  const version = String(await rowsOf(server, "SHOW server_version"));
  const rows: Dump["rows"] = new Map();
  for (const [name, { query }] of Object.entries(files)) {
    rows.set(name, new Set((await rowsOf(server, query)).map((row) => row.join("\t").trimEnd())));
  }
  await server.stop();
  return { major, version, rows };
}

/** The newest version's rows that some older ones lack, and the rows that only older ones have. */
function difference(name: string, newest: Dump, older: Dump[]): string[] {
  const has = ({ rows }: Dump, row: string) => rows.get(name)?.has(row) ?? false;
  const all = new Set([newest, ...older].flatMap(({ rows }) => [...(rows.get(name) ?? [])]));
  return [...all].sort().flatMap((row) => {
    const differing = older.filter((dump) => has(dump, row) !== has(newest, row)).map(({ major }) => major);
    return differing.length === 0 ? [] : `${has(newest, row) ? "lacks" : "has"} ${differing.join(" ")}\t${row}`;
  });
}

async function write(name: string, sources: Dump[], heading: string, rows: string[]): Promise<void> {
  const versions = sources.map(({ version }) => version).join(", ");
  const credit = `# Facts of PostgreSQL ${versions} (PostgreSQL Global Development Group), written by tools/dump-catalog.ts.`;
  const text = [credit, `# ${heading}`, ...rows, ""].join("\n");
  const file = new URL(name, folder);
  if (!isChecking) {
    await writeFile(file, text);
  } else if ((await readFile(file, "utf8")) !== text) {
    console.error(`${name} differs from the server's catalog: run tools/dump-catalog.ts`);
    process.exitCode = 1;
  }
  console.log(`${name}: ${rows.length} rows`);
}

const newest = await dump(NEWEST);
for (const [name, { heading }] of Object.entries(files)) {
  await write(name, [newest], heading, [...(newest.rows.get(name) ?? [])]);
}

if (OLDER.every(isInstalled)) {
  const older: Dump[] = [];
  for (const major of OLDER) older.push(await dump(major));
  for (const [name, { heading }] of Object.entries(files)) {
    await write(`versions/${name}`, older, `difference\t${heading}`, difference(name, newest, older));
  }
} else {
  console.error(
    `versions/ was NOT ${isChecking ? "checked" : "written"}: the servers of PostgreSQL ${OLDER.join(", ")} ` +
      "are not installed. npm has them for Linux on x64 only.",
  );
  if (!isChecking) process.exitCode = 1;
}
