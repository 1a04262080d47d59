// The engine with and without whycast.data.

import assert from "node:assert/strict";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type * as Whycast from "../../embed/whycast.ts";
import { DIST, launch, ROOT, scratchDirectory, serve } from "../harness.ts";
import { openApi } from "./probes.ts";

/** A copy of the library that has only its two files. */
async function withoutData(): Promise<typeof Whycast> {
  const directory = scratchDirectory();
  copyFileSync(join(DIST, "whycast.js"), join(directory, "whycast.mjs"));
  copyFileSync(join(DIST, "whycast.wasm"), join(directory, "whycast.wasm"));
  const library: typeof Whycast = await import(join(directory, "whycast.mjs"));
  await library.init();
  return library;
}

const IN_PARIS = "SELECT timestamptz '2024-07-01 12:00Z' AT TIME ZONE 'Europe/Paris'";

test("without the data, the engine gives fewer answers and no other ones", async () => {
  const [whole, lacking]: [typeof Whycast, typeof Whycast] = [
    await import(join(DIST, "whycast.js")),
    await withoutData(),
  ];
  await whole.init();
  const folder = join(ROOT, "core/src/systems/postgres/fixtures");
  let withheld = 0;
  for (const file of readdirSync(folder).filter((name) => /time|extension|show/.test(name))) {
    const sql = readFileSync(join(folder, file), "utf8");
    const expected = whole.analyze(sql).statements;
    lacking
      .analyze(sql, { explain: true })
      .statements.forEach(({ status, columns, values, error, span, tree }, index) => {
        const right = expected[index];
        const text = `${file}: ${sql.slice(...span)}`;
        const mayBeOutranked = tree?.some(({ steps }) => steps.some(({ rule }) => rule === "unknown-overloads"));
        if (right?.status === "unsupported" || mayBeOutranked) return;
        if (values) assert.deepEqual(values, right?.values, text);
        if (error) assert.equal(right?.status, "error", text);
        if (status === "ok" && right?.status === "ok") assert.deepEqual(columns, right.columns, text);
        withheld += Number(status !== right?.status || Boolean(values) !== Boolean(right?.values));
      });
  }
  assert.ok(withheld > 50, `only ${withheld} answers needed the data`);
});

test("loadData takes only this engine's data, and can be tried again", async () => {
  const { analyze, loadData } = await withoutData();
  const [created] = analyze("CREATE EXTENSION postgis").statements;
  assert.match(created?.not_checked?.[0]?.message ?? "", /whycast\.data/);
  const bytes = readFileSync(join(DIST, "whycast.data"));
  await assert.rejects(loadData(), /could not load its data/);
  await assert.rejects(loadData(bytes.subarray(1)), /not the whycast\.data that was built with this engine/);
  await loadData(bytes);
  assert.deepEqual(analyze(IN_PARIS).statements[0]?.values, ["2024-07-01 14:00:00"]);
});

test("in a page, analyze waits to be given the data, and an element fetches it", async (t) => {
  const [browser, host] = await Promise.all([launch(), serve()]);
  t.after(() => Promise.all([browser.close(), host.close()]));
  const page = await openApi(browser, host);
  const value = () => page.evaluate((sql) => whycast.analyze(sql).statements[0]?.values?.[0], IN_PARIS);
  const firstReport = (sql: string) =>
    page.evaluate((sql) => {
      document.body.append(Object.assign(document.createElement("whycast-sql"), { textContent: sql }));
      return new Promise((resolve) =>
        document.addEventListener("whycast-report", ({ detail }) => resolve(detail.statements[0]?.values)),
      );
    }, sql);
  assert.equal(await value(), undefined);
  assert.deepEqual(await firstReport("SELECT 1"), ["1"]);
  assert.ok(!host.requests.includes("whycast.data"));
  assert.deepEqual(await firstReport(IN_PARIS), ["2024-07-01 14:00:00"]);
  assert.equal(await value(), "2024-07-01 14:00:00");

  const other = await openApi(browser, host);
  const script = "whycast.loadData().then(() => whycast.analyze('SHOW work_mem').statements[0].status)";
  assert.equal(await other.evaluate(script), "ok");
});
