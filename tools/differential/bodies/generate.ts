/** PL/pgSQL routines with one statement that may well be faulty, in a place that a call is sure to reach. */

import type { Random } from "../random.ts";

/** For each kind of value: its type, and a constant of it. The table `stock` has a column of each, named `c_` and the kind. */
const KINDS: Record<string, [type: string, constant: string]> = {
  small: ["smallint", "1"],
  int: ["integer", "1"],
  big: ["bigint", "1"],
  exact: ["numeric(6,2)", "1.5"],
  float: ["double precision", "1"],
  text: ["text", "1"],
  short: ["varchar(40)", "1"],
  bool: ["boolean", "t"],
  uuid: ["uuid", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"],
  date: ["date", "2030-01-02"],
  moment: ["timestamptz", "2030-01-02 03:04+00"],
  span: ["interval", "1 day"],
  doc: ["jsonb", "1"],
  ints: ["integer[]", "{1,1}"],
  texts: ["text[]", "{1}"],
  mood: ["mood", "calm"],
  count: ["tally", "1"],
  pair: ["pair", "(1,1)"],
};
const ALL = Object.entries(KINDS);

export const SCHEMA = [
  "CREATE TYPE mood AS ENUM ('calm', 'cross')",
  "CREATE DOMAIN tally AS integer CHECK (VALUE >= 0)",
  "CREATE TYPE pair AS (n integer, label varchar(40))",
  `CREATE TABLE stock (${ALL.map(([kind, [type]]) => `c_${kind} ${type}`).join(", ")})`,
  `INSERT INTO stock VALUES (${ALL.map(([, [, constant]]) => `'${constant}'`).join(", ")})`,
  "CREATE TABLE entry (n integer PRIMARY KEY, label varchar(40))",
  "INSERT INTO entry VALUES (7, '1')",
  "CREATE FUNCTION twice(integer) RETURNS integer LANGUAGE sql AS 'SELECT 2 * $1'",
  "CREATE FUNCTION label_of(p pair) RETURNS text LANGUAGE sql AS 'SELECT p.label'",
  "CREATE PROCEDURE bump(INOUT n integer) LANGUAGE plpgsql AS 'BEGIN n := 1; END'",
];

const VALUES = `«variable»; «variable»; «variable»; «variable»; «constant»; «constant»; 1; 2.5; '1'; 'x'; 'calm'; NULL; true;
  $1; given; «self».given; top.«variable»; found; «variable» + «variable»; «variable» = «variable»; «variable» || «value»;
  coalesce(«variable», «value»); twice(«value»); lower(«variable»); label_of(«row»); «variable»[1]; «row».n; «row»;
  (SELECT «column» FROM stock); (SELECT count(*) FROM stock); ROW(«value», «value»); ARRAY[«variable»]; 100000; missing`;

const QUERIES = `SELECT «column» FROM stock; SELECT «column», «column» FROM stock; SELECT «value»; SELECT «value», «value»;
  SELECT * FROM entry; SELECT n, label FROM entry; SELECT e.n, e.label::text FROM entry e; SELECT e FROM entry e;
  SELECT count(*) FROM stock; SELECT sum(«column»), max(c_short) FROM stock; SELECT («row»).*; SELECT «row».*;
  SELECT c_int, c_short FROM stock WHERE «column» = «value» OR true; VALUES (1, 'a'::varchar(40));
  SELECT c_int AS n FROM stock ORDER BY n; SELECT c_int AS given FROM stock GROUP BY given, c_int;
  SELECT n, label FROM entry UNION SELECT «value», «value»; UPDATE entry SET label = «value» RETURNING n, label`;

/** Each ends with `.`, since it may hold semicolons. */
const STATEMENTS = `«target» := «value». «target» := «value». «target» = «column» FROM stock. «variable»[1] := «value».
  «target» := «value», 1. «row».n := «value». «row».absent := 1. nobody := 1.
  IF «value» THEN NULL; END IF. IF «value» = «value» THEN NULL; END IF. IF count(*) > «value» FROM stock THEN NULL; END IF.
  CASE «value» WHEN «value» THEN NULL; ELSE NULL; END CASE. CASE WHEN «value» THEN NULL; ELSE NULL; END CASE.
  WHILE «value» LOOP EXIT; END LOOP. FOR i IN («value»)..2 LOOP «target» := i; END LOOP.
  FOR «targets» IN «query» LOOP NULL; END LOOP. FOR r IN «query» LOOP «target» := r.«field»; END LOOP.
  FOR r IN «query» LOOP PERFORM r.«field» = «value»; END LOOP. FOR r IN «query» LOOP PERFORM label_of(r); END LOOP.
  FOREACH «target» IN ARRAY «value» LOOP NULL; END LOOP. FOREACH «target» SLICE 1 IN ARRAY «variable» LOOP NULL; END LOOP.
  «query» INTO «targets». «query» INTO «targets». «query». «query» INTO r; «target» := r.«field».
  SELECT INTO «targets» «column» FROM stock. r := «row»; «target» := r.n. DELETE FROM stock INTO «target».
  «query» INTO r; PERFORM (r).n. «query» INTO r; PERFORM r.*. «query» INTO r; PERFORM to_jsonb(r), r IS NULL.
  FOR nobody IN «query» LOOP NULL; END LOOP.
  SELECT 1 AS n INTO r; IF given IS NOT NULL THEN SELECT «value» AS n INTO r; END IF; PERFORM r.n = «value».
  PERFORM «value». PERFORM FROM stock WHERE «column» = «value». INSERT INTO stock («column») VALUES («value»).
  UPDATE stock SET «column» = «value» WHERE «column» IS NOT NULL. DELETE FROM entry WHERE n = «value».
  INSERT INTO entry VALUES (7, 'x') ON CONFLICT (n) DO UPDATE SET label = «value». INSERT INTO entry SELECT «row».*.
  RAISE NOTICE '% and 5%%', «value». RAISE NOTICE '% %', «value». RAISE NOTICE 'a' USING «option» = «value» || 'x'.
  RAISE EXCEPTION 'stopped'. ASSERT «value» OR true. GET DIAGNOSTICS «target» = «item». CALL bump(«value»).
  EXECUTE 'SELECT $1' USING «value». EXIT. CONTINUE top. EXIT nowhere WHEN «value».
  DECLARE local «declared» := «value»; BEGIN «target» := local; END. DECLARE local «declared»; BEGIN NULL; END.
  DECLARE local CONSTANT integer := 1; BEGIN local := 2; END. DECLARE local integer NOT NULL; BEGIN NULL; END.
  DECLARE a integer; a text; BEGIN NULL; END. DECLARE other ALIAS FOR $1; BEGIN «target» := other; END.
  DECLARE c CURSOR (k integer) FOR «query»; BEGIN OPEN c(«arguments»); FETCH c INTO «targets»; CLOSE c; END.
  DECLARE c CURSOR FOR «query»; BEGIN FOR x IN c LOOP «target» := x.«field»; END LOOP; END.
  DECLARE c refcursor; BEGIN OPEN c FOR «query»; END. CLOSE «variable».
  BEGIN PERFORM 1 / 0; EXCEPTION WHEN «condition» THEN «target» := SQLERRM = «value»; END.
  RETURN. RETURN «value». RETURN NEXT. RETURN NEXT «value». RETURN QUERY «query»`;

const PLACES = `«statement»; . «statement»; . «statement»; . BEGIN «statement»; END; . IF true THEN «statement»; END IF; .
  IF given IS NULL THEN NULL; ELSE «statement»; END IF; . FOR j IN 1 .. 1 LOOP «statement»; END LOOP; .
  LOOP «statement»; EXIT; END LOOP; . IF given IS NULL THEN RAISE 'no'; END IF; «statement»; .
  CREATE TEMP TABLE scratch (n text); PERFORM lower(n) FROM scratch; «statement»;`;

/** What follows the first parameter, and the statements that give a result. */
const RESULTS: [header: string, endings: string][] = [
  [") RETURNS void", "NULL"],
  [") RETURNS «type»", "RETURN «value». RETURN «value». RETURN «value». NULL"],
  [") RETURNS pair", "RETURN «value». RETURN «row». RETURN (1, «value»). «query» INTO r; RETURN r"],
  [") RETURNS SETOF «type»", "RETURN NEXT «value». RETURN QUERY «query»"],
  [") RETURNS SETOF entry", "RETURN NEXT «value». RETURN QUERY «query». «query» INTO r; RETURN NEXT r"],
  [") RETURNS TABLE (a «type», b «type»)", "RETURN QUERY «query». a := «value»; RETURN NEXT"],
  [") RETURNS TABLE (n integer, label varchar(40))", "RETURN QUERY «query»"],
  [", OUT given_too «type»)", "given_too := «value». $2 := «value»"],
  [", OUT given integer)", "NULL"],
];

const WORDS: Record<string, string> = {
  row: "v_pair v_pair whole",
  field: "n label c_int count",
  option: "HINT DETAIL remark",
  item: "ROW_COUNT ROW_COUNT PG_CONTEXT PG_ROUTINE_OID message_text nothing",
  condition: "division_by_zero others data_exception division_by_nothing",
  declared: `integer uuid pair record void nothing given%TYPE stock.c_exact%TYPE stock.absent%TYPE absent.n%TYPE entry%ROWTYPE
    pair%ROWTYPE absent%ROWTYPE entry.n%TYPE[] whole%TYPE nobody%TYPE`,
  arguments: "1 1 1 k:=1 j:=1 1,2 'x' given",
};

export interface Routine {
  definition: string;
  call: string;
}

export function routine(random: Random, name: string): Routine {
  const declarations = new Set<string>();
  const kind = () => random.pick(ALL);
  const choose = (templates: string, separator: RegExp): string =>
    random.template(templates.trim().split(separator), fill);
  const variable = ([kind, [type, constant]] = random.pick(ALL)) => {
    const value = kind === "pair" ? "ROW(1, '1')" : `'${constant}'`;
    declarations.add(`v_${kind} ${type} := ${value};`);
    return `v_${kind}`;
  };
  const fillers: Record<string, () => string> = {
    variable,
    self: () => name,
    type: () => kind()[1][0],
    column: () => `c_${kind()[0]}`,
    constant: () => (([type, constant]) => `'${constant}'::${type}`)(kind()[1]),
    value: () => choose(VALUES, /;\s+/),
    query: () => choose(QUERIES, /;\s+/),
    statement: () => choose(STATEMENTS, /\.\s+/),
    target: () => (random.chance(0.9) ? variable() : random.word("given whole whole.label r")),
    targets: () => random.several(1, 2, () => fill("target")).join(", "),
  };
  const fill = (slot: string): string => fillers[slot]?.() ?? random.word(WORDS[slot] ?? "");

  const isProcedure = random.chance(0.1);
  const testsResult = !isProcedure && random.chance(0.35);
  const [header, endings] = testsResult ? random.pick(RESULTS) : [isProcedure ? ")" : ") RETURNS void", ""];
  const statements = testsResult ? `${choose(endings, /\.\s+/)};` : choose(PLACES, /\s\.\s+/);
  if (random.chance(0.15)) declarations.add(random.pick(["n integer := 7;", "c_int integer := 1;", "entry text;"]));
  declarations.add("r record; whole entry%ROWTYPE := ROW(1, '1'); v_pair pair := ROW(1, '1');");
  declarations.delete("v_pair pair := ROW(1, '1');");
  const option = random.chance(0.1) ? `#variable_conflict ${random.word("use_variable use_column error")} ` : "";
  const body = `${option}<<top>> DECLARE ${[...declarations].join(" ")} BEGIN ${statements} END`;
  const quoted = random.chance(0.2) ? `'${body.replaceAll("'", "''")}'` : `$$ ${body} $$`;
  const [, [type, constant]] = kind();
  const isStable = !isProcedure && !statements.includes("CREATE") && !statements.includes("CALL") && random.chance(0.1);
  const signature = `${name}(given ${type}${random.template([header], fill)}${isStable ? " STABLE" : ""}`;
  return {
    definition: `CREATE ${isProcedure ? "PROCEDURE" : "FUNCTION"} ${signature} LANGUAGE plpgsql AS ${quoted}`,
    call: `${isProcedure ? "CALL" : random.pick(["SELECT", "SELECT * FROM"])} ${name}('${constant}')`,
  };
}
