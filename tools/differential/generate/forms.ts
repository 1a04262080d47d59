/** The SQL/JSON and XML forms, CALL and SHOW, over every type as an argument and as a result. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { column, quote, samples, TYPES } from "./schema.ts";

const rarely = (phrase: string, odds: number) => [phrase, ...Array<string>(odds).fill("")];
const often = (phrase: string, times: number) => Array<string>(times).fill(phrase);

/** Each `«name»` is one of the choices under that name. */
const GRAMMAR: Record<string, string[]> = {
  statement: [
    ...often("SELECT «json» FROM t", 8),
    ...often("SELECT «path function» FROM t", 8),
    ...often("SELECT «xml» FROM t", 4),
    ...often("SELECT «aggregate» FROM t", 3),
    ...often("SELECT j.* FROM t, «json table» j«aliases»", 4),
    ...often("SELECT x.* FROM t, «xml table» x«aliases»", 2),
    "SELECT json_table.* FROM t, «json table»",
    "SELECT f.* FROM t, «path function» f",
    "SELECT JSON_ARRAYAGG(«value»«order»«built»), «form» FROM t GROUP BY «x»",
    "SELECT JSON_OBJECTAGG(«member») OVER () FROM t GROUP BY c_text",
    "SELECT «x» FROM t WHERE «aggregate» IS NULL",
    "SELECT JSON_VALUE(c_jsonb, '$'«value clauses»)::text FROM t GROUP BY JSON_VALUE(c_jsonb, '$'«value clauses»)",
    "SELECT «form» «operator» «x» FROM t",
    "SELECT COALESCE(«form», «form») FROM t",
    "SELECT («form»)::text FROM t",
    "UPDATE t SET «column» = «form»",
  ],
  form: ["«json»", "«path function»", "«xml»"],
  operator: ["=", "||", ">", "->", "+"],
  aliases: ["(a1)", "(a1, a2, a3)", ...often("", 8)],
  x: [
    ...often("«column»", 8),
    ...often("«constant»", 3),
    ...["'1'", "NULL", "$1", "1.5", "c_jsonb", "c_json", "c_text", "c_bytea", "ROW(1, 'a')", "«rare»"],
  ],
  rare: ["t", "generate_series(1, 2)", "count(*)", "(SELECT «constant»)", "'a' COLLATE \"C\"", "«form»", "«own»"],
  own: ["NULL::document", "NULL::bytes", "NULL::markup"],
  format: [...often(" FORMAT JSON", 5), " FORMAT JSON ENCODING «encoding»", ...often("", 30)],
  encoding: ["UTF8", "utf8", "utf16", "Latin1"],
  value: ["«x»«format»", "«x»«format»", "«document»"],
  document: ["c_jsonb", "c_jsonb", "c_json", "'{}'", "c_text«format»", "c_bytea«format»", "$1", "«x»«format»"],
  result: [...often("«type»", 10), "json", "jsonb", "text", "bytea", "varchar(3)", "int4", "«rare type»"],
  "rare type": ["record", "SETOF int4", "anyelement", "unknown", "record[]", "document", "bytes", "xml", "t", "missing"],
  returning: ["", " RETURNING «result»«format»"],
  built: ["", "", " RETURNING «result»«format»", " RETURNING «built type»«format»"],
  "built type": ["json", "jsonb", "text", "bytea", "varchar(3)", "char(5)", "code", "document", "name"],
  nulls: ["", "", " NULL ON NULL", " ABSENT ON NULL"],
  unique: ["", "", " WITH UNIQUE KEYS", " WITHOUT UNIQUE"],
  member: ["'a': «value»", "'a' VALUE «value»", "«x»: «value»"],
  json: [
    "JSON_OBJECT(«member»«nulls»«unique»«built»)",
    "JSON_OBJECT(«member», «member»«built»)",
    "JSON_ARRAY(«value»«nulls»«built»)",
    "JSON_ARRAY(«value», «value»«built»)",
    "JSON_«container»(«built»)",
    "JSON_ARRAY(SELECT «x»«second column» FROM t«format»«built»)",
    "JSON(«value»«unique»)",
    "JSON_SCALAR(«x»)",
    "JSON_SERIALIZE(«document»«built»)",
    "(«x» IS «not»JSON«shape»«unique»)",
  ],
  container: ["OBJECT", "ARRAY"],
  "second column": rarely(", 1", 9),
  not: ["", "NOT "],
  shape: ["", " VALUE", " ARRAY", " OBJECT", " SCALAR"],
  aggregate: ["JSON_OBJECTAGG(«member»«nulls»«unique»«built»)«after»", "JSON_ARRAYAGG(«value»«order»«nulls»«built»)«after»"],
  order: rarely(" ORDER BY «x»", 2),
  after: ["", "", "", " FILTER (WHERE «x» IS NULL)", " FILTER (WHERE «x»)", " OVER (PARTITION BY c_text)"],
  path: [...often("'$.a'", 10), "c_text", "$2", "'$'::jsonpath", "«x»"],
  passing: ["", "", " PASSING «value» AS a", " PASSING «value» AS a, «x» AS b"],
  "path function": [
    "JSON_EXISTS(«document», «path»«passing»«exists clause»)",
    ...often("JSON_VALUE(«document», «path»«passing»«returning»«value clauses»)", 2),
    ...often("JSON_QUERY(«document», «path»«passing»«returning»«wrapping»«query clauses»)", 2),
    "JSON_VALUE(c_jsonb, '$'«returning» DEFAULT «default» ON EMPTY)",
    "JSON_QUERY(c_jsonb, '$'«returning» DEFAULT «default» ON ERROR)",
  ],
  wrapping: ["", "«wrapper»", "«quotes»", "«wrapper»«quotes»"],
  wrapper: [" WITH WRAPPER", " WITH CONDITIONAL ARRAY WRAPPER", " WITHOUT WRAPPER"],
  quotes: [" KEEP QUOTES", " OMIT QUOTES ON SCALAR STRING"],
  "exists clause": ["", "", " TRUE ON ERROR", " UNKNOWN ON ERROR", " «any behavior» ON ERROR"],
  "value clauses": ["", "", " «behavior» ON EMPTY", " «behavior» ON ERROR", " «behavior» ON EMPTY «behavior» ON ERROR"],
  "query clauses": ["«value clauses»", "«value clauses»", " EMPTY OBJECT ON EMPTY", " EMPTY ON ERROR"],
  behavior: ["NULL", "ERROR", "NULL", "ERROR", "DEFAULT «default»", "DEFAULT «constant»", "«any behavior»"],
  "any behavior": ["ERROR", "NULL", "TRUE", "FALSE", "UNKNOWN", "EMPTY", "EMPTY ARRAY", "EMPTY OBJECT", "DEFAULT 1"],
  default: [
    ...often("«constant»", 6),
    ...["'1'", "NULL", "NULL::«type»", "1", "true", "1 + 1", "now()", "current_date", "1 IN (1, 2)", "ARRAY[1]::«type»"],
    ...["«x»", "«x»::«type»", "«constant»::«type»", "$3::«type»", "(«x» IS NULL)::int4", "«rare»", "abs((SELECT c_int4))"],
  ],
  "json table": ["JSON_TABLE(«document», «table path»«passing» COLUMNS («json columns»)«table clause»)"],
  "table path": [...often("'$[*]'", 12), "'$' AS «name»", "'$' AS «name»", "«x»"],
  "table clause": [...often("", 6), " ERROR ON ERROR", " «any behavior» ON ERROR"],
  "json columns": ["«json column»", "«json column», «json column»", "«json column», «json column», «json column»"],
  "json column": [
    "«name» FOR ORDINALITY",
    "«name» «result»",
    "«name» «result» PATH '$.a'«value clauses»",
    "«name» «result»«format»«wrapping»«query clauses»",
    "«name» «result» EXISTS PATH '$.a'«exists clause»",
    "NESTED PATH '$.b'«path name» COLUMNS («json columns»)",
  ],
  "path name": rarely(" AS «name»", 2),
  name: [..."abcdefghijklmnopqrsuvwyz"],
  markup: [...often("NULL::xml", 4), "xmlcomment(c_text)", "NULL", "$1", "«x»", "«xml»"],
  string: ["c_text", "'/a'", "«x»"],
  named: ["«column»", "«x» AS «xml name»", "«x» AS «xml name»", "c_text", "«x»"],
  "xml name": ["a", "b", "c_text", '"a b"', '"_x:1"', '"1"'],
  xml: [
    "XMLELEMENT(NAME a, «x», «x»)",
    "XMLELEMENT(NAME a, XMLATTRIBUTES(«named», «named»))",
    "XMLFOREST(«named», «named»)",
    "XMLCONCAT(«markup», «markup»)",
    "XMLPARSE(«whole» «string»)",
    "XMLPI(NAME a, «string»)",
    "XMLROOT(«markup», VERSION «string», STANDALONE YES)",
    "XMLSERIALIZE(«whole» «markup» AS «serialized»)",
    "XMLEXISTS((«string») PASSING («markup»))",
    "(«markup» IS «not»DOCUMENT)",
  ],
  whole: ["DOCUMENT", "CONTENT"],
  serialized: ["text", "varchar(3)", "char(5)", "code", "name", "int4", "regclass", "bytea", "xml", "anyelement", "missing"],
  "xml table": ["XMLTABLE(«namespaces»(«string») PASSING («markup») COLUMNS «xml column», «xml column»)"],
  namespaces: [...often("", 4), "XMLNAMESPACES(«namespace», «namespace»), "],
  namespace: ["(«string») AS a", "'u' AS b", "DEFAULT 'u'"],
  "xml column": ["«name» FOR ORDINALITY", ...often("«name» «result»«xml option»«xml option»", 4)],
  "xml option": ["", "", "", " PATH («string»)", " DEFAULT («x»)", " DEFAULT «constant»", " NOT NULL"],

  routine: [
    ...often("CREATE PROCEDURE «routine name»(«parameters») LANGUAGE plpgsql AS 'BEGIN END'", 6),
    "CREATE FUNCTION «routine name»(«parameters») RETURNS record LANGUAGE plpgsql AS 'BEGIN END'",
  ],
  "routine name": ["p", "q", "r", "s", "p2", "q2", "r2", "s2"],
  parameters: ["", "«first»", "«first»", "«first», «second»", "«first», «second»", "«first», «second», «last»"],
  first: ["«mode»a «parameter type»", "«mode»«parameter type»"],
  second: ["«mode»b «parameter type»", "«mode»b «parameter type»", "«mode»b «optional type» DEFAULT NULL"],
  last: ["«mode»c «parameter type»", "c int4 DEFAULT 1", "VARIADIC c int4[]"],
  mode: ["", "", "OUT ", "INOUT "],
  "parameter type": "int4 int8 numeric(6,2) text varchar(3) posint pair record anyelement anycompatible".split(" "),
  "optional type": ["int4", "numeric", "text", "anyelement"],
  call: [
    ...often("CALL «routine name»(«arguments»)", 12),
    "SELECT «routine name»(«arguments»)",
    "CALL «other routine»(«arguments»)",
  ],
  "other routine": ["abs", "int4", "text", "sum", "rank", "json_each", "missing", "missing.p"],
  arguments: [
    ...["", "«argument»", "«argument»", "«argument», «argument»", "«argument», «argument»"],
    ...["«argument», «argument», «argument»", "«argument», b => «argument»", "b => «argument», a => «argument»"],
    "«odd arguments»",
  ],
  "odd arguments": ["*", "DISTINCT 1", "1 ORDER BY 1", "1, 1, VARIADIC ARRAY[1]", "1, 1, 1, 1", "a => 1, 1", "«rare»"],
  argument: ["NULL", "NULL", "NULL", "1", "1", "1.5", "'1'", "$1", "1::int8", "'a'::text", "NULL::pair"],
};

const DEFINITIONS = ["CREATE DOMAIN document AS jsonb", "CREATE DOMAIN bytes AS bytea", "CREATE DOMAIN markup AS xml"];
const SPECIAL_SETTINGS = "ALL|TIME ZONE|TRANSACTION ISOLATION LEVEL|SESSION AUTHORIZATION|role|sort_mem|missing".split("|");

export async function formCases(random: Random, count: number, server: Server): Promise<Case[]> {
  const settings = (await server.rows("SELECT name FROM pg_settings WHERE name NOT LIKE '%.%'")).flat();
  const fill = (name: string): string => {
    if (name === "type") return random.pick(TYPES);
    if (name === "column") return column(random.pick(TYPES));
    if (name !== "constant") return random.template(GRAMMAR[name] ?? [], fill);
    const type = random.pick(TYPES);
    return `${quote(samples(type)[0] ?? "")}::${type}`;
  };
  const statement = (): string => {
    if (random.chance(0.03)) return `SHOW ${random.pick(random.chance(0.5) ? SPECIAL_SETTINGS : settings)}`;
    return fill(random.chance(0.2) ? "call" : "statement");
  };
  const definitions = [...DEFINITIONS, ...random.several(24, 24, () => fill("routine"))];
  const statements = random.several(count - definitions.length, count - definitions.length, statement);
  return [
    ...definitions.map((sql): Case => ({ sql, kind: "definition" })),
    ...statements.map((sql): Case => ({ sql, kind: "query", isForm: true })),
  ];
}
