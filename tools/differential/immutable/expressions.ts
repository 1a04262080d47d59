/** Random expressions over one table, rich in what is only stable and in what the planner folds away. */

import type { Random } from "../random.ts";

export const COLUMNS =
  "i int, n numeric, t text, v varchar(20), b bool, d date, s timestamp, z timestamptz, p interval, m money, " +
  "j jsonb, e mood, a int[], u uuid, r daterange, o positive";

export const DEFINITIONS = [
  "CREATE TYPE mood AS ENUM ('sad', 'glad')",
  "CREATE DOMAIN positive AS int CHECK (VALUE > 0)",
  "CREATE DOMAIN label AS text",
  "CREATE TYPE pair AS (x int, y timestamptz)",
  "CREATE FUNCTION twice(int) RETURNS int LANGUAGE sql AS 'SELECT $1 + $1'",
  "CREATE FUNCTION first_of(x int, y timestamptz) RETURNS int LANGUAGE sql STABLE RETURN x",
  "CREATE FUNCTION strict_first(x int, y int) RETURNS int LANGUAGE sql STRICT RETURN x",
  "CREATE FUNCTION strict_sum(x int, y int) RETURNS int LANGUAGE sql STRICT RETURN x + y",
  "CREATE FUNCTION strict_or(x int) RETURNS int LANGUAGE sql STRICT AS 'SELECT coalesce(x, 0)'",
  "CREATE FUNCTION definer(x int) RETURNS int LANGUAGE sql SECURITY DEFINER RETURN x",
  "CREATE FUNCTION nested(x int) RETURNS int LANGUAGE sql AS 'SELECT (SELECT twice(x))'",
  "CREATE FUNCTION outer_twice(x int) RETURNS bigint LANGUAGE sql BEGIN ATOMIC SELECT twice(x); END",
  "CREATE FUNCTION stable_twice(x int) RETURNS int LANGUAGE sql STABLE AS 'SELECT twice(x)'",
  "CREATE FUNCTION lying(x timestamptz) RETURNS date LANGUAGE sql IMMUTABLE RETURN x::date",
  "CREATE FUNCTION dropping(x int, y timestamptz DEFAULT now()) RETURNS int LANGUAGE sql IMMUTABLE RETURN x",
  "CREATE FUNCTION keeping(x int, y timestamptz DEFAULT now()) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN x; END'",
  "CREATE FUNCTION procedural(x int) RETURNS int LANGUAGE plpgsql STRICT AS 'BEGIN RETURN x; END'",
  "CREATE FUNCTION printed(x anyelement) RETURNS text LANGUAGE sql AS 'SELECT x::text'",
  "CREATE FUNCTION day_of(x timestamptz) RETURNS date LANGUAGE sql AS 'SELECT x'",
  "CREATE FUNCTION if_asked(asked bool, x int) RETURNS int LANGUAGE sql RETURN CASE WHEN asked THEN random()::int ELSE x END",
  "CREATE FUNCTION altered(x int) RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN x; END'",
  "ALTER FUNCTION altered IMMUTABLE",
  "CREATE FUNCTION rank_of(x mood) RETURNS int LANGUAGE sql RETURN CASE x WHEN 'sad' THEN 0 ELSE 1 END",
  "CREATE CAST (mood AS int) WITH FUNCTION rank_of",
  "CREATE OPERATOR @+ (FUNCTION = strict_sum, LEFTARG = int, RIGHTARG = int)",
  "CREATE OPERATOR ### (FUNCTION = strict_first, LEFTARG = int, RIGHTARG = int)",
];

interface Sort {
  sql: string;
  leaves: string;
  /** Separated by ` | `. */
  forms: string;
}

const SORTS: Record<string, Sort> = {
  int: {
    sql: "int",
    leaves: "i i o 0 1 2",
    forms: `«int» + «int» | length(«text») | «text»::int | twice(«int») | first_of(«int», «zoned») | strict_first(«int», «int») |
      strict_sum(y => «int», x => «int») | strict_or(«int») | definer(«int») | nested(«int») | outer_twice(«int»)::int |
      stable_twice(«int») | dropping(«int») | keeping(«int») | keeping(«int», «zoned») | procedural(«int») | altered(«int») |
      if_asked(«bool», «int») | «int» @+ «int» | «int» ### «int» | e::int | «int»::positive::int | (ARRAY[«int», «int»])[1] |
      «date» - «date» | extract(year FROM «moment»)::int | (random() * 9)::int | m::numeric::int | (ROW(«int», «zoned»)::pair).x |
      cardinality(ARRAY[«moment»]::date[]) | cardinality(ARRAY[e]::int[]) | num_nulls(«any», «any»)`,
  },
  text: {
    sql: "text",
    leaves: "t t v 'x'::text '1'::text",
    forms: `«any»::text | «text» || «any» | «any» || «text» | lower(«text») | concat(«any», «any») | quote_literal(«any») |
      quote_nullable(«any») | printed(«any») | to_char(«moment», 'YYYY') | md5(«text») | «text»::label::text | current_user::text |
      array_to_string(a, «text») | j ->> «text» | to_tsvector(«text»)::text | to_tsvector('simple', «text»)::text |
      «text» COLLATE "C" | format('%s', «any») | to_jsonb(«any»)::text | JSON_ARRAY(«any»)::text | JSON_OBJECT('k': «any»)::text |
      JSON_SCALAR(«any»)::text | JSON_VALUE(j, '$.a') | JSON_VALUE(j, '$.a' DEFAULT «text» ON EMPTY) | JSON_SERIALIZE(j) |
      JSON_QUERY(j, t::jsonpath)::text | XMLELEMENT(NAME x, «any»)::text | t::mood::text`,
  },
  bool: {
    sql: "bool",
    leaves: "b b true false",
    forms: `«bool» AND «bool» | «bool» OR «bool» | NOT «bool» | «int» < «int» | «moment» < «moment» | «any» IS NULL |
      «bool» IS TRUE | ROW(«any», «any») IS NOT NULL | «moment» IS DISTINCT FROM «moment» | «moment» BETWEEN «moment» AND «moment» | «int» IN («int», «int») |
      «moment» IN («moment», «moment») | «moment» = ANY (ARRAY[«moment»]) | («int», «moment») = («int», «moment») |
      («int», «moment») < («int», «moment») | «text» LIKE «text» | «text» @@ 'x'::tsquery | r @> «date» | e = 'sad' |
      («moment», «moment») OVERLAPS («moment», «moment») | «text» IS JSON | JSON_EXISTS(j, '$ ? (@ > $x)' PASSING «int» AS x)`,
  },
  date: {
    sql: "date",
    leaves: "d d date'2020-01-02' current_date",
    forms: "«moment»::date | t::date | «date» + «int» | lying(«zoned») | day_of(«zoned») | lower(r) | date(«moment»)",
  },
  plain: {
    sql: "timestamp",
    leaves: "s s timestamp'2020-01-02' localtimestamp",
    forms:
      "«moment»::timestamp | «zoned» AT TIME ZONE 'UTC' | «plain» + p | date_trunc('day', «plain») | «date» + time '1:00'",
  },
  zoned: {
    sql: "timestamptz",
    leaves: "z z timestamptz'2020-01-02' timestamptz'now' now()",
    forms: `«moment»::timestamptz | «plain» AT TIME ZONE 'UTC' | «zoned» + p | date_trunc('day', «date») |
      date_trunc('day', «zoned», 'UTC') | to_timestamp(«int»)`,
  },
};

const OF_ANY_SORT = [
  "coalesce(«same», «same»)",
  "CASE WHEN «bool» THEN «same» ELSE «same» END",
  "CASE «int» WHEN 1 THEN «same» WHEN «int» THEN «same» END",
  "nullif(«same», «same»)",
  "greatest(«same», «same»)",
];
const OTHER_COLUMNS = "n p m j e a u r o";

/** `sort` is a key of `SORTS`, `moment` or `any`. */
export function expression(random: Random, sort: string, depth: number): string {
  if (sort === "any" && random.chance(0.3)) return random.word(OTHER_COLUMNS);
  const groups: Record<string, string> = { any: Object.keys(SORTS).join(" "), moment: "date plain zoned" };
  const chosen = random.word(groups[sort] ?? sort);
  const { sql, leaves, forms } = SORTS[chosen] as Sort;
  if (random.chance(0.04)) return `NULL::${sql}`;
  if (depth === 0 || random.chance(0.2)) return random.word(leaves);
  const templates = random.chance(0.2) ? OF_ANY_SORT : forms.split(/\s\|\s+/);
  return `(${random.template(templates, (name) => expression(random, name === "same" ? chosen : name, depth - 1))})`;
}
