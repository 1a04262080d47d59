/** Installs a few extensions, calls what they add with arguments that nearly fit, and then moves and drops them. */

import { readdirSync } from "node:fs";
import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { column, samples, TYPES } from "./schema.ts";
import { COLUMNS, queries, statementMaker } from "./typing.ts";

const MODELLED = readdirSync(new URL("../../../core/src/systems/postgres/data/extensions", import.meta.url));
/** Each round has some of these, which have the most overloads, and some of the rest. */
const RICH = "citext hstore ltree intarray pg_trgm cube earthdistance vector isn seg btree_gist pgcrypto postgis";

/** Valid text, separated by `|`. */
const SAMPLES: Record<string, string> = {
  citext: "Abc|1",
  hstore: "a=>1|",
  ltree: "a.b|a",
  lquery: "a.*|a",
  vector: "[1,2,3]",
  halfvec: "[1,2,3]",
  sparsevec: "{1:1}/3",
  geometry: "POINT(1 2)",
  geography: "POINT(1 2)",
};
const MODIFIERS: Record<string, string> = {
  vector: "(3)",
  halfvec: "(3)",
  sparsevec: "(3)",
  geometry: "(Point,4326) (polygonZ) (Geometry,3857)",
  geography: "(point) (LineStringM,4269)",
};
const EVERYDAY = "bool int2 int4 int8 numeric float4 float8 text varchar char(5) bytea jsonb int4[] text[] point pair";

const ADDED_TYPES = `SELECT typname FROM pg_type t JOIN pg_depend ON objid = t.oid AND deptype = 'e'
  WHERE typtype IN ('b', 'd') AND typelem = 0 AND typname !~ '^(gbt|intbig|ghstore|gtrgm|gidx|box2df)|_gist' ORDER BY 1`;
const ADDED_ROUTINES = `
  WITH members AS (SELECT objid FROM pg_depend WHERE deptype = 'e' AND objid >= 16384)
  SELECT 'operator', oprname, concat_ws(' ', nullif(oprleft, 0), oprright) FROM pg_operator WHERE oid IN (TABLE members)
  UNION ALL
  SELECT 'function', quote_ident(proname), proargtypes::text FROM pg_proc p
  WHERE oid IN (TABLE members) AND pronargs > 0 AND NOT proargtypes::regtype[] && '{internal, cstring}'
    AND prorettype <> 'internal'::regtype AND NOT EXISTS (SELECT FROM pg_operator WHERE oprcode = p.oid)
  ORDER BY 1, 2, 3`;

export async function extensionCases(random: Random, count: number, server: Server): Promise<Case[]> {
  const listed = await server.rows(
    "SELECT name FROM pg_available_extensions WHERE installed_version IS NULL ORDER BY 1",
  );
  // The others make schemas of their own, which outlive a round.
  const available = listed
    .flat()
    .filter((name) => MODELLED.includes(`${name}.tsv`) && !/adminpack|topology/.test(name));
  const rich = available.filter((name) => RICH.split(" ").includes(name));
  const chosen = [
    ...random.several(4, 4, () => random.pick(rich)),
    ...random.several(3, 3, () => random.pick(available)),
  ];
  const setUp = chosen.map((name) => `CREATE EXTENSION IF NOT EXISTS "${name}" CASCADE`);

  const statement = await server.undoing(async () => {
    await server.rows(setUp.join(";"));
    const added = (await server.rows(ADDED_TYPES)).flat().flatMap((name) => {
      return [name, `${name}[]`, ...(MODIFIERS[name] ? [name + random.word(MODIFIERS[name])] : [])];
    });
    const additions = added.map((type) => `ALTER TABLE t ADD ${column(type)} ${type}`);
    await server.rows(additions.join(";"));
    setUp.push(...additions);
    const types = (await server.rows(COLUMNS)).map(([id = "", category = ""], position) => {
      return { id, category, name: [...TYPES, ...added][position] as string };
    });
    return statementMaker(random, {
      routines: await server.rows(ADDED_ROUTINES),
      types: types.filter(({ name }) => added.includes(name) || EVERYDAY.split(" ").includes(name)),
      samples: (type) =>
        type.endsWith("[]") ? ["{}"] : (SAMPLES[type.replace(/\(.*/, "")]?.split("|") ?? samples(type)),
    });
  });

  const name = () => `"${random.pick(chosen)}"`;
  const change = () =>
    random.pick([
      `CREATE EXTENSION ${name()}`,
      `CREATE EXTENSION ${name()} SCHEMA elsewhere`,
      `ALTER EXTENSION ${name()} SET SCHEMA elsewhere`,
      `DROP EXTENSION ${name()}`,
      `DROP EXTENSION IF EXISTS ${name()}, ${name()} CASCADE`,
    ]);
  const define = (sql: string): Case => ({ sql, kind: "definition" });
  return [
    ...setUp.map(define),
    ...queries(random, count, statement),
    define("CREATE SCHEMA elsewhere"),
    ...random.several(6, 6, () => [define(change()), { sql: "SELECT * FROM t", kind: "query" } as const]).flat(),
    define("DROP SCHEMA elsewhere CASCADE"),
    { sql: "SELECT * FROM t", kind: "query" },
  ];
}
