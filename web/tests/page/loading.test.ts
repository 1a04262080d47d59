// What the page loads after its first answer: CodeMirror, and whycast.data.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import type { Route } from "playwright-core";
import { eventually, host, linkTo, type Visitor, visit } from "./visitor.ts";

/** Opens a link with CodeMirror held back, and gives the function that lets it come. */
async function withoutCodeMirror(t: TestContext, sql: string, width = 1440): Promise<[Visitor, () => Promise<void>]> {
  const visitor = await visit(t, "", { viewport: { width, height: 900 } });
  const { page } = visitor;
  await page.locator(".cm-content").waitFor();
  const asked = new Promise<Route>((resolve) => page.route(/rich-editor/, resolve));
  await visitor.go(`${host.url}index.html${linkTo(sql)}`);
  const release = async () => {
    await (await asked).continue();
    await page.locator(".cm-content").waitFor();
  };
  return [visitor, release];
}

const SCRIPTS = [
  "",
  "-- Is 0.1 equal to 0.1?\nSELECT 0.1::real = 0.1;\n",
  `-- A comment\n\nSELECT\t${"1 + 2.5 * 3, ".repeat(7)}'a'\n-- and another\nFROM (VALUES (1)) v\nWHERE 1 < 2.5;\n`,
  "SELECT 1 + 2.5;\n".repeat(60),
];
for (const width of [1440, 390]) {
  test(`at ${width} px, the answer comes without CodeMirror, and nothing moves when that does`, async (t) => {
    for (const sql of SCRIPTS) {
      const [visitor, release] = await withoutCodeMirror(t, sql, width);
      const box = () => visitor.page.locator(".answer").boundingBox();
      await visitor.sees(".answer", sql ? /numeric|boolean/ : /^Type an expression/);
      const before = await box();
      await release();
      const after = await box();
      assert.ok(before && after && Math.abs(before.y - after.y) < 1, `${before?.y} became ${after?.y}: ${sql}`);
    }
  });
}

test("what is typed before CodeMirror comes is answered, and is kept with its caret and its undo", async (t) => {
  const [visitor, release] = await withoutCodeMirror(t, "SELECT 1 + 2.5");
  await visitor.sees(".hint", ["::numeric"]);
  await visitor.type("SELECT 2 * 4");
  await visitor.sees(".facts dd", ["integer", "8"]);
  await visitor.page.keyboard.press("ArrowLeft");
  await release();
  await visitor.page.keyboard.type("1");
  await visitor.hasSql("SELECT 2 * 14");
  await visitor.sees(".facts dd", ["integer", "28"]);
  await visitor.page.keyboard.press("ControlOrMeta+z");
  await visitor.page.keyboard.press("ControlOrMeta+z");
  await visitor.hasSql("SELECT 1 + 2.5");
});

test("if CodeMirror never comes, the plain editor goes on, and takes a fix", async (t) => {
  const [visitor] = await withoutCodeMirror(t, "SELECT round(7.45::float8, 2)");
  await visitor.press(/^Apply/);
  await visitor.sees(".facts dd", ["numeric", "7.45"]);
  await eventually(() => visitor.editor.inputValue(), "SELECT round(7.45::float8::numeric, 2)");
});

const IN_PARIS = "SELECT timestamptz '2024-07-01 12:00Z' AT TIME ZONE 'Europe/Paris'";
const dataRequests = () => host.requests.filter((name) => name === "whycast.data").length;

test("the data is fetched once, when a script first needs it", async (t) => {
  const before = dataRequests();
  const visitor = await visit(t, linkTo("CREATE EXTENSION citext; SET timezone = 'UTC'; SELECT 'a'::citext"));
  await visitor.sees(".facts .type", ["citext"]);
  await visitor.page.locator(".cm-content").waitFor();
  assert.equal(dataRequests(), before);
  await visitor.paste(IN_PARIS);
  await visitor.sees(".facts dd", /2024-07-01 14:00:00/);
  await visitor.paste("CREATE EXTENSION postgis; SELECT st_point(1, 2)");
  await visitor.sees(".facts .type", ["geometry"]);
  assert.equal(dataRequests(), before + 1);
});

test("without the data the page declines and says why, and a later edit tries again", async (t) => {
  const visitor = await visit(t);
  await visitor.page.route(/whycast\.data/, (route) => route.fulfill({ body: "<p>Not found</p>" }), { times: 1 });
  await visitor.paste("SHOW work_mem");
  await visitor.sees("#notice p", /could not load its data/);
  await visitor.sees(".answer h2", ["Not modelled"]);
  await eventually(async () => {
    await visitor.page.keyboard.type(" ");
    return visitor.read(".facts .type");
  }, ["text"]);
  await visitor.sees("#notice p", []);
});
