// The cast matrix, the pages of types, and the search over functions.

import { test } from "node:test";
import { eventually, linkTo, visit } from "./visitor.ts";

const cell = (pair: string) => `.matrix [aria-label^="${pair}:"]`;

test("the matrix marks each context with a letter, and a cell opens an example", async (t) => {
  const visitor = await visit(t);
  await visitor.follow("Explorer");
  await visitor.sees(cell("integer to numeric"), ["I"]);
  await visitor.sees(cell("numeric to integer"), ["A"]);
  await visitor.sees(cell("boolean to integer"), ["E"]);
  await visitor.sees(cell("boolean to date"), ["·"]);
  await visitor.page.locator(cell("boolean to date")).click();
  await visitor.sees(".message", /cannot cast type boolean to date/);
  await visitor.page.goBack();
  await visitor.sees(cell("boolean to date"), ["·"]);
});

test("a category filters the matrix and draws its implicit casts from narrow to wide", async (t) => {
  const visitor = await visit(t, "#view=casts");
  await visitor.page.getByRole("navigation", { name: "Categories" }).getByText("numeric").click();
  await visitor.sees(cell("boolean to integer"), []);
  await visitor.sees(".arcs .type", /smallint.*integer.*bigint.*numeric.*real.*double precision/);
  await visitor.sees(".arcs .preferred", /double precision/);
});

test("the arrow keys move through the matrix", async (t) => {
  const visitor = await visit(t, "#view=casts&category=numeric");
  await visitor.page.locator(".matrix [tabindex='0']").focus();
  const [first, second] = await visitor.read(".matrix tbody th");
  await visitor.page.keyboard.press("ArrowRight");
  await eventually(
    () => visitor.page.evaluate(() => document.activeElement?.ariaLabel),
    new RegExp(`^${first} to ${second}:`),
  );
  await visitor.page.keyboard.press("Enter");
  await visitor.sees(".verdict h2", /PostgreSQL/);
});

test("the script's own types are in the matrix, and their examples bring the definitions along", async (t) => {
  const visitor = await visit(t, linkTo("CREATE TYPE mood AS ENUM ('sad', 'ok');\nSELECT 1"));
  await visitor.follow("Explorer");
  await visitor.page.locator(cell("mood to text")).click();
  await visitor.hasSql(/^CREATE TYPE mood/);
  await visitor.sees(".statements .outcome", /^((?!error).)+$/);
});

test("each system has a matrix of its own", async (t) => {
  const visitor = await visit(t, "#view=casts");
  await visitor.sees(cell("integer to text"), ["A"]);
  await visitor.page.getByRole("combobox", { name: "System" }).selectOption("postgres-7.3");
  await visitor.sees(cell("integer to text"), ["I"]);
  for (const dialect of ["materialize", "feldera", "db9"]) {
    await visitor.go(`#view=casts&dialect=${dialect}`);
    await visitor.sees(".explorer > .provenance", new RegExp(`^${dialect}`, "i"));
    await visitor.sees(".matrix .implicit", /I/);
  }
});

test("a type's name leads to its aliases, category, casts and operators, and back", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 2 ^ 3"));
  await visitor.page.locator(".facts a").click();
  await visitor.sees(".type-page h2", ["double precision"]);
  await visitor.sees(".type-facts dd", /^numeric \| yes \| .*float8/);
  await visitor.sees(".type-casts .card:last-child dd:first-of-type", /integer.*real|real.*integer/);
  await visitor.sees(".routines .signature", /\^\(double precision, double precision\)/);
  await visitor.follow("Playground");
  await visitor.hasSql("SELECT 2 ^ 3");
});

test("functions and operators can be searched and tried", async (t) => {
  const visitor = await visit(t, "#view=functions");
  await visitor.page.getByRole("searchbox").pressSequentially("||");
  await visitor.sees(".routines .signature", /\|\|\(text, text\)/);
  await visitor.page.getByRole("searchbox").fill("round");
  await visitor.press("Try round(numeric, integer)");
  await visitor.sees(".chosen", /round\(numeric, integer\)/);
});

test("an extension's page lists what it adds, and its examples install it", async (t) => {
  const visitor = await visit(t, "#view=casts");
  await visitor.follow("Extensions");
  await visitor.sees(".extension-list .extension", /citext.*pg_trgm.*postgis.*vector.*pgcrypto/);
  await visitor.follow("citext");
  await visitor.sees(".type-page h3", /^Types \(1\) \| Casts \(\d+\) \| Operators .* Functions .* Operator classes/);
  await visitor.sees(".routines .aside", /immutable operator/);
  await visitor.press("Try =(citext, citext)");
  await visitor.hasSql(/^CREATE EXTENSION citext;\nSELECT .*::citext = /);
  await visitor.go("#view=extensions&dialect=feldera");
  await visitor.sees(".explorer .lead", /No extension is modelled/);
});
