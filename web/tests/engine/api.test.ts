import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, serve } from "../harness.ts";
import { openApi } from "./probes.ts";

const [browser, host] = await Promise.all([launch(), serve()]);
after(() => Promise.all([browser.close(), host.close()]));
const page = await openApi(browser, host);

const stillWorks = async () =>
  assert.equal(await page.evaluate(() => whycast.analyze("1 + 2.5").statements[0]?.columns[0]?.type), "numeric");

test("spans count UTF-16 units, whatever comes before them", async () => {
  const calls = await page.evaluate(() =>
    ["", "\uFEFF", "/* é 😀 */", "/* \uD800 */", "SELECT '語';\r\n"].map((prefix) => {
      const sql = `${prefix}SELECT 1 + 2.5`;
      return whycast
        .analyze(sql)
        .statements.flatMap((statement) => statement.calls.map(({ span }) => sql.slice(...span)))
        .join();
    }),
  );
  assert.deepEqual(calls, Array(5).fill("1 + 2.5"));
});

test("SQL NULL is null, and reasons come only when asked for", async () => {
  const [plain, explained] = await page.evaluate(() =>
    [false, true].map((explain) => whycast.analyze("SELECT NULL::int4, 1", { explain }).statements[0]),
  );
  assert.deepEqual(plain?.values, [null, "1"]);
  assert.equal(plain?.tree, undefined);
  assert.ok(explained?.tree?.some((node) => node.steps.length > 0));
});

test("fixes come unless they are turned off, which changes nothing else", async () => {
  const [byDefault, on, off] = await page.evaluate(() =>
    [undefined, true, false].map((fixes) => whycast.analyze("SELECT round(7.45::float8, 2)", { fixes }).statements[0]),
  );
  assert.deepEqual(on?.fixes[0]?.columns, ["numeric"]);
  assert.deepEqual(byDefault, on);
  assert.deepEqual(off, { ...on, fixes: [] });
});

test("calls share no definitions", async () => {
  await page.evaluate(() => whycast.analyze("CREATE TABLE t (n int4)"));
  assert.equal(await page.evaluate(() => whycast.analyze("SELECT n FROM t").statements[0]?.error?.code), "42P01");
});

test("a schema is loaded first, and no span is a place in it", async () => {
  const sql = "SELECT '😀', n + 2.5 FROM t";
  const schema = ["CREATE TABLE t (n int4) -- é", "\nSELECT '😀', 'open"];
  const report = await page.evaluate(([sql, schema]) => whycast.analyze(sql, { schema }), [sql, schema] as const);
  assert.deepEqual(
    report.statements.map(({ calls }) => calls.map(({ span }) => sql.slice(...span))),
    [["n + 2.5"]],
  );
  assert.deepEqual(
    report.schema_problems?.map(({ index, line, column, code }) => [index, line, column, code]),
    [[1, 2, 13, "42601"]],
  );
  const alone = await page.evaluate(() => whycast.analyze("TABLE t", { schema: "CREATE TABLE t (n int4)" }));
  assert.deepEqual([alone.statements[0]?.status, alone.schema_problems], ["ok", undefined]);
});

for (const [call, message] of [
  ["analyze('1', { schema: [1] })", "TypeError: schema must be of type string, not number"],
  ["analyze()", "TypeError: sql must be of type string, not undefined"],
  ["analyze(['SELECT 1'])", "TypeError: sql must be of type string, not array"],
  ["analyze('1', 'feldera')", "TypeError: options must be of type object, not string"],
  ["analyze('1', { dialect: null })", "TypeError: dialect must be of type string, not null"],
  ["analyze('1', { explain: 'yes' })", "TypeError: explain must be of type boolean, not string"],
  ["analyze('1', { fixes: 0 })", "TypeError: fixes must be of type boolean, not number"],
  ["analyze('1', { dialekt: 'db9' })", 'TypeError: unknown option "dialekt": choose from dialect, explain, fixes'],
  ["analyze('1', { dialect: 'oracle' })", 'RangeError: unknown dialect "oracle": choose from postgres, '],
] as const) {
  test(`${call} throws a clear error, and the engine stays usable`, async () => {
    await assert.rejects(page.evaluate(`whycast.${call}`), (error: Error) => error.message.includes(message));
    await stillWorks();
  });
}

test("an engine that is stopped half-way is replaced, with no new download", async () => {
  const downloads = host.requests.length;
  const messages = await page.evaluate(() => {
    // Calls from nearer and nearer the top of a full stack, until there is room: some overflow inside the engine.
    const seen = new Set<string>();
    const descend = (): void => {
      try {
        descend();
      } catch {
        try {
          whycast.analyze(`SELECT ${"abs(".repeat(30)}1${")".repeat(30)}`);
        } catch (error) {
          seen.add((error as Error).message);
          throw error;
        }
      }
    };
    descend();
    return [...seen];
  });
  assert.ok(messages.some((message) => message.includes("It restarts at the next call")));
  await stillWorks();
  assert.equal(host.requests.length, downloads);
});

test("a host that does not know the wasm media type will do", async () => {
  const plain = await browser.newPage();
  await plain.route(/\.wasm/, async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "text/plain" }),
  );
  await plain.goto(`${host.url}blank.html`);
  const script = 'import("./whycast.js").then(async (w) => (await w.init(), w.analyze("1").statements[0].status))';
  assert.equal(await plain.evaluate(script), "ok");
});
