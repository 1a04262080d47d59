// Writes PostgreSQL's catalog to core/src/systems/postgres/data, and how each older version's differs to versions/ there.
// With --check, fails if the files differ instead. core/build/README.md describes the format.
import { readFile, writeFile } from "node:fs/promises";
import { isInstalled, NEWEST, OLDER, rowsOf, startServer } from "./servers.ts";

const folder = new URL("../core/src/systems/postgres/data/", import.meta.url);

// The grammar's own names for types. The server says which type each stands for.
const spellings =
  "int, dec, decimal, float, char, nchar, national character, char varying, nchar varying, national character varying";

const helpers = `
  CREATE FUNCTION pg_temp.qualified(space oid, name name) RETURNS text LANGUAGE sql
  RETURN CASE WHEN space = 'pg_catalog'::regnamespace THEN name::text ELSE space::regnamespace || '.' || name END;

  CREATE FUNCTION pg_temp.type_name(id oid) RETURNS text LANGUAGE sql RETURN coalesce(
    (SELECT pg_temp.qualified(typnamespace, typname) || '[]' FROM pg_type WHERE typarray = id AND id <> 0),
    (SELECT pg_temp.qualified(typnamespace, typname) FROM pg_type WHERE oid = id));

  CREATE FUNCTION pg_temp.flag(holds boolean, word text) RETURNS text LANGUAGE sql RETURN CASE WHEN holds THEN word END;

  CREATE FUNCTION pg_temp.has_default_class(id oid, method name) RETURNS boolean LANGUAGE sql RETURN EXISTS (
    SELECT FROM pg_opclass c JOIN pg_am m ON m.oid = opcmethod WHERE opcdefault AND opcintype = id AND amname = method);

  CREATE FUNCTION pg_temp.in_btree_family(id oid) RETURNS boolean LANGUAGE sql RETURN EXISTS (
    SELECT FROM pg_amop o JOIN pg_am m ON m.oid = amopmethod WHERE amopopr = id AND amname = 'btree');

  CREATE FUNCTION pg_temp.parameters(p pg_proc, outputs boolean) RETURNS text LANGUAGE sql RETURN (
    SELECT string_agg(concat(pg_temp.flag(mode = 'v', 'variadic '), nullif(name, '') || ': ', pg_temp.type_name(type),
                             pg_temp.flag(NOT outputs AND rank > p.pronargs - p.pronargdefaults, '?')), ', ' ORDER BY rank)
    FROM (SELECT type, mode, name, row_number() OVER (ORDER BY position) AS rank
          FROM unnest(coalesce(p.proallargtypes, p.proargtypes::oid[]), p.proargmodes, p.proargnames)
               WITH ORDINALITY AS a(type, mode, name, position)
          WHERE mode = 'b' OR coalesce(mode IN ('o', 't'), false) = outputs) AS chosen);`;

const files: Record<string, { heading: string; query: string }> = {
  "types.tsv": {
    heading: "name\tspelling\tcategory\tattributes",
    query: `
      SELECT pg_temp.qualified(typnamespace, typname), format_type(t.oid, NULL), typcategory::text, concat_ws(' ',
        pg_temp.flag(typispreferred, 'preferred'), pg_temp.flag(typtype = 'p', 'pseudo'), pg_temp.flag(typarray <> 0, 'array'),
        pg_temp.flag(pg_temp.has_default_class(t.oid, 'btree'), 'btree'), pg_temp.flag(pg_temp.has_default_class(t.oid, 'hash'), 'hash'),
        pg_temp.flag(typcollation <> 0, 'collatable'),
        pg_temp.flag(typsubscript = 'array_subscript_handler'::regproc, 'element=' || pg_temp.type_name(typelem)),
        pg_temp.flag(typsubscript = 'raw_array_subscript_handler'::regproc, 'subscript=' || pg_temp.type_name(typelem)),
        (SELECT 'range=' || pg_temp.type_name(rngsubtype) FROM pg_range WHERE rngtypid = t.oid),
        (SELECT 'multirange=' || pg_temp.type_name(rngtypid) FROM pg_range WHERE rngmultitypid = t.oid),
        (SELECT 'aliases=' || string_agg(replace(alias, ' ', '_'), ',') FROM string_to_table('${spellings}', ', ') alias
         WHERE alias::regtype = t.oid),
        'domain=' || pg_temp.type_name(typbasetype),
        (SELECT CASE relkind WHEN 'v' THEN 'view' ELSE 'table' END FROM pg_class WHERE oid = typrelid))
      FROM pg_type t WHERE NOT EXISTS (SELECT FROM pg_type e WHERE e.typarray = t.oid) ORDER BY typtype = 'c', 1`,
  },
  "columns.tsv": {
    heading: "relation\tcolumns",
    query: `
      SELECT pg_temp.qualified(relnamespace, relname), string_agg(attname || ': ' || pg_temp.type_name(atttypid), ', ' ORDER BY attnum)
      FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 WHERE reltype <> 0 GROUP BY 1 ORDER BY 1`,
  },
  "casts.tsv": {
    heading: "source\ttarget\tcontext\tmethod",
    query: `
      SELECT pg_temp.type_name(castsource), pg_temp.type_name(casttarget),
        CASE castcontext WHEN 'i' THEN 'implicit' WHEN 'a' THEN 'assignment' ELSE 'explicit' END,
        CASE castmethod WHEN 'f' THEN 'function' WHEN 'b' THEN 'binary' ELSE 'text' END
      FROM pg_cast ORDER BY 1, 2`,
  },
  "operators.tsv": {
    heading: "kind\tname\tparameters\tresult\tattributes",
    query: `
      SELECT CASE oprkind WHEN 'l' THEN 'prefix' ELSE 'operator' END, oprname::text,
        concat_ws(', ', pg_temp.type_name(oprleft), pg_temp.type_name(oprright)), pg_temp.type_name(oprresult),
        concat_ws(' ', pg_temp.flag(NOT proisstrict, 'lax'),
          pg_temp.flag(pg_temp.in_btree_family(o.oid) OR pg_temp.in_btree_family(oprnegate), 'btree'))
      FROM pg_operator o JOIN pg_proc p ON p.oid = oprcode ORDER BY 2, 3`,
  },
  // No SQL expression has the type `internal`, so a function that takes it cannot be called.
  "functions.tsv": {
    heading: "kind\tname\tparameters\tresult\tattributes\toutputs",
    query: `
      SELECT CASE WHEN aggkind = 'o' THEN 'ordered-set' WHEN aggkind = 'h' THEN 'hypothetical'
                  WHEN prokind = 'a' THEN 'aggregate' WHEN prokind = 'w' THEN 'window' ELSE 'function' END,
        pg_temp.qualified(pronamespace, proname), coalesce(pg_temp.parameters(p, false), ''), pg_temp.type_name(prorettype),
        concat_ws(' ', pg_temp.flag(proretset, 'set'), pg_temp.flag(NOT proisstrict, 'lax'), 'direct=' || nullif(aggnumdirectargs, 0)),
        coalesce(pg_temp.parameters(p, true), '')
      FROM pg_proc p LEFT JOIN pg_aggregate ON aggfnoid = p.oid
      WHERE pronamespace <> pg_my_temp_schema() AND 'internal'::regtype <> ALL (proargtypes) ORDER BY 2, 3`,
  },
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
  await rowsOf(server, helpers);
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
