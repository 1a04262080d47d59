/** The SQL that is timed: seeded, and valid syntax in every PostgreSQL since 14. */

const COLUMNS = {
  small: "int2",
  n: "int4",
  big: "int8",
  amount: "numeric(10, 2)",
  ratio: "float8",
  quantity: "positive",
  note: "text",
  code: "varchar(10)",
  state: "stage",
  born: "date",
  seen: "timestamptz",
  wait: "interval",
  scores: "int4[]",
  tags: "text[]",
  doc: "jsonb",
  done: "bool",
};

export const SCHEMA = [
  "CREATE DOMAIN positive AS int4 CHECK (VALUE > 0)",
  "CREATE TYPE stage AS ENUM ('new', 'paid')",
  `CREATE TABLE orders (${Object.entries(COLUMNS).map(([name, type]) => `${name} ${type}`)})`,
];

type Family = "number" | "text" | "array" | "time";

const LEAVES: Record<Family, string[]> = {
  number: ["small", "n", "big", "amount", "ratio", "quantity", "1", "2.5"],
  text: ["note", "code", "'a'"],
  array: ["scores", "ARRAY[n, big]"],
  time: ["born", "seen"],
};

/** `{family}` stands for an operand. */
const FORMS: Record<Family, string[]> = {
  number: [
    "{number} + {number}",
    "{number} * {number}",
    "-{number}",
    "abs({number})",
    "length({text})",
    "({array})[1]",
    "CAST({number} AS numeric)",
    "COALESCE({number}, {number})",
    "CASE WHEN {number} < {number} THEN {number} ELSE {number} END",
    "(SELECT {number})",
  ],
  text: ["{text} || {text}", "{text} || {number}", "upper({text})", "CAST({time} AS varchar)", "(SELECT {text})"],
  array: ["array_append({array}, {number})", "{array} || {array}", "(SELECT {array})"],
  time: ["{time} + wait", "GREATEST({time}, {time})", "date_trunc('day', {time})"],
};

const FAMILIES = Object.keys(FORMS) as Family[];
const DEEPEST = 3;
/** How often an operand is of any family at all. It makes about a third of the queries type errors. */
const CARELESSNESS = 0.135;

export function seeded() {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  return { random, pick: <Item>(items: Item[]) => items[Math.floor(random() * items.length)] as Item };
}

export function queries(count: number): string[] {
  const { random, pick } = seeded();
  const expression = (family: Family, depth: number): string =>
    pick(FORMS[family]).replace(/\{(\w+)\}/g, (_, wanted: Family) => {
      const chosen = random() < CARELESSNESS ? pick(FAMILIES) : wanted;
      return depth < DEEPEST && random() < 0.72 ? `(${expression(chosen, depth + 1)})` : pick(LEAVES[chosen]);
    });
  return Array.from({ length: count }, () => `SELECT ${expression(pick(["number", ...FAMILIES]), 1)} FROM orders`);
}

export function tables(count: number): string[] {
  return Array.from(
    { length: count },
    (_, index) =>
      `CREATE TABLE t${index} (id int8 PRIMARY KEY, name varchar(40) NOT NULL, price numeric(10, 2), added timestamp, n int4)`,
  );
}

export function script(statements: string[]): string {
  return statements.map((statement) => `${statement};\n`).join("");
}
