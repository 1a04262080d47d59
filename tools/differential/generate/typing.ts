/** Calls drawn from the server's own catalog with arguments that nearly fit, inside each construct that unifies types. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { definitions, FUNCTION_NAMES, OPERATOR_NAMES } from "./definitions.ts";
import { column, quote, samples, TYPES } from "./schema.ts";

/** `«a»` is an expression of one type or near it, `«x»` any expression, and `«call»` an operator or function call. */
const STATEMENTS = [
  ...Array<string>(12).fill("SELECT «call» FROM t"),
  ...Array<string>(3).fill("SELECT «function»(«arguments») FROM t"),
  "SELECT «x» «operator» «x» FROM t",
  "SELECT «a»::«type» FROM t",
  "SELECT CASE WHEN true THEN «a» WHEN false THEN «a» ELSE «a» END FROM t",
  "SELECT CASE «a» WHEN «a» THEN «x» END FROM t",
  "SELECT COALESCE(«a», «a», «a») FROM t",
  "SELECT GREATEST(«a», «a»), NULLIF(«a», «a») FROM t",
  "SELECT ARRAY[«a», «a»] FROM t",
  "SELECT «a» IN («a», «a») FROM t",
  "SELECT «a» = ANY (ARRAY[«a»]), «a» IS DISTINCT FROM «a» FROM t",
  "SELECT «a» BETWEEN «a» AND «a» FROM t",
  "SELECT «a» IN (SELECT «a») FROM t",
  "SELECT («a», 1) < («a», 2.5) FROM t",
  "SELECT («x»)[«a»] FROM t",
  "SELECT «a» FROM t «setOperator» SELECT «a» FROM t «setOperator» SELECT «a» FROM t",
  "SELECT v.* FROM t, LATERAL (VALUES («a»), («a»)) v",
  "SELECT k FROM (SELECT «a» AS k FROM t) l FULL JOIN (SELECT «a» AS k FROM t) r USING (k)",
  "SELECT DISTINCT «x» FROM t",
  "SELECT «x» FROM t WHERE «x» ORDER BY 1",
  "WITH RECURSIVE r (n) AS (SELECT «a» FROM t UNION ALL SELECT «a» FROM r, t) SELECT n FROM r",
  "UPDATE t SET «column» = «a» RETURNING «x»",
  "INSERT INTO t («column») SELECT «a» FROM t",
  "INSERT INTO t («column») VALUES («constant»), («constant») RETURNING «x»",
  "DELETE FROM t WHERE «a» = «a» RETURNING «call»",
  "MERGE INTO t USING (SELECT «constant» AS s) u ON «a» = s WHEN MATCHED THEN UPDATE SET «column» = s",
  "SELECT «aggregate»(«a») FILTER (WHERE «a» = «a»), «a» FROM t GROUP BY 2",
  "SELECT «aggregate»(«a») OVER (PARTITION BY «x» ORDER BY «a» RANGE «constant» PRECEDING) FROM t",
  "SELECT lag(«a», 1, «a») OVER () FROM t",
  "SELECT percentile_disc(«constant») WITHIN GROUP (ORDER BY «a») FROM t",
  "SELECT rank(«constant») WITHIN GROUP (ORDER BY «a») FROM t",
  "SELECT 1 FROM t LIMIT «constant»",
  "SELECT u.* FROM t, unnest(«x») WITH ORDINALITY u",
  "SELECT g.* FROM t, generate_series(«a», «a») g",
  "SELECT substring(«a» FROM «x») FROM t",
  "SELECT position(«a» IN «a») FROM t",
  "SELECT trim(«a» FROM «a») FROM t",
  "SELECT extract(year FROM «x») FROM t",
  "SELECT «x» AT TIME ZONE «x» FROM t",
  "SELECT «a» LIKE «a» FROM t",
  'SELECT «a» COLLATE "C" FROM t',
  "SELECT («a», «a») OVERLAPS («a», «a») FROM t",
  "SELECT ROW(«x», «x»)::pair FROM t",
];

/** Each defines the relation `«new»`, whose columns are then compared. */
const RELATIONS = [
  "CREATE VIEW «new» AS SELECT «call» AS a FROM t",
  "CREATE VIEW «new» AS SELECT «a» AS a FROM t UNION ALL SELECT «a» FROM t",
  "CREATE TABLE «new» AS SELECT COALESCE(«a», «a») AS a, «constant» AS b FROM t WITH NO DATA",
  "CREATE TABLE «new» (a «type» DEFAULT «constant», b «type»[])",
];

/** Those that ordinary SQL calls: of the test's types or polymorphic, and not behind an operator or a cast. */
const ROUTINES = `
  WITH usable AS (
    SELECT atttypid AS type FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0
    UNION SELECT oid FROM pg_type WHERE typname LIKE 'any%'
  )
  SELECT 'operator', oprname, concat_ws(' ', nullif(oprleft, 0), oprright) FROM pg_operator
  WHERE (oprleft = 0 OR oprleft IN (TABLE usable)) AND oprright IN (TABLE usable) AND oprname NOT IN ('<=', '>', '>=', '<>')
  UNION ALL
  SELECT 'function', quote_ident(proname), proargtypes::text FROM pg_proc p
  WHERE pronamespace = 'pg_catalog'::regnamespace AND prokind IN ('f', 'a') AND proargtypes::oid[] <@ ARRAY(TABLE usable)
    AND prorettype IN (TABLE usable) AND pronargs > 0 AND proname !~ '^(pg_|binary_upgrade|hash|bt|has_)|_cmp|send$|_hash'
    AND NOT EXISTS (SELECT FROM pg_operator WHERE oprcode = p.oid) AND NOT EXISTS (SELECT FROM pg_cast WHERE castfunc = p.oid)
    AND NOT EXISTS (SELECT FROM pg_aggregate WHERE p.oid IN (aggtransfn, aggfinalfn, aggcombinefn))
  ORDER BY 1, 2, 3`;
export const COLUMNS = `SELECT atttypid, typcategory FROM pg_attribute JOIN pg_type ON oid = atttypid
  WHERE attrelid = 't'::regclass AND attnum > 0 ORDER BY attnum`;

interface Type {
  id: string;
  category: string;
  name: string;
}

/** What statements are made of. Each type has a column in `t`. */
interface Vocabulary {
  /** The form, the name and the identifiers of the parameters' types. */
  routines: string[][];
  types: Type[];
  samples(type: string): string[];
}

/** Fills one of the templates. */
type StatementMaker = (templates: string[], relation?: string) => string;

export async function typingCases(random: Random, count: number, server: Server): Promise<Case[]> {
  const routines = await server.rows(ROUTINES);
  const types = (await server.rows(COLUMNS)).map(([id = "", category = ""], position) => ({
    id,
    category,
    name: TYPES[position] as string,
  }));
  return [
    ...definitions(random).map((sql): Case => ({ sql, kind: "definition" })),
    ...queries(random, count, statementMaker(random, { routines, types, samples })),
  ];
}

export function statementMaker(random: Random, { routines, types, samples }: Vocabulary): StatementMaker {
  let parameters = 0;
  const near = (type: Type): Type => {
    if (random.chance(0.1)) return random.pick(types);
    return random.chance(0.5) ? type : random.pick(types.filter(({ category }) => category === type.category));
  };
  const expression = (type: Type): string =>
    random.pick([
      ...Array<() => string>(8).fill(() => column(near(type).name)),
      () => quote(random.pick(samples(type.name))),
      () => quote(random.pick(samples(type.name))),
      () => "NULL",
      () => `$${parameters > 0 && random.chance(0.3) ? parameters : ++parameters}`,
      () => (type.category === "N" ? random.word("1 2.5 3000000000") : `NULL::${type.name}`),
      () => (random.chance(0.5) ? `(${call()})` : `(SELECT ${expression(type)})`),
    ])();
  const call = (): string => {
    const [form, name, declared = ""] = random.pick(routines);
    const forPolymorphic = random.pick(types.filter(({ category }) => "ARE".includes(category)));
    const typeOf = (id: string) =>
      types.find((type) => type.id === id) ?? (random.chance(0.6) ? forPolymorphic : random.pick(types));
    const operands = declared.split(" ").map((id) => expression(typeOf(id)));
    if (form === "function") return `${name}(${operands.join(", ")})`;
    return operands.length === 1 ? `${name} ${operands[0]}` : operands.join(` ${name} `);
  };
  return (templates, relation = "") => {
    parameters = 0;
    const type = random.pick(types);
    const everyday = () => expression(random.pick(types.slice(0, 12)));
    const fillers: Record<string, () => string> = {
      a: () => expression(type),
      x: () => expression(random.pick(types)),
      call,
      new: () => relation,
      constant: () => `${quote(random.pick(samples(type.name)))}${random.chance(0.5) ? "" : `::${near(type).name}`}`,
      aggregate: () => random.word("sum avg min count array_agg bool_or"),
      type: () => near(type).name,
      column: () => column(type.name),
      function: () => random.word(FUNCTION_NAMES),
      arguments: () => random.several(1, 3, everyday).join(", "),
      operator: () => random.word(OPERATOR_NAMES),
      setOperator: () => random.pick(["UNION", "UNION ALL", "INTERSECT", "EXCEPT"]),
    };
    return random.template(templates, (name) => (fillers[name] as () => string)());
  };
}

export function queries(random: Random, count: number, statement: StatementMaker): Case[] {
  return [
    ...random.several(count, count, (): Case => ({ sql: statement(STATEMENTS), kind: "query" })),
    ...random
      .several(20, 20, (number): Case[] => [
        { sql: statement(RELATIONS, `r${number}`), kind: "definition" },
        { sql: `SELECT * FROM r${number}`, kind: "query", needsPrevious: true },
      ])
      .flat(),
  ];
}
