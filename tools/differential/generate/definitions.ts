/** A script's own overloads, operators and casts, which compete with each other and with the built-in ones. */

import type { Random } from "../random.ts";

const PLAIN =
  "int2 int4 int8 numeric float4 float8 text varchar bool date timestamptz int4[] text[] posint mood pair int4range";
const POLYMORPHIC =
  "anyelement anyarray anynonarray anyenum anyrange anycompatible anycompatiblearray anycompatiblerange";
const BODY = "LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'";

export const FUNCTION_NAMES = "f g abs length";
export const OPERATOR_NAMES = "=== + ||";

export function definitions(random: Random): string[] {
  const type = () => random.word(random.chance(0.25) ? POLYMORPHIC : PLAIN);
  const overloads = random.several(12, 12, () => {
    const parameters = random.several(1, 3, (position) => `${"abc"[position]} ${type()}`);
    const extra = random.pick(["", "", "", `, d ${random.word(PLAIN)} DEFAULT NULL`, ", VARIADIC d numeric[]"]);
    return `CREATE FUNCTION ${random.word(FUNCTION_NAMES)}(${parameters.join(", ")}${extra}) RETURNS ${type()} ${BODY}`;
  });
  const operators = random.several(4, 4, (number) => {
    const [left, right] = [type(), type()];
    return [
      `CREATE FUNCTION operator_${number}(${left}, ${right}) RETURNS ${random.word(PLAIN)} ${BODY}`,
      `CREATE OPERATOR ${random.word(OPERATOR_NAMES)} (LEFTARG = ${left}, RIGHTARG = ${right}, FUNCTION = operator_${number})`,
    ];
  });
  const casts = random.several(0, 2, () => {
    const pair = [random.word("mood pair floatrange"), random.word("text int4 numeric bool")];
    const [from, to] = random.chance(0.5) ? pair : pair.reverse();
    return `CREATE CAST (${from} AS ${to}) WITH INOUT ${random.pick(["", "AS ASSIGNMENT", "AS IMPLICIT"])}`;
  });
  return [...overloads, ...operators.flat(), ...casts];
}
