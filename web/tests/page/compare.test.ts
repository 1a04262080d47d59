// Five systems on one statement.

import assert from "node:assert/strict";
import { test } from "node:test";
import { linkTo, visit } from "./visitor.ts";

test("the strip gives five verdicts, and marks those that differ", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1 UNION SELECT 'a'"));
  await visitor.sees(".system .outcome", ["rejected", "rejected", "rejected", "VARCHAR", "text"]);
  await visitor.sees(".system.differs .name", ["Feldera", "db9"]);
});

test("spelling alone is no difference", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1 + 1"));
  await visitor.sees(".system .outcome", /^integer \| integer \| integer \| INTEGER.* \| integer$/);
  await visitor.sees(".system.differs", []);
});

test("not modelled does not look like rejected", async (t) => {
  const visitor = await visit(t, linkTo("CREATE EXTENSION h3;\nSELECT 'a'::h3index"));
  await visitor.sees(".verdict h2", ["Not modelled"]);
  await visitor.sees(".system[aria-pressed=true].not-modelled:not(.rejected) .outcome", ["not modelled"]);
});

test("a verdict switches to its system", async (t) => {
  const visitor = await visit(t, linkTo("SELECT substr(1234, 3)"));
  await visitor.sees(".verdict h2", ["PostgreSQL 19 rejects this"]);
  await visitor.press(/^PostgreSQL 7\.3/);
  await visitor.sees(".facts dd", ["text", "34"]);
  assert.equal(await visitor.page.getByRole("combobox", { name: "System" }).inputValue(), "postgres-7.3");
});

test("opening the strip shows the reasons side by side, where they part, and how each system is verified", async (t) => {
  const visitor = await visit(t, linkTo("SELECT substr(1234, 3)"));
  await visitor.press(/^Compare/);
  await visitor.sees(".comparison h3", ["PostgreSQL 19", "PostgreSQL 7.3", "Materialize", "Feldera", "db9"]);
  await visitor.sees(".comparison .card:nth-child(2) .parting", /text/);
  await visitor.sees(".comparison .provenance", /real server.*not checked against a server/);
  await visitor.press(/^Close/);
  await visitor.sees(".comparison", []);
});

test("the strip is in view on a phone, above a long explanation", async (t) => {
  const visitor = await visit(t, "", { viewport: { width: 360, height: 640 } });
  await visitor.sees(".system .outcome", /^boolean/);
  const box = await visitor.page.locator(".strip").boundingBox();
  assert.equal(Math.round((box?.y ?? 0) + (box?.height ?? 0)), 640);
});

test("another system's syntax offers the switch as a fix", async (t) => {
  const visitor = await visit(t, linkTo("SELECT '{a=>1}'::map[text=>int]"));
  await visitor.press(/^Apply.*Materialize/);
  await visitor.sees(".verdict h2", ["Materialize answers"]);
});
