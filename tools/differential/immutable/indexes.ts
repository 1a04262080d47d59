/** Indexes and exclusion constraints, by every access method and operator class that the server has. */

import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { expression } from "./expressions.ts";

const EXTENSIONS = "btree_gist btree_gin pg_trgm citext hstore ltree intarray cube bloom";
const FURTHER_TYPES = `json json[] text[] xml point box polygon inet cidr char(3) name "char" bytea varbit oid regclass xid int8 float4
  timetz tsvector tsquery int4multirange oidvector label pair jsonpath macaddr`;
const OPERATORS = "= = = <> && && < -|- ~= @> + %";

/** Makes statements about the table `indexed`, once the returned definitions have been run. */
export async function indexes(random: Random, server: Server, columns: string) {
  const extensions = EXTENSIONS.split(" ").filter(() => random.chance(0.5));
  const own = extensions.filter((name) => ["citext", "hstore", "ltree", "cube"].includes(name));
  const further = [...FURTHER_TYPES.split(/\s+/), ...own].map((type, number) => `c${number} ${type}`);
  const definitions = [
    ...extensions.map((name) => `CREATE EXTENSION ${name}`),
    `CREATE TABLE indexed (${columns}, ${further.join(", ")})`,
  ];
  await server.rows(definitions.join(";"));
  // Each class with a column that it is declared for, if there is one.
  const classes = await server.rows(`
    SELECT amname, opcname, (SELECT min(attname) FROM pg_attribute WHERE attrelid = 'indexed'::regclass AND attnum > 0 AND atttypid = opcintype)
    FROM pg_opclass JOIN pg_am m ON m.oid = opcmethod ORDER BY 1, 2`);
  const names = [...columns.split(", "), ...further].map((column) => column.split(" ")[0] as string);

  const statement = (): string => {
    if (random.chance(0.25)) {
      const [key, predicate] = [expression(random, "any", 2), expression(random, "bool", 2)];
      return random.chance(0.6)
        ? `CREATE INDEX ON indexed ((${key}))`
        : `CREATE INDEX ON indexed (i) WHERE ${predicate}`;
    }
    const [, named, fitting] = random.pick(classes);
    const isNamed = random.chance(0.4);
    const ofClass = classes.filter(([, name]) => name === named).map(([method]) => method as string);
    const method =
      isNamed && random.chance(0.9) ? random.pick(ofClass) : random.word("btree hash gin gist gist spgist brin bloom");
    const key = `${isNamed && fitting && random.chance(0.6) ? fitting : random.pick(names)} ${isNamed ? named : ""}`;
    return random.chance(0.35)
      ? `ALTER TABLE indexed ADD EXCLUDE USING ${method} (${key} WITH ${random.word(OPERATORS)})`
      : `CREATE INDEX ON indexed USING ${method} (${key})`;
  };
  return { definitions, statement };
}
