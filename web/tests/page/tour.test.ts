// The lessons as a reader meets them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { blocks, lessonFiles, readLesson } from "../../lessons/read.ts";
import { host, visit } from "./visitor.ts";

const FEEDBACK = ".feedback";

test("the lessons are fetched only when the tour is opened", async (t) => {
  host.requests.length = 0;
  const visitor = await visit(t);
  assert.ok(!host.requests.includes("lessons.json"));
  await visitor.follow("Tour");
  await visitor.sees(
    ".chapter li a > :last-child",
    lessonFiles().map((file) => readLesson(file).title),
  );
});

test("a lesson is found by an error message that has other names in it", async (t) => {
  const visitor = await visit(t, "#view=tour");
  const search = visitor.page.getByRole("searchbox");
  await search.fill('ERROR:  column "age" is of type bigint but expression is of type character varying');
  await visitor.sees(".found li:first-child", /Storing allows more/);
  await search.fill("could not determine data type of parameter $4");
  await visitor.sees(".found li:first-child", /Parameters take/);
  await search.fill("42725");
  await visitor.sees(".found li", /too many choices/);
  await search.fill("zebra");
  await visitor.sees(".found", /No lesson/);
});

test("a lesson has a link of its own and live examples, and the arrow keys turn the page", async (t) => {
  const visitor = await visit(t, "#lesson=preferred-types");
  await visitor.sees(".facts dd", ["double precision", "8"]);
  await visitor.follow("Run example 2");
  await visitor.sees(".facts dd", /^numeric/);
  await visitor.page.keyboard.press("ArrowRight");
  await visitor.sees(".lesson h2", ["Aggregates change the type"]);
  await visitor.page.keyboard.press("ArrowLeft");
  await visitor.sees(".lesson h2", ["Preferred types break ties"]);
  await visitor.editor.press("ArrowRight");
  assert.match(await visitor.copy(/^Copy link/), /#lesson=preferred-types$/);
});

test("a prediction is judged by the engine, under any of the type's names, and is remembered", async (t) => {
  const visitor = await visit(t, "#lesson=preferred-types");
  const input = visitor.page.getByRole("textbox", { name: "Your prediction" });
  await input.fill("real");
  await visitor.press("Check");
  await visitor.sees(FEEDBACK, ["Not real. Try again."]);
  await input.fill("FLOAT8");
  await visitor.press("Check");
  await visitor.sees(FEEDBACK, ["✓ Correct."]);
  await visitor.go("#view=tour");
  await visitor.page.reload();
  await visitor.sees("li:has(.solved)", /^✓ Preferred types break ties$/);
});

test("a repair passes by any right edit, but not by deleting the task", async (t) => {
  const visitor = await visit(t, "#lesson=functions");
  await visitor.follow("Fix it in the editor");
  await visitor.sees(FEEDBACK, /Not yet: function round/);
  await visitor.paste("SELECT 1.41");
  await visitor.sees(FEEDBACK, /Not yet: keep round\(/);
  await visitor.press("Reset");
  await visitor.hasSql("SELECT round(sqrt(2), 2);");
  await visitor.paste("SELECT round(CAST(sqrt(2) AS numeric), 2)");
  await visitor.sees(FEEDBACK, ["✓ Correct."]);
  await visitor.page.reload();
  await visitor.hasSql(/CAST/);
});

test("every exercise starts unsolved, and is solved by its own answer", async (t) => {
  const visitor = await visit(t, "#view=tour");
  for (const file of lessonFiles()) {
    const { slug, title, exercise } = readLesson(file);
    const answer = blocks(file.source).at(-1);
    await visitor.go(`#lesson=${slug}${exercise.kind === "repair" ? "&example=exercise" : ""}`);
    await visitor.sees(".lesson h2", [title]);
    if (exercise.kind === "repair") {
      await visitor.sees(FEEDBACK, /^Not yet/);
      await visitor.paste(answer?.sql ?? "");
    } else {
      await visitor.sees(FEEDBACK, [""]);
      await visitor.page.getByRole("textbox", { name: "Your prediction" }).fill(answer?.expectations[0]?.wanted ?? "");
      await visitor.press("Check");
    }
    await visitor.sees(FEEDBACK, ["✓ Correct."]);
  }
});
