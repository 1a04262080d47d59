/** The SQL/JSON forms on constants, for their values. */

import { type Choices, often } from "./choices.ts";

export const CONSTANTS: Choices = {
  "constant statement": [
    ...often("SELECT JSON_VALUE(«text», «items»«variable»«typed»«on empty»«on error»)", 5),
    ...often("SELECT JSON_QUERY(«text», «items»«variable»«typed»«wrapping»«on no items»«on error»)", 5),
    ...often("SELECT JSON_VALUE(«sample in JSON»«on error»)", 3),
    "SELECT JSON_QUERY(«sample in JSON»«quotes»«on error»)",
    "SELECT JSON_EXISTS(«text», «items»«variable»«exists clause»)",
    "SELECT JSON_OBJECT(«key»: «known», «key»: «known»«nulls»«unique»«built»)",
    "SELECT JSON_ARRAY(«known», «known»«nulls»«built»)",
    "SELECT JSON_ARRAY(SELECT v FROM «rows»«built»)",
    "SELECT JSON_ARRAYAGG(v«nulls»«built») FROM «rows»",
    "SELECT JSON_OBJECTAGG(«key»: v«nulls»«unique»«built») FROM «rows»",
    "SELECT «text»«as json» IS «not»JSON«shape»«unique»",
    "SELECT JSON(«text»«as json»«unique»)",
    "SELECT JSON_SERIALIZE(«text»«as json»«built»)",
    "SELECT * FROM JSON_QUERY(«text», «items»«typed»«on error»)",
    "SELECT JSON_SCALAR(«constant»)",
  ],
  text: [
    ...often(`'{"a": «item», "b": [«item», «item»]}'`, 8),
    ...["'«item»'", "' [«item», «item»] '", `'{"a": «item», "a": «item»}'`, "'{a}'", "NULL"],
  ],
  item: [
    ...["1", "1.5", '"1.5"', '"2"', "true", "null", '"a b"', '"2024-01-31"', '"{1}"', "1e2", "-70000", '""', '"(1,a)"'],
    ...["[]", "[1, 2]", "[[1], [2, 3]]", '["a", null]', "{}", '{"a": 1, "b": "x"}', '{"b": 1, "b": 2}'],
  ],
  "as json": ["", "", "::json", "::jsonb", "::bytea", "::varchar"],
  items: [
    "'$.a'",
    "'$.a'",
    "'$.a'",
    "'$'",
    "'$.b[*]'",
    "'$.c'",
    "'strict $.c'",
    "'$.a + 1'",
    "'$v'",
    "'$.b ? (@ > $v)'",
  ],
  variable: ["", " PASSING 1 AS v", " PASSING «known» AS v"],
  typed: ["", " RETURNING «type»", " RETURNING «usual type»", " RETURNING «usual type»"],
  "usual type": "int4 int2 numeric(6,2) bool text varchar(3) char(5) json jsonb date int4[] pair posint required".split(
    " ",
  ),
  "on empty": ["", "", " ERROR ON EMPTY", " DEFAULT «simple» ON EMPTY"],
  "on no items": ["«on empty»", "«on empty»", " EMPTY ON EMPTY", " EMPTY OBJECT ON EMPTY"],
  "on error": ["", " ERROR ON ERROR", " ERROR ON ERROR", " DEFAULT «simple» ON ERROR"],
  simple: ["'1'", "'1'", "1", "2.5", "NULL"],
  key: ["'a'", "'a'", "'b'", "1", "«constant»", "NULL::text"],
  known: ["«constant»", "«constant»", "«simple»", "«text» FORMAT JSON", "«text»::bytea FORMAT JSON"],
  rows: ["(VALUES («constant»), (NULL)) r (v)", "(VALUES («simple»), (3)) r (v)", "(SELECT 1 WHERE false) r (v)"],
};
