/** A partitioned table, and a run of changes to its partitions. */

import type { Random } from "../random.ts";
import { COLUMNS, expression } from "./expressions.ts";

/** Parts of a key, each with values for its bounds. Some of those have another type. */
const KEYS: Record<string, string> = {
  i: "1 2 3 4 5 6 '7' 2+2 1.6 -1 true",
  o: "1 2 3 4 0",
  n: "1 1.0 1.5 2 '2.50' 3 'NaN'",
  t: "'a' 'b' 'c' 'ab' 'd' 1 lower('E')",
  't COLLATE "C"': "'a' 'B' 'c' 'D' 'a_'",
  "lower(v)": "'a' 'b' 'c' 'd'",
  b: "true false 'yes' 1",
  d: "'2020-01-01' '2020-02-01' '2020-03-01' date'2020-01-01'+31 'infinity' '2020-13-01' 1",
  z: "'2020-01-01' '2020-01-01T01:00+01' '2020-02-01' date'2020-03-01' '2020-04-01'",
  p: "'P1D' 'PT24H' 'P2D' 'P1M' 'P30D'",
  "(i * 1.5::float8)": "0 '-0' 1 -2 'NaN' 'infinity' 2.5",
  "((j ->> 'k')::int)": "1 2 3 4 1/0",
  "i int4_ops": "1 2 3 4",
  "i int8_ops": "1 2",
};

export function partitionScript(random: Random, table: string): string[] {
  const strategy = random.word("RANGE RANGE LIST HASH");
  const width = random.chance(strategy === "LIST" ? 0.03 : 0.3) ? 2 : 1;
  const keys = random.several(width, width, () => random.pick(Object.keys(KEYS)));
  const value = (position: number) => {
    const odd = random.chance(strategy === "LIST" ? 0.1 : 0.15);
    const others = strategy === "LIST" ? "NULL NULL NULL i" : "MINVALUE MAXVALUE MINVALUE MAXVALUE NULL";
    return random.word(odd ? others : (KEYS[keys[position] ?? "i"] as string));
  };
  const row = () => random.several(width, width + Number(random.chance(0.05)), value).join(", ");
  const bound = () => {
    if (random.chance(0.08)) return "DEFAULT";
    const modulus = Number(random.word("2 2 4 4 4 8 8 3 0"));
    const forms: Record<string, string> = {
      RANGE: `FROM (${row()}) TO (${row()})`,
      LIST: `IN (${random.several(1, 2, () => value(0)).join(", ")})`,
      HASH: `WITH (MODULUS ${modulus}, REMAINDER ${random.integer(0, modulus)})`,
    };
    return `FOR VALUES ${forms[random.chance(0.05) ? random.word("RANGE LIST HASH") : strategy]}`;
  };
  const partition = () => `${table}_${random.integer(0, 4)}`;
  const change = (number: number) =>
    number < 5
      ? `CREATE TABLE ${table}_${number} PARTITION OF ${table} ${bound()}`
      : random.pick([
          `CREATE TABLE ${table}_${number} PARTITION OF ${table} ${bound()}`,
          `CREATE TABLE IF NOT EXISTS ${partition()} (LIKE ${table})`,
          `ALTER TABLE ${table} DETACH PARTITION ${partition()}`,
          `ALTER TABLE ${table} ATTACH PARTITION ${partition()} ${bound()}`,
          `ALTER TABLE ${table} ATTACH PARTITION ${partition()} ${bound()}`,
          `DROP TABLE IF EXISTS ${partition()}`,
        ]);
  return [
    `CREATE TABLE ${table} (${COLUMNS}) PARTITION BY ${strategy} (${keys.join(", ")})`,
    ...random.several(13, 13, change),
    `ALTER TABLE ${table} DROP ${random.word("i v j t z")}`,
  ];
}

export function keyedByExpression(random: Random, table: string): string[] {
  const key = expression(random, "any", random.integer(1, 2));
  const column = random.word("i t d z");
  return [
    `CREATE TABLE ${table} (${COLUMNS}) PARTITION BY ${random.word("RANGE LIST HASH")} ((${key}))`,
    `ALTER TABLE ${table} RENAME ${column} TO renamed`,
    `ALTER TABLE ${table} DROP renamed`,
  ];
}
