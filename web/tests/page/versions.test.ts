// Choosing a version of PostgreSQL.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, linkTo, type Visitor, visit } from "./visitor.ts";

const menu = ({ page }: Visitor, name: string) => page.getByRole("combobox", { name, exact: true });

test("a version takes PostgreSQL's place, and says what arrived when", async (t) => {
  const visitor = await visit(t, linkTo("SELECT uuidv7()"));
  await visitor.sees(".verdict h2", ["PostgreSQL 19 answers"]);
  await menu(visitor, "Version").selectOption({ label: "16" });
  await visitor.sees(".verdict h2", ["PostgreSQL 16 rejects this"]);
  await visitor.sees(".verdict", /uuidv7 arrived in 18/);
  await visitor.sees(".system .name", ["PostgreSQL 16", "PostgreSQL 7.3", "Materialize", "Feldera", "db9"]);
  assert.equal(await menu(visitor, "System").inputValue(), "postgres");

  await visitor.press(/^Apply.*Switch to PostgreSQL 18/);
  await visitor.sees(".verdict h2", ["PostgreSQL 18 answers"]);
  assert.equal(await menu(visitor, "Version").inputValue(), "postgres-18");
});

test("the draft and a link keep the version", async (t) => {
  const visitor = await visit(t);
  await visitor.paste("SELECT 0x1F");
  await menu(visitor, "Version").selectOption({ label: "14" });
  await visitor.sees(".facts dd", /^integer \| 0\b/);
  const link = await visitor.copy(/link/i);
  assert.match(link, /dialect=postgres-14/);

  await eventually(() => visitor.page.evaluate(() => Object.values(localStorage).join()), /postgres-14/);
  await visitor.page.reload();
  await visitor.sees(".verdict h2", ["PostgreSQL 14 answers"]);
  await (await visit(t, link)).sees(".verdict h2", ["PostgreSQL 14 answers"]);
});

test("postgres-19 is postgres, and only PostgreSQL has versions", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1", "dialect=postgres-19&"));
  await visitor.sees(".verdict h2", ["PostgreSQL 19 answers"]);
  assert.equal(await menu(visitor, "Version").inputValue(), "postgres");
  await menu(visitor, "System").selectOption("feldera");
  await eventually(() => menu(visitor, "Version").count(), 0);
});

test("the explorer lists what the chosen version has", async (t) => {
  const visitor = await visit(t, "#view=types&dialect=postgres-18");
  const listed = async () => (await visitor.read(".explorer a.type")).filter((name) => /^oid8?$/.test(name)).sort();
  await eventually(listed, ["oid"]);
  await menu(visitor, "Version").selectOption({ label: "19" });
  await eventually(listed, ["oid", "oid8"]);
});
