// Writes what each extension adds to the catalog to core/src/systems/postgres/data/extensions, a file for each.
// With --check, fails if the files differ instead. core/build/README.md describes the format.
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import * as queries from "./catalog-queries.ts";
import { type Connection, isInstalled, NEWEST, OLDER, rowsOf, startPostgis, startServer } from "./servers.ts";

const folder = new URL("../core/src/systems/postgres/data/extensions/", import.meta.url);
const RELEASES = [...OLDER, NEWEST];

/** These need Perl, Python or Tcl, stop PGlite, or spread over several schemas. whycast treats them as unknown. */
const LEFT_OUT = /plperl|plpython|pltcl|postgis_raster|postgis_tiger_geocoder/;
/** These are released apart from the server, so one dump serves every version of it. */
const AUTHORS = new Map([
  ["vector", "pgvector"],
  ["postgis", "the PostGIS project"],
  ["postgis_topology", "the PostGIS project"],
]);
/** The contrib modules that PGlite is built without. The version before stands in. */
const NOT_IN_NEWEST = /^(dblink|intagg|pg_logicalinspect|pg_prewarm|pgrowlocks|pgstattuple|postgres_fdw|sslinfo|xml2)$/;

// What a type's modifier and a sampling method's argument may be is in C code, so these try.
const PROBES = `
  CREATE FUNCTION pg_temp.takes(id regtype, modifier text) RETURNS boolean LANGUAGE plpgsql AS $$
  BEGIN EXECUTE format('SELECT NULL::%s(%s)', id, modifier); RETURN true;
  EXCEPTION WHEN others THEN RETURN false; END $$;

  CREATE FUNCTION pg_temp.modifier(id regtype) RETURNS text LANGUAGE plpgsql AS $$
  DECLARE most bigint := 0;
  BEGIN
    IF NOT pg_temp.takes(id, '1') OR pg_temp.takes(id, '0') OR pg_temp.takes(id, '1, 1') THEN RETURN 'modifier=other'; END IF;
    FOR bit IN REVERSE 30..0 LOOP
      IF pg_temp.takes(id, (most + (1 << bit))::text) THEN most := most + (1 << bit); END IF;
    END LOOP;
    RETURN 'dimensions=' || most;
  END $$;

  CREATE FUNCTION pg_temp.refusal(method name, rest text) RETURNS text LANGUAGE plpgsql AS $$
  BEGIN EXECUTE format('SELECT FROM pg_class TABLESAMPLE %I %s', method, rest); RETURN NULL;
  EXCEPTION WHEN others THEN RETURN SQLERRM; END $$`;

function recordQueries(name: string): [record: string, query: string][] {
  const members = (table: string) => `
    SELECT objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
    WHERE deptype = 'e' AND classid = '${table}'::regclass AND extname = '${name}'`;
  const rowTypes = `SELECT reltype FROM pg_class WHERE reltype <> 0 AND oid IN (${members("pg_class")})`;
  const scope: queries.Scope = {
    has: (table, id) => `${id} = ANY (ARRAY(${members(table)} ${table === "pg_type" ? `UNION ${rowTypes}` : ""}))`,
    ofType: [
      `CASE WHEN typname IN ('geometry', 'geography') THEN 'modifier=' || typname
            WHEN typmodin <> 0 THEN pg_temp.modifier(t.oid) END`,
      "pg_temp.flag(typsubscript <> 0 AND typelem = 0, 'handler=' || typsubscript)",
      "pg_temp.flag(EXISTS (SELECT FROM pg_constraint WHERE contypid = t.oid), 'checked')",
    ],
  };
  const extension = `
    SELECT extversion, concat_ws(' ', 'requires=' || array_to_string(requires, ','), 'schema=' || schema,
      pg_temp.flag(relocatable, 'relocatable'), pg_temp.flag(e.oid < 16384, 'installed'))
    FROM pg_extension e JOIN pg_available_extension_versions ON (name, version) = (extname, extversion) WHERE name = '${name}'`;
  const column = `
    SELECT * FROM (
      SELECT relname, attname, concat_ws(' ', pg_temp.flag(atttypid = 'varchar'::regtype AND atttypmod > 0, 'length=' || atttypmod - 4),
        pg_temp.flag(attnotnull, 'not-null'), pg_temp.flag(atthasdef, 'default'),
        (SELECT 'key=' || array_position(conkey, attnum) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'p')) AS attributes
      FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 WHERE ${scope.has("pg_type", "reltype")}
      ORDER BY relname, attnum) AS particulars
    WHERE attributes <> ''`;
  const sampler = `
    SELECT proname, pg_temp.type_name(substring(pg_temp.refusal(proname, '(true)') FROM 'must be type (.*), not')::regtype),
      pg_temp.flag(pg_temp.refusal(proname, '(1) REPEATABLE (1)') IS NULL, 'repeatable')
    FROM pg_proc WHERE ${scope.has("pg_proc", "oid")} AND prorettype = 'tsm_handler'::regtype`;
  return [
    ["extension", extension],
    [
      "type",
      `SELECT name, '', category, attributes FROM (${queries.types(scope)}) AS t (name, spelling, category, attributes)`,
    ],
    ["columns", queries.columns(scope)],
    ["column", column],
    ["cast", queries.casts(scope)],
    ["routine", queries.operators(scope)],
    ["routine", queries.functions(scope)],
    ["method", queries.methods(scope)],
    ["class", queries.classes(scope)],
    ["sampler", sampler],
  ];
}

/** For each extension, its rows in order, each with the releases that have it. */
const extensions = new Map<string, Map<string, Set<number>>>();

async function dump(server: Connection, releasesOf: (name: string) => number[]): Promise<void> {
  await rowsOf(server, `${queries.HELPERS}; ${PROBES}`);
  for (const [name = ""] of await rowsOf(server, "SELECT name FROM pg_available_extensions ORDER BY 1")) {
    const releases = releasesOf(name);
    if (LEFT_OUT.test(name) || releases.length === 0) continue;
    const rows = extensions.get(name) ?? new Map<string, Set<number>>();
    extensions.set(name, rows);
    await rowsOf(server, `CREATE EXTENSION IF NOT EXISTS "${name}" CASCADE`);
    for (const [record, query] of recordQueries(name)) {
      for (const row of await rowsOf(server, query)) {
        const line = [record, ...row].join("\t").trimEnd();
        rows.set(line, new Set([...(rows.get(line) ?? []), ...releases]));
      }
    }
  }
  await server.stop();
}

function render(name: string, rows: Map<string, Set<number>>): string {
  const authors = AUTHORS.get(name) ?? "PostgreSQL Global Development Group";
  const lines = [...rows].map(([line, releases]) => {
    return `${releases.size === RELEASES.length ? "all" : [...releases].sort().join(" ")}\t${line}`;
  });
  return [`# Facts of the extension ${name} (${authors}), written by tools/dump-extensions.ts.`, ...lines, ""].join(
    "\n",
  );
}

const isChecking = process.argv.includes("--check");
if (!OLDER.every(isInstalled)) {
  console.error(`The extensions were NOT ${isChecking ? "checked" : "written"}: that needs Linux on x64.`);
  process.exit(isChecking ? 0 : 1);
}

await dump(await startServer(NEWEST), (name) => (AUTHORS.has(name) ? RELEASES : [NEWEST]));
await dump(await startPostgis(), (name) => (AUTHORS.has(name) ? RELEASES : []));
for (const release of OLDER.toReversed()) {
  const standsIn = (name: string) => release === NEWEST - 1 && NOT_IN_NEWEST.test(name);
  await dump(await startServer(release), (name) => (standsIn(name) ? [release, NEWEST] : [release]));
}

const files = new Map([...extensions].map(([name, rows]) => [`${name}.tsv`, render(name, rows)]));
if (isChecking) {
  for (const name of new Set([...files.keys(), ...(await readdir(folder))])) {
    if ((await readFile(new URL(name, folder), "utf8").catch(() => undefined)) === files.get(name)) continue;
    console.error(`extensions/${name} differs from the servers' catalogs: run tools/dump-extensions.ts`);
    process.exitCode = 1;
  }
} else {
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder);
  for (const [name, text] of files) await writeFile(new URL(name, folder), text);
}
console.log(`${files.size} extensions: ${[...extensions.values()].reduce((sum, rows) => sum + rows.size, 0)} rows`);
