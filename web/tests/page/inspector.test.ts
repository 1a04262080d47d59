// The editor, the answer, the tree and the reasons.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, linkTo, visit } from "./visitor.ts";

const FACTS = ".facts dd";

test("the first visit opens on a surprise that is already explained", async (t) => {
  const visitor = await visit(t);
  await visitor.hasSql(/SELECT 0\.1::real = 0\.1/);
  await visitor.sees(FACTS, ["boolean", "false"]);
  await visitor.sees(".warning .tag", ["float-comparison"]);
  await visitor.sees(".hint", ["::double precision"]);
  await visitor.sees(".chosen", /=\(real, double precision\)/);
  assert.equal(await visitor.page.title(), "whycast: what type is this SQL, and why?");
});

test("1 + 2.5 shows its type, its overload and its cast, at each key", async (t) => {
  const visitor = await visit(t);
  await visitor.type("1 + 2");
  await visitor.sees(FACTS, ["integer", "3"]);
  await visitor.page.keyboard.type(".5");
  await visitor.sees(FACTS, ["numeric", "3.5"]);
  await visitor.sees(".cm-line", ["1::numeric + 2.5"]);
  await visitor.sees(".node .type", ["numeric", "numeric", "integer", "numeric"]);
  await visitor.sees(".edge > .node button", ["implicit cast"]);
  await visitor.sees(".chosen", ["+(numeric, numeric) → numeric ✓ Chosen"]);
  await visitor.sees(".reason h3", /1 becomes numeric.*implicit cast/);
});

test("round(7.45::float8, 2) shows the error and the argument to blame; its fix applies and undoes", async (t) => {
  const visitor = await visit(t);
  await visitor.type("round(7.45::float8, 2)");
  await visitor.sees(".message", ["function round(double precision, integer) does not exist 42883"]);
  await visitor.sees(".lost .blocked", /^numeric/);
  await visitor.sees(".mark-error", /round/);
  await visitor.sees(".node .type", /double precision/);

  await visitor.press(/^Apply/);
  await visitor.sees(FACTS, ["numeric", "7.45"]);
  await visitor.page.keyboard.press("ControlOrMeta+z");
  await visitor.hasSql("round(7.45::float8, 2)");
});

test("an enum that the script defines is compared through the polymorphic operator", async (t) => {
  const visitor = await visit(t);
  await visitor.type("CREATE TYPE mood AS ENUM ('sad','ok'); SELECT 'ok'::mood < 'sad'");
  await visitor.sees(FACTS, ["boolean", "false"]);
  await visitor.sees(".hint", ["::mood"]);
  await visitor.sees(".chosen", /<\(anyenum, anyenum\)/);
  await visitor.sees(".reasons", /stands for mood/);
  await visitor.press(/^CREATE TYPE/);
  await visitor.sees(".created td:first-child", ["mood", "mood[]"]);
});

test("hints bracket what they apply to, and stay off once switched off", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 7 / 2 * 2.0"));
  await visitor.sees(".cm-line", ["SELECT (7 / 2)::numeric * 2.0"]);
  await visitor.sees(".mark-warning", /7/);
  await visitor.page.locator(".hint").last().click();
  await visitor.sees(".reason h3", /7 \/ 2 becomes numeric/);
  await visitor.page.getByRole("switch", { name: "Show hidden casts" }).click();
  await visitor.sees(".hint", []);
  await visitor.page.reload();
  await visitor.sees(FACTS, ["numeric", "6.0"]);
  await visitor.sees(".hint", []);
});

test("the mouse points at an expression in the editor and in the tree", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 10 + 2.5 * 4"));
  await visitor.page.locator(".cm-line .number", { hasText: "10" }).hover();
  await visitor.sees(".pointer-tip", ["integer = 10 cast to numeric = 10"]);
  await visitor.sees(".node.pointed button", ["10"]);
  await visitor.page.getByRole("button", { name: "*", exact: true }).hover();
  await eventually(async () => (await visitor.page.locator(".mark-pointed").allTextContents()).join(""), /^2\.5 \* 4/);
});

test("the caret selects an expression, with emoji before it", async (t) => {
  const visitor = await visit(t);
  await visitor.paste("SELECT length('😀é') + 2.5");
  await visitor.page.keyboard.press("ArrowLeft");
  await visitor.sees(".mark-selected", ["2.5"]);
  await visitor.sees(".node.selected button", ["2.5"]);
  await visitor.sees(".reason h3", /^2\.5 is numeric/);
});

test("a touch selects an expression, in the editor or in the tree", async (t) => {
  const phone = { hasTouch: true, isMobile: true, viewport: { width: 390, height: 844 } };
  const visitor = await visit(t, linkTo("SELECT 100 + 2.5"), phone);
  await visitor.page.locator(".cm-line .number", { hasText: "2.5" }).tap();
  await visitor.sees(".readout", ["2.5 is numeric, value 2.5"]);
  await visitor.sees(".node.selected button", ["2.5"]);
  await visitor.page.getByRole("button", { name: "implicit cast" }).tap();
  await visitor.sees(".mark-selected", ["100"]);
  await visitor.sees(".reason h3", /^100 becomes numeric/);
});

test("dozens of losing overloads are grouped by rule and folded, near misses first", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1 + 2.5"));
  await visitor.sees(".lost:last-child th .tag", /removed \d\d/);
  assert.ok((await visitor.read(".lost .signature")).length < 12);
  assert.match((await visitor.read(".lost .signature"))[0] ?? "", /real|double precision/);
  await visitor.page.locator(".lost:last-child .fold").click();
  await visitor.sees(".lost .signature", /\+\(point, point\)/);
});

test("completion offers the system's names and the script's own", async (t) => {
  const visitor = await visit(t, linkTo("CREATE TYPE rounding AS ENUM ('up');\nSELECT "));
  await visitor.editor.focus();
  await eventually(() => visitor.editor.getAttribute("aria-autocomplete"), "list");
  await visitor.page.keyboard.type("roun");
  await visitor.sees(".cm-completionLabel", /^(?=.*\brounding\b)(?=.*\bround\b)/);
  await visitor.page
    .getByRole("option", { name: /^rounding/ })
    .first()
    .click();
  await visitor.hasSql(/SELECT rounding$/);
});

test("parameters have a panel that says what decided each", async (t) => {
  const visitor = await visit(
    t,
    linkTo("CREATE TABLE t (id bigint, name text);\nSELECT 1 FROM t WHERE id = $1 AND name LIKE $2"),
  );
  await visitor.sees(".parameters tbody tr", /^\$1 bigint \S.* \| \$2 text \S/);
});

test("a half-typed statement leaves the others standing", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1;\nSELECT 2 +;\nSELECT 'a'"));
  await visitor.sees(".statements .outcome", /^integer = 1 \| error: .* \| text = a$/);
  await visitor.press(/^Next error/);
  await visitor.sees(".verdict h2", ["This could not be read"]);
});

test("the statement can be shown with its casts written out", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1 + 2.5"));
  await visitor.press("Show with explicit casts");
  await visitor.sees(".written-out pre", /1::numeric \+ 2\.5|CAST\(1 AS numeric\)/);
});

test("the keyboard alone reaches a fix and the tree", async (t) => {
  const visitor = await visit(t, linkTo("SELECT length(12)"));
  const tabTo = (name: RegExp) =>
    eventually(async () => {
      await visitor.page.keyboard.press("Tab");
      return visitor.page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent);
    }, name);
  await tabTo(/^Apply/);
  await visitor.page.keyboard.press("Enter");
  await visitor.sees(FACTS, ["integer", "2"]);
  await tabTo(/^12$/);
  await visitor.page.keyboard.press("Enter");
  await visitor.sees(".mark-selected", ["12"]);
});

test("SQL, names and link contents are only ever text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const sql = `CREATE TYPE "${markup}" AS ENUM ('${markup}'); SELECT '${markup}'::"${markup}" AS "${markup}", 1 + '${markup}'`;
  const visitor = await visit(t, linkTo(sql, "compare=1&"));
  await visitor.sees(".message", /<img src=x/);
  for (const view of ["view=types", "view=casts", "view=types&type=", "view=functions&q=", "lesson=", "dialect="]) {
    assert.equal(await visitor.page.locator("main img:not(.cm-widgetBuffer)").count(), 0);
    await visitor.go(`#${view}${view.endsWith("=") ? encodeURIComponent(markup) : ""}`);
    if (!/q=|lesson=/.test(view)) await visitor.sees("main", /<img src=x/);
  }
  assert.equal(await visitor.page.locator("main img:not(.cm-widgetBuffer)").count(), 0);
});

test("what was not checked never reads as accepted", async (t) => {
  const sql = "CREATE EXTENSION odd;\nCREATE TABLE t (n int DEFAULT odd());\nGRANT ALL ON t TO reader;";
  const visitor = await visit(t, linkTo(sql));
  await visitor.sees(".answer h2", ["Not checked"]);
  await visitor.sees(".statements .not-modelled .outcome", [
    "checked in part",
    "checked in part: table t",
    "not checked",
  ]);
  await visitor.sees(".strip .outcome", /^not checked/);
  await visitor.press(/^CREATE TABLE/);
  await visitor.sees(".verdict", /^Checked in part odd was not checked: /);
  await visitor.sees(".mark-unsupported", ["odd", "odd"]);
});
