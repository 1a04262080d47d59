/** Random schema changes. Names come from the server's own catalog, so the generated ones are put to the test too. */

import type { Random } from "../random.ts";
import type { Server } from "../server.ts";

/** Each type, with literals that it takes. */
const LITERALS: Record<string, string[]> = {
  integer: ["0", "7", "'3'"],
  bigint: ["0", "'3'"],
  numeric: ["0", "1.5"],
  "double precision": ["0", "1.5"],
  text: ["'new'", "'3'"],
  "character varying(20)": ["'new'", "'3'"],
  boolean: ["true", "'f'"],
  date: ["'2024-05-01'"],
  "timestamp with time zone": ["'2024-05-01'", "now()"],
  "timestamp without time zone": ["'2024-05-01'"],
  uuid: ["'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'", "gen_random_uuid()"],
  json: ["'{}'"],
  jsonb: ["'{}'"],
  "text[]": ["'{}'"],
  int4range: ["'[1,5)'"],
  phase: ["'new'", "'done'"],
  amount: ["1", "'3'"],
};
const TYPES = Object.keys(LITERALS);
const TABLES = ["plot", "crop", "yield_by_season_and_by_the_weather_that_was_recorded_for_it", "log", "log_1", "log_2"];

export const PREAMBLE = [
  "CREATE TYPE phase AS ENUM ('new', 'done')",
  "CREATE DOMAIN amount AS integer",
  "CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'",
  "CREATE FUNCTION tidy(text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN $1; END'",
];

const VALUES = [
  "«column»",
  "lower(«column»)",
  "tidy(«column»::text)",
  "(«column» + 1)",
  "(«column»::text)",
  "(«column»::«type»)",
  "coalesce(«same», «literal»)",
  "coalesce(«column», «column»)",
  "nullif(«same», «literal»)",
  "(«column» ->> 'k')",
  "(«column» || 'x')",
  "greatest(«same», «literal»)",
  "(CASE WHEN «condition» THEN «same» ELSE «literal» END)",
];
const CONDITIONS = [
  "«same» = «literal»",
  "«same» > «literal»",
  "«same» <> «literal»",
  "«same» IN («literal», «literal»)",
  "«same» BETWEEN «literal» AND «literal»",
  "«same» IS DISTINCT FROM «literal»",
  "«column» IS NOT NULL",
  "«column» IS TRUE",
  "«column» = «column»",
  "«value» IS NULL",
  "length(«column»::text) > 0",
  "num_nonnulls(«column», «column») = 1",
  "«column»",
  "NOT («condition»)",
  "«condition» AND «condition»",
  "(«condition» OR «condition»)",
];
const CONSTRAINTS = [
  "CHECK («condition»)",
  "CHECK («condition»)",
  "UNIQUE («column»)",
  "UNIQUE («column», «column»)",
  "UNIQUE («column») INCLUDE («column»)",
  "PRIMARY KEY («column»)",
  "FOREIGN KEY («column») REFERENCES «other»",
  "FOREIGN KEY («column») REFERENCES «other» («column»)",
  "FOREIGN KEY (id) REFERENCES «other» (id)",
  "EXCLUDE («column» WITH =)",
  "EXCLUDE USING gist («column» WITH &&) WHERE («condition»)",
];
const RETYPE = "ALTER «same» TYPE «type» USING NULL";
const ACTIONS = [
  RETYPE,
  RETYPE,
  RETYPE,
  RETYPE,
  "ALTER «column» TYPE «type»",
  "ALTER «same» SET DEFAULT «literal»",
  "ALTER «column» DROP DEFAULT",
  "ALTER «column» SET NOT NULL",
  "ALTER «column» DROP NOT NULL",
  "ADD «fresh» «type»",
  "ADD «fresh» «type» «inline»",
  "ADD «constraint»",
  "ADD «constraint»",
  "ADD CONSTRAINT «fresh» «constraint»",
  "ADD UNIQUE USING INDEX «index»",
  "DROP «column» «cascade»",
  "DROP CONSTRAINT «named» «cascade»",
  "DROP CONSTRAINT «named» «cascade»",
  "RENAME «column» TO «fresh»",
  "RENAME CONSTRAINT «named» TO «fresh»",
];
const CHANGES = [
  ...Array<string>(10).fill("ALTER TABLE «table» «action»"),
  "ALTER TABLE «table» DROP CONSTRAINT «named», ALTER «same» TYPE «type» USING NULL",
  "CREATE INDEX ON «table» («value»)",
  "CREATE INDEX ON «table» («column», «value») WHERE «condition»",
  "CREATE INDEX «fresh» ON «table» USING «method» («column»)",
  "CREATE UNIQUE INDEX ON «table» («value»)",
  "CREATE UNIQUE INDEX ON «table» («column») WHERE «condition»",
  "CREATE INDEX IF NOT EXISTS «index» ON «table» («column»)",
  "DROP INDEX «index» «cascade»",
  "ALTER INDEX «index» RENAME TO «fresh»",
  "CREATE POLICY «fresh» ON «table» USING («condition»)",
  "CREATE POLICY «fresh» ON «table» FOR «command» WITH CHECK (EXISTS (SELECT FROM «other» WHERE «condition»))",
  "ALTER POLICY «policy» ON «table» USING («condition»)",
  "DROP POLICY «policy» ON «table»",
  "CREATE TRIGGER «fresh» «event» ON «table» FOR EACH ROW WHEN («changed») EXECUTE FUNCTION touch()",
  "CREATE TRIGGER «fresh» AFTER UPDATE OF «column» ON «table» EXECUTE FUNCTION touch()",
  "DROP TRIGGER «trigger» ON «table»",
  "CREATE VIEW «fresh» AS SELECT «column» FROM «table» GROUP BY id",
  "CREATE TABLE «fresh» (LIKE «table» INCLUDING ALL)",
  "INSERT INTO «table» SELECT * FROM «table» ON CONFLICT «target» DO NOTHING",
  "INSERT INTO «table» SELECT * FROM «table» ON CONFLICT «target» DO NOTHING",
  "«rare»",
];
const PHRASES: Record<string, string[]> = {
  value: VALUES,
  condition: CONDITIONS,
  constraint: CONSTRAINTS,
  action: ACTIONS,
  inline: ["UNIQUE", "NOT NULL", "REFERENCES «other»", "CHECK («condition»)"],
  target: [
    "(«column»)",
    "(«value»)",
    "(«column») WHERE «condition»",
    "ON CONSTRAINT «named»",
    "«arbiter»",
    "«arbiter»",
  ],
  changed: ["OLD.«same» IS DISTINCT FROM NEW.«same»", "NEW.«same» = «literal»", "OLD.* IS DISTINCT FROM NEW.*"],
  cascade: ["", "", "CASCADE"],
  method: ["btree", "hash", "gin", "gist", "brin"],
  command: ["ALL", "INSERT", "UPDATE", "SELECT"],
  event: ["BEFORE UPDATE", "AFTER UPDATE", "AFTER INSERT OR UPDATE"],
  type: TYPES,
  rare: [
    "DROP TABLE «table» «cascade»",
    "DROP FUNCTION tidy «cascade»",
    "DROP FUNCTION touch «cascade»",
    "DROP TYPE phase «cascade»",
    "ALTER TABLE «table» RENAME TO «fresh»",
    "ALTER TABLE log DETACH PARTITION log_1",
    "CREATE TABLE log_2 PARTITION OF log FOR VALUES IN (2)",
  ],
};

/** The names that the table's objects of a kind have on the server. */
const LISTS: Record<string, string> = {
  named: "SELECT conname FROM pg_constraint WHERE conrelid = $1 AND conparentid = 0",
  index: "SELECT indexrelid::regclass::text FROM pg_index WHERE indrelid = $1",
  policy: "SELECT polname FROM pg_policy WHERE polrelid = $1",
  trigger: "SELECT tgname FROM pg_trigger WHERE tgrelid = $1 AND NOT tgisinternal",
  arbiter: String.raw`SELECT substring(regexp_replace(pg_get_indexdef(indexrelid), ' INCLUDE \(\w+\)', '') FROM 'USING \w+ (.*)') FROM pg_index WHERE indrelid = $1`,
};

export function tables(random: Random): string[] {
  const columns = () => [..."abcd"].map((name) => `${name} ${random.pick(TYPES)} ${random.pick(["", "", "NOT NULL"])}`);
  const plain = (name: string) => `CREATE TABLE ${name} (id ${random.word("int uuid text")} PRIMARY KEY, ${columns()})`;
  return [
    ...TABLES.slice(0, 3).map(plain),
    `CREATE TABLE log (id int, ${columns()}) PARTITION BY LIST (id)`,
    "CREATE TABLE log_1 PARTITION OF log FOR VALUES IN (1)",
    "CREATE TABLE catch_crop (e text) INHERITS (crop)",
  ];
}

/** One change to a table as it stands on the server. `turn` makes its new names unique. */
export async function change(random: Random, server: Server, turn: number): Promise<string> {
  const existing = (await server.rows("SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1")).flat();
  const table = random.pick(existing.length > 0 ? existing : TABLES);
  const about = (query: string) => server.rows(`${query.replace("$1", `to_regclass('${table}')`)} ORDER BY 1`);
  const columns = await about(
    "SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = $1 AND attnum > 0 AND NOT attisdropped",
  );
  const names = new Map<string, string[]>();
  for (const [kind, query] of Object.entries(LISTS)) names.set(kind, (await about(query)).flat());
  const anyColumn = () => (columns.length > 0 ? random.pick(columns) : []);
  const [same = "id", type = "integer"] = anyColumn();
  const fill = (hole: string): string => {
    const [phrases, listed] = [PHRASES[hole], names.get(hole)];
    if (phrases !== undefined) return random.template(phrases, fill);
    if (listed !== undefined && listed.length > 0 && random.chance(0.95)) return random.pick(listed);
    if (hole === "literal") return random.pick(LITERALS[random.chance(0.95) ? type : random.pick(TYPES)] ?? ["NULL"]);
    if (hole === "column") return anyColumn()[0] ?? "id";
    if (hole === "other") return random.pick(TABLES.slice(0, 3));
    return { table, same, fresh: `n${turn}`, arbiter: "(id)" }[hole] ?? "absent";
  };
  return random.template(CHANGES, fill);
}
