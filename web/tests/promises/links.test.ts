// Links and embed codes of format 1, as release 8428b5e wrote and documented them. See docs/compatibility.md.

import assert from "node:assert/strict";
import { test } from "node:test";
import { host, visit } from "../page/visitor.ts";
import shared from "./8428b5e/links.json" with { type: "json" };
import { showsComparison, showsSelected, showsSystem, showsTheme, VIEWS } from "./showing.ts";

const here = (text: string) => text.replaceAll("https://whycast.example/", host.url);

for (const { link, dialect, sql, compare, selected } of shared.links) {
  test(`a link that Share wrote for ${dialect} opens whole`, async (t) => {
    const visitor = await visit(t, here(link));
    await visitor.hasSql(sql);
    await showsSystem(visitor, dialect);
    await showsComparison(visitor, compare);
    if (selected) await showsSelected(visitor, selected);
  });
}

test("the embed codes that Share wrote still work", async (t) => {
  const { page } = await visit(t);
  host.files.set("element.html", here(shared.element));
  await page.goto(`${host.url}element.html`);
  const report = await page.waitForFunction(() => document.querySelector("whycast-sql")?.report);
  assert.deepEqual(await report.evaluate((it) => [it?.dialect, it?.statements[0]?.columns[0]?.name]), [
    "materialize",
    "<b>",
  ]);

  host.files.set("iframe.html", here(shared.iframe));
  await page.goto(`${host.url}iframe.html`);
  const frame = page.frameLocator("iframe");
  await frame.getByRole("textbox").filter({ hasText: '"<b>"' }).waitFor();
  await frame.getByText("boolean").first().waitFor();
  assert.equal(await frame.getByRole("banner").isVisible(), false);
});

test("a link written by hand needs no version, and may have a bare + or % and unknown parameters", async (t) => {
  const visitor = await visit(t, "index.html#nonesuch=1&theme=dark&sql=SELECT%201+7 % 4 = 4");
  await visitor.hasSql("SELECT 1+7 % 4 = 4");
  await showsSystem(visitor, "postgres");
  await showsTheme(visitor, "dark");
  await visitor.go("#theme=light&dialect=db9&sql=1");
  await showsSystem(visitor, "db9");
  await showsTheme(visitor, "light");
});

test("links to the tour and the explorer lead where they did", async (t) => {
  const visitor = await visit(t);
  for (const [fragment, place, wanted] of [
    ["#view=tour", VIEWS.lessons, /\w/],
    ["#view=casts", VIEWS.castRows, /boolean/],
    ["#view=casts&dialect=postgres&category=numeric", VIEWS.castRows, /^(?!.*boolean).*bigint/],
    ["#view=casts&dialect=postgres&category=all", VIEWS.castRows, /macaddr/],
    ["#view=types&dialect=materialize", VIEWS.types, /uint8/],
    ["#view=types&dialect=postgres&type=double%20precision", VIEWS.typeName, /double precision/],
    ["#view=functions&dialect=postgres&q=%7C%7C", VIEWS.routines, /\|\|\(text, text\)/],
  ] as const) {
    await visitor.go(fragment);
    await visitor.sees(place, wanted);
  }
});
