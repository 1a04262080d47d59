/** Scripts of guarded blocks, dynamic SQL and transactions. They use few names, so that guards and handlers are often met. */

import type { Random } from "../random.ts";

export interface Step {
  sql: string;
  isQuery: boolean;
}

export interface Script {
  steps: Step[];
  /** It has conditions or commands that no catalog tells, so whycast cannot follow all of it. */
  hasUnknowns: boolean;
}

/** `source` has rows, which whycast does not know. */
const SETUP = [
  "CREATE TABLE t1 (a int PRIMARY KEY, b text)",
  "CREATE TABLE t2 (a int, c varchar(9) NOT NULL)",
  "CREATE TYPE e1 AS ENUM ('x')",
  "CREATE TABLE source AS SELECT 't1'::text AS name, 'd'::text AS field",
  "CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'",
  `CREATE FUNCTION has(t text, c text) RETURNS bool LANGUAGE sql
     AS 'SELECT count(*) > 0 FROM information_schema.columns WHERE table_name = t AND column_name = c'`,
  `CREATE FUNCTION grow(t regclass, c text, kind text DEFAULT 'date') RETURNS void LANGUAGE plpgsql
     AS $f$ BEGIN IF has(t::text, c) THEN RETURN; END IF; EXECUTE format('ALTER TABLE %s ADD %I %s', t, c, kind); END $f$`,
];

const WORDS: Record<string, string> = {
  table: "t1 t1 t2 t2 t3",
  column: "a b c d",
  type: "int8 text date varchar(9) e1 int[]",
  enum: "e1 e2",
  label: "x y",
  name: "n1 n2",
  not: "NOT NOT _",
  class: "t1 t2 t3 v1 n1 e1 s1 t1_pkey",
  kind: "r v i S",
  spelling: "integer text ARRAY USER-DEFINED",
  error:
    "duplicate_object duplicate_table duplicate_column undefined_table undefined_column undefined_object OTHERS OTHERS",
};

const DEFINITIONS = [
  "CREATE TABLE «table» (a int, «column»2 «type»)",
  "CREATE TABLE IF NOT EXISTS «table» (a int UNIQUE, b «type»)",
  "DROP TABLE IF EXISTS t3 CASCADE",
  "ALTER TABLE «table» ADD «column» «type»",
  "ALTER TABLE «table» ADD IF NOT EXISTS «column» «type»",
  "ALTER TABLE «table» DROP «column»",
  "ALTER TABLE «table» DROP IF EXISTS «column» CASCADE",
  "ALTER TABLE «table» RENAME «column» TO «column»",
  "ALTER TABLE «table» ALTER «column» TYPE text",
  "ALTER TABLE «table» ALTER «column» SET NOT NULL",
  "ALTER TABLE «table» ADD CONSTRAINT «name» UNIQUE (a)",
  "ALTER TABLE «table» ADD CONSTRAINT «name» CHECK (a IS NOT NULL)",
  "ALTER TABLE «table» DROP CONSTRAINT «name»",
  "CREATE INDEX «name» ON «table» («column»)",
  "DROP INDEX «name»",
  "CREATE POLICY «name» ON «table» USING (true)",
  "CREATE TRIGGER «name» BEFORE UPDATE ON «table» FOR EACH ROW EXECUTE FUNCTION pass()",
  "CREATE TYPE «enum» AS ENUM ('x')",
  "ALTER TYPE «enum» ADD VALUE 'y'",
  "DROP TYPE «enum» CASCADE",
  "CREATE VIEW v1 AS SELECT «column» FROM «table»",
  "DROP VIEW v1",
  "CREATE SEQUENCE s1",
  "CREATE FUNCTION f1() RETURNS «type» LANGUAGE sql RETURN NULL",
  "DROP FUNCTION f1",
];

const GUARDS = [
  "«not» EXISTS (SELECT 1 FROM pg_type WHERE typname = '«class»')",
  "«not» EXISTS (SELECT FROM pg_class WHERE relname = '«class»' AND relkind = '«kind»')",
  "«not» EXISTS (SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = 'public' AND relname = '«class»')",
  "«not» EXISTS (SELECT FROM pg_class c LEFT JOIN pg_index i ON i.indrelid = c.oid WHERE relname = '«table»' AND indexrelid IS NULL)",
  "«not» EXISTS (SELECT * FROM pg_tables WHERE schemaname = current_schema() AND tablename IN ('«table»', '«class»'))",
  "«not» EXISTS (SELECT FROM information_schema.tables WHERE table_name = '«class»' AND table_type = 'BASE TABLE')",
  "«not» EXISTS (SELECT FROM information_schema.columns WHERE table_name = '«table»' AND column_name = '«column»')",
  "«not» EXISTS (SELECT FROM information_schema.columns WHERE table_name = '«table»' AND data_type = '«spelling»' AND is_nullable = 'NO')",
  "«not» EXISTS (SELECT FROM pg_attribute a, pg_class c WHERE attrelid = c.oid AND relname = '«table»' AND attname = '«column»')",
  "«not» EXISTS (SELECT FROM pg_attribute WHERE attrelid = '«table»'::regclass AND atttypid = 'text'::regtype AND attnum > 0)",
  "«not» EXISTS (SELECT FROM pg_constraint WHERE conname = '«name»')",
  "«not» EXISTS (SELECT FROM pg_constraint WHERE conrelid = to_regclass('«table»') AND contype = 'u')",
  "«not» EXISTS (SELECT FROM information_schema.table_constraints WHERE table_name = '«table»' AND constraint_type = 'PRIMARY KEY')",
  "«not» EXISTS (SELECT FROM pg_indexes WHERE tablename = '«table»' AND indexname = '«name»')",
  "«not» EXISTS (SELECT FROM pg_policies WHERE policyname = '«name»')",
  "«not» EXISTS (SELECT FROM pg_trigger WHERE tgname = '«name»' AND tgrelid = to_regclass('public.«table»'))",
  "«not» EXISTS (SELECT FROM pg_enum WHERE enumlabel = '«label»' AND enumtypid = (SELECT oid FROM pg_type WHERE typname = '«enum»'))",
  "«not» EXISTS (SELECT FROM pg_proc WHERE proname = 'f1')",
  "(SELECT count(*) FROM information_schema.columns WHERE table_name = '«table»') > 2",
  "«not» EXISTS (SELECT FROM information_schema.key_column_usage WHERE table_catalog = current_database() AND table_name = '«table»' AND column_name = '«column»')",
  "(SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 't1'::regclass AND attname = '«column»') = 'text'",
  "(CASE WHEN «guard» THEN flag ELSE true END)",
  "to_regclass('«class»') IS «not» NULL",
  "to_regtype('«class»') IS «not» NULL",
  "«not» has('«table»', '«column»')",
  "«not» flag",
  "«not» found",
  "(«guard») AND «guard»",
  "(«guard») OR «guard»",
];
const UNKNOWN_GUARDS = [
  "«not» EXISTS (SELECT FROM source)",
  "«not» EXISTS (SELECT FROM pg_roles WHERE rolname = 'pilot')",
];

const SIMPLE = [
  "«definition»;",
  "BEGIN «definition»; EXCEPTION WHEN OTHERS THEN flag := true; END;",
  "BEGIN «definition»; «definition»; EXCEPTION WHEN OTHERS THEN NULL; END;",
  "EXECUTE $q$«definition»$q$;",
  "PERFORM grow('«table»', '«column»');",
  "PERFORM grow(t => 't1', kind => '«type»', c => '«column»');",
  "PERFORM FROM pg_class WHERE relname = '«class»';",
  "SELECT «guard» INTO flag;",
  `SELECT string_agg(format('DROP INDEX %I', indexname), ';') INTO word FROM pg_indexes WHERE tablename = '«table»' AND indexname = 'n1';
     IF word IS NOT NULL THEN EXECUTE word; END IF;`,
  "UPDATE «table» SET «column» = a;",
  "FOREACH word IN ARRAY ARRAY['t1', '«table»'] LOOP EXECUTE 'ALTER TABLE ' || word || ' ADD IF NOT EXISTS «column» «type»'; END LOOP;",
  `FOR r IN SELECT table_name, column_name AS c FROM information_schema.columns WHERE table_schema = 'public' AND data_type = 'date'
     LOOP EXECUTE format('ALTER TABLE %I ALTER %I TYPE timestamp', r.table_name, r.c); END LOOP;`,
];
const UNKNOWN_SIMPLE = [
  "FOR r IN SELECT * FROM source LOOP EXECUTE format('ALTER TABLE «table» ADD IF NOT EXISTS %I «type»', r.field); END LOOP;",
  "SELECT name INTO word FROM source; EXECUTE 'ALTER TABLE ' || word || ' DROP IF EXISTS «column» CASCADE';",
  "SELECT name INTO word FROM source; EXECUTE format('CREATE TABLE IF NOT EXISTS %s_log (a int)', word);",
  "PERFORM grow(name::regclass, '«column»') FROM source;",
];
const COMPOUND = [
  "IF «guard» THEN «statements» END IF;",
  "IF «guard» THEN «statements» END IF;",
  "IF «guard» THEN «statements» ELSIF «guard» THEN «statements» ELSE «statements» END IF;",
  "IF «guard» THEN RETURN; END IF;",
  "BEGIN «statements» EXCEPTION WHEN «error» THEN «statements» WHEN «error» OR «error» THEN NULL; END;",
  "BEGIN IF «guard» THEN RAISE EXCEPTION 'stop'; END IF; «statements» EXCEPTION WHEN raise_exception THEN «statements» END;",
  "<<part>> BEGIN «statements» EXIT part WHEN «guard»; «statements» END;",
  "FOR i IN 1..2 LOOP CONTINUE WHEN «guard»; «statements» EXIT WHEN «guard»; END LOOP;",
];

const BLOCK = ["DO $$ DECLARE flag bool := false; word text; r record; BEGIN «statements» END $$"];
const CONTROL = ["BEGIN", "BEGIN", "COMMIT", "ROLLBACK", "ROLLBACK AND CHAIN", "SAVEPOINT «name»", "SAVEPOINT «name»"];
const TO_SAVEPOINTS = ["ROLLBACK TO «name»", "ROLLBACK TO «name»", "RELEASE «name»"];
const QUERIES = [
  "SELECT * FROM t1",
  "SELECT * FROM «table»",
  "SELECT «column» FROM «table»",
  "SELECT * FROM v1",
  "SELECT a FROM t1_log",
  "SELECT '«label»'::«enum»",
  "SELECT f1()",
];

export function script(random: Random): Script {
  const hasUnknowns = random.chance(0.3);
  const either = (known: string[], unknown: string[]) => (hasUnknowns && random.chance(0.25) ? unknown : known);
  const expand = (templates: string[], depth: number): string =>
    random.template(templates, (name) => {
      if (name === "definition") return expand(DEFINITIONS, depth);
      if (name === "guard") return expand(either(GUARDS, UNKNOWN_GUARDS), depth);
      if (name !== "statements") return random.word(WORDS[name] ?? "").replace(/^_$/, "");
      const one = () => expand(depth < 2 && random.chance(0.6) ? COMPOUND : either(SIMPLE, UNKNOWN_SIMPLE), depth + 1);
      return random.several(1, 2, one).join(" ");
    });
  const change = () => random.pick([BLOCK, BLOCK, BLOCK, BLOCK, DEFINITIONS, CONTROL, CONTROL, TO_SAVEPOINTS]);
  const round = (): Step[] => [
    { sql: expand(change(), 0), isQuery: false },
    ...random.several(1, 2, () => ({ sql: expand(QUERIES, 0), isQuery: true })),
  ];
  return {
    steps: [...SETUP.map((sql) => ({ sql, isQuery: false })), ...random.several(10, 14, round).flat()],
    hasUnknowns,
  };
}
