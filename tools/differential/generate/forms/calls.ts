/** Procedures that overload one another, and calls of them. */

import { type Choices, often } from "./choices.ts";

export const CALLS: Choices = {
  routine: [
    ...often("CREATE PROCEDURE «routine name»(«parameters») LANGUAGE plpgsql AS 'BEGIN END'", 6),
    "CREATE FUNCTION «routine name»(«parameters») RETURNS record LANGUAGE plpgsql AS 'BEGIN END'",
  ],
  "routine name": ["p", "q", "r", "s", "p2", "q2", "r2", "s2"],
  parameters: ["", "«first»", "«first»", "«first», «second»", "«first», «second»", "«first», «second», «last»"],
  first: ["«mode»a «parameter type»", "«mode»«parameter type»", "a posint"],
  second: ["«mode»b «parameter type»", "«mode»b «parameter type»", "«mode»b «optional type» DEFAULT NULL"],
  last: ["«mode»c «parameter type»", "c int4 DEFAULT 1", "VARIADIC c int4[]"],
  mode: ["", "", "OUT ", "INOUT "],
  "parameter type": "int4 int8 numeric(6,2) text varchar(3) pair record anyelement anycompatible".split(" "),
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
