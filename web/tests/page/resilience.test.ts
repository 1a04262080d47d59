// The engine being slow to come, not coming, or trapping; and trees too large to draw.

import assert from "node:assert/strict";
import { test } from "node:test";
import { host, linkTo, visit } from "./visitor.ts";

/** Makes the engine trap on every edit for as long as `trapping` is set. */
const TRAPPABLE = `{
  const instantiate = WebAssembly.instantiate;
  window.instances = 0;
  WebAssembly.instantiate = async (...parts) => {
    const { exports } = await instantiate(...parts);
    window.instances++;
    const page_edit = (page, text, length) => {
      if (window.trapping && length > 0) throw new WebAssembly.RuntimeError("unreachable");
      return exports.page_edit(page, text, length);
    };
    return Object.create(WebAssembly.Instance.prototype, { exports: { value: { ...exports, page_edit } } });
  };
}`;

test("after a trap the text is kept, the visitor is told, and a fresh engine answers", async (t) => {
  const visitor = await visit(t, "", { before: TRAPPABLE });
  await visitor.page.evaluate("trapping = true");
  await visitor.paste("SELECT 1 + 2");
  await visitor.sees("#notice p", /restarted/);
  await visitor.sees(".answer", /^Type an expression/);
  await visitor.hasSql("SELECT 1 + 2");
  assert.equal(await visitor.page.evaluate("instances"), 2);

  await visitor.page.evaluate("trapping = false");
  await visitor.page.keyboard.type(".5");
  await visitor.sees(".facts dd", ["numeric", "3.5"]);
  await visitor.sees("#notice p", []);
});

test("the page says that it is loading, and keeps the SQL in view if the engine never comes", async (t) => {
  const visitor = await visit(t);
  const { page } = visitor;
  const asked = new Promise<() => Promise<void>>((resolve) =>
    page.route(/whycast\.wasm/, (route) => resolve(() => route.abort())),
  );
  await page.goto(`${host.url}index.html${linkTo("SELECT 42")}`, { waitUntil: "commit" });
  await visitor.sees(".loading", /Loading/);
  await page.route(/whycast\.wasm/, (route) => route.abort());
  await (await asked)();
  await visitor.sees("#notice p", /could not be loaded/);
  await visitor.hasSql("SELECT 42");
});

const many = (count: number, part: string, separator: string) => Array(count).fill(part).join(separator);
const LARGE = {
  "100 levels of nesting": `SELECT ${"abs(".repeat(100)}1${")".repeat(100)}`,
  "a chain of 1,000 additions": `SELECT ${many(1000, "1", " + ")}`,
  "1,000 UNION ALL arms": many(1000, "SELECT 1", " UNION ALL "),
  "10,000 rows of VALUES": `VALUES ${many(10_000, "(1)", ", ")}`,
};
for (const [name, sql] of Object.entries(LARGE)) {
  test(`${name}: answered, with only part of the tree drawn`, async (t) => {
    const visitor = await visit(t, linkTo(sql));
    await visitor.sees(".facts .type", ["integer"]);
    assert.ok((await visitor.read(".node")).length < 80);
    await visitor.page.locator(".tree .more").first().click();
    await visitor.sees(".node.selected .type", ["integer"]);
    await visitor.sees("#notice p", []);
  });
}
