// The draft, settings and tour of format 1, as release 8428b5e stored them. See docs/compatibility.md.

import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { host, type Visitor, visit } from "../page/visitor.ts";
import stored from "./8428b5e/storage.json" with { type: "json" };
import { showsHints, showsLesson, showsSolved, showsSystem, showsTheme, switchTheme } from "./showing.ts";

const draft: { dialect: string; sql: string } = JSON.parse(stored["whycast.draft"]);
const tour: { solved: string[]; edits: Record<string, string> } = JSON.parse(stored["whycast.tour"]);

function comeBack(t: TestContext): Promise<Visitor> {
  const localStorage = Object.entries(stored).map(([name, value]) => ({ name, value }));
  return visit(t, "", { storageState: { cookies: [], origins: [{ origin: new URL(host.url).origin, localStorage }] } });
}

async function hasDraftAndSettings(visitor: Visitor, theme: string): Promise<void> {
  await visitor.hasSql(draft.sql);
  await showsSystem(visitor, draft.dialect);
  await showsHints(visitor, false);
  await showsTheme(visitor, theme);
}

/** The reader had edited every example and exercise of the release, so this follows every link to a lesson too. */
test("each lesson keeps its slug, and each example the reader's edit", async (t) => {
  const visitor = await comeBack(t);
  const edits = Object.entries(tour.edits).map(([key, sql]) => [...key.split("/"), sql]);
  assert.equal(new Set(edits.map(([slug]) => slug)).size, 29);
  for (const [slug, example, sql = ""] of edits) {
    await visitor.go(example === "1" ? `#lesson=${slug}` : `#lesson=${slug}&example=${example}`);
    await visitor.hasSql(sql);
    await showsLesson(visitor);
  }
});

test("the draft, the settings and what was solved open, and outlast this release's own writes", async (t) => {
  const visitor = await comeBack(t);
  await hasDraftAndSettings(visitor, "dark");
  await visitor.go("#view=tour");
  await showsSolved(visitor, tour.solved);

  await switchTheme(visitor);
  await visitor.go("#lesson=floats");
  await visitor.hasSql("-- floats 1");
  await visitor.paste("-- written today");
  await visitor.page.reload();
  await visitor.hasSql("-- written today");

  await visitor.go("#lesson=enums");
  await visitor.hasSql("-- enums 1");
  await visitor.go("#view=tour");
  await showsSolved(visitor, tour.solved);
  await visitor.go("");
  await hasDraftAndSettings(visitor, "light");
});
