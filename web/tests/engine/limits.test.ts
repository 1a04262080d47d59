// A browser gives WebAssembly far less stack than a native thread has, so the limits are tested here too.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { queries, SCHEMA, script, tables } from "../../../tools/bench/workload.ts";
import { launch, serve } from "../harness.ts";
import { ANSWER, openApi, openScript } from "./probes.ts";

const [browser, host] = await Promise.all([launch(), serve()]);
after(() => Promise.all([browser.close(), host.close()]));
const api = await openApi(browser, host);

const DIALECTS = ["postgres", "postgres-7.3", "materialize", "feldera", "db9"] as const;

const chain = (count: number, term: string, joint: string) => Array(count).fill(term).join(joint);
const nest = (depth: number, open: string, core: string, close: string) =>
  open.repeat(depth) + core + close.repeat(depth);

const NESTINGS: Record<string, (depth: number) => string> = {
  brackets: (depth) => `SELECT ${nest(depth, "(", "1", ")")}`,
  "bracketed sums": (depth) => `SELECT ${nest(depth, "1 + (", "1", ")")}`,
  calls: (depth) => `SELECT ${nest(depth, "abs(", "1", ")")}`,
  CASE: (depth) => `SELECT ${nest(depth, "CASE WHEN true THEN ", "1", " END")}`,
  casts: (depth) => `SELECT 1${"::int4".repeat(depth)}`,
  subqueries: (depth) => `SELECT ${nest(depth, "(SELECT ", "1", ")")}`,
  "derived tables": (depth) => nest(depth, "SELECT n FROM (", "SELECT 1 AS n", ") AS t"),
};

const CHAINS: Record<string, (length: number) => string> = {
  "+": (length) => `SELECT ${chain(length, "1", " + ")}`,

  "UNION ALL arms": (length) => chain(length, "SELECT 1", " UNION ALL "),
};

const STRUCTURES: Record<string, (size: number) => string> = {
  "open brackets": (size) => "(".repeat(size),
  arrays: (size) => `SELECT ${nest(size, "ARRAY[", "1", "]")}`,
  rows: (size) => `SELECT ${nest(size, "ROW(", "1", ")")}`,
  NOT: (size) => `SELECT ${"NOT ".repeat(size)}true`,
  "JSON levels": (size) => `SELECT '${nest(size, "[", "1", "]")}'::jsonb`,
  joins: (size) => `SELECT 1 FROM ${Array.from({ length: size }, (_, n) => `(SELECT 1) t${n}`).join(" CROSS JOIN ")}`,
};

const sized = (shapes: Record<string, (size: number) => string>, size: number) =>
  Object.entries(shapes).map(([name, make]) => [`${size} ${name}`, make(size)] as const);

const PROMISED = [
  ...sized(NESTINGS, 100),
  ...sized(CHAINS, 1000),
  ["1000 OR", `SELECT ${chain(1000, "1 = 2", " OR ")}`],
  ["an IN list of 10000", `SELECT 1 IN (${chain(10_000, "2", ", ")})`],
  ["VALUES of 10000", `VALUES ${chain(10_000, "(1)", ", ")}`],
] as const;

function verdicts(sql: string, dialect: (typeof DIALECTS)[number] = "postgres", explain = true): Promise<string[]> {
  return api.evaluate(
    ([text, options]) => [
      ...new Set(
        whycast.analyze(text, options).statements.map((each) => (each.unsupported?.limit ? "limit" : each.status)),
      ),
    ],
    [sql, { dialect, explain }] as const,
  );
}

for (const [name, sql] of PROMISED) {
  test(`${name}: analysed and explained, by the API and in the page`, async () => {
    assert.deepEqual(await verdicts(sql), ["ok"]);
    const page = await openScript(browser, host, sql);
    assert.match(await page.locator(ANSWER).first().innerText(), /integer|boolean/);
    assert.equal(await page.locator("#notice").innerText(), "");
    await page.close();
  });
}

test("a script of 5 MB is analysed", async () => {
  const sql = script([...SCHEMA, ...tables(10_000), ...queries(60_000)]);
  assert.ok(sql.length > 5_000_000);
  assert.deepEqual(await verdicts(sql, "postgres", false), ["ok", "error"]);
});

test("a chain of OR is flat, so it needs no limit", async () => {
  assert.deepEqual(await verdicts(`SELECT ${chain(100_000, "1 = 2", " OR ")}`, "postgres", false), ["ok"]);
});

for (const [name, sql] of sized({ ...NESTINGS, ...CHAINS }, 100_000)) {
  test(`${name}: refused by a named limit`, async () => assert.deepEqual(await verdicts(sql), ["limit"]));
}

// The stack is at its deepest just inside a limit, so each shape is tried there, in each system.
for (const [name, make] of Object.entries({ ...NESTINGS, ...CHAINS, ...STRUCTURES })) {
  test(`${name}: no size overflows the stack`, async () => {
    let [accepted, refused] = [1, 20_000];
    while (refused - accepted > 1 + accepted / 100) {
      const size = Math.ceil(Math.sqrt(accepted * refused));
      if ((await verdicts(make(size), "postgres", false)).includes("limit")) refused = size;
      else accepted = size;
    }
    for (const dialect of DIALECTS) assert.equal((await verdicts(make(accepted), dialect)).length, 1);
  });
}
