// The JavaScript API, as a program written against release 8428b5e uses it. See docs/compatibility.md.

import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import type { Report } from "../../embed/whycast.ts";
import { ROOT, scratchDirectory } from "../harness.ts";
import { directory, embed, library } from "./embedder.ts";

copyFileSync(new URL("8428b5e/program.js", import.meta.url), join(directory, "program.js"));

/** What the release's command line printed. The scripts are ASCII, so spans are the same in either unit. */
const recorded: { sql: string; explain: boolean; report: Report }[] = readFileSync(
  join(ROOT, "cli/tests/release_8428b5e/reports.jsonl"),
  "utf8",
)
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const scripts = recorded.map(({ sql, explain, report }) => ({ sql, explain, dialect: report.dialect }));

/** Sentences, and what grows with the catalog. Only their type must stay. */
const FREE = ["message", "hint", "text", "reason", "title", "caution", "link", "role", "considered"];
/** Lists that may gain entries. */
const OPEN = ["warnings", "fixes", "steps", "created", "eliminated", "candidates"];

/** Whether a reader of `then`, the value of the field `name`, finds all that it knew in `now`. */
function keeps(then: unknown, now: unknown, name = ""): boolean {
  if (FREE.includes(name)) return typeof then === typeof now;
  if (Array.isArray(then)) {
    if (!Array.isArray(now) || (!OPEN.includes(name) && then.length !== now.length)) return false;
    return (
      now.reduce((found, item) => found + Number(found < then.length && keeps(then[found], item)), 0) === then.length
    );
  }
  if (!(then instanceof Object && now instanceof Object)) return then === now;
  return Object.entries(then).every(([field, value]) => keeps(value, Reflect.get(now, field), field));
}

function check({ reports, ...findings }: { reports: Report[] }): void {
  assert.deepEqual(findings, {
    beforeInit: "Error",
    dialect: "postgres",
    types: ["text", "numeric"],
    call: "1 + 2.5",
    hasReasons: false,
    sharedDefinitions: false,
    misuses: ["TypeError", "TypeError", "TypeError", "TypeError", "RangeError"],
    passedLimit: true,
    upgradeCodeBlocks: "function",
  });
  for (const [index, { sql, report }] of recorded.entries()) {
    assert.ok(keeps(report, reports[index]), `${sql}\nnow: ${JSON.stringify(reports[index])}`);
  }
}

test("the program runs in Node.js, from two files", async () => {
  const { run } = await import(pathToFileURL(join(directory, "program.js")).href);
  check(await run(scripts));
});

test("the program runs in a page, from two files on another origin, under the documented policy", async (t) => {
  const page = await embed(t, "");
  check(await page.evaluate(`import("${library.url}program.js").then(({ run }) => run(${JSON.stringify(scripts)}))`));
  assert.deepEqual(new Set(library.requests), new Set(["whycast.js", "whycast.wasm", "program.js"]));
});

const path = join(directory, "whycast.wasm");
for (const [form, wasm] of Object.entries({
  "a path": () => path,
  "a URL": () => pathToFileURL(path),
  "an address": () => `${library.url}whycast.wasm`,
  bytes: () => readFileSync(path),
  "a compiled module": () => WebAssembly.compile(readFileSync(path)),
})) {
  test(`init takes the engine as ${form}, even after a failure`, async () => {
    const alone = join(scratchDirectory(), "whycast.mjs");
    copyFileSync(join(directory, "whycast.js"), alone);
    const { init, analyze } = await import(pathToFileURL(alone).href);
    await assert.rejects(init());
    await init({ wasm: await wasm() });
    assert.equal(analyze("SELECT 1").statements[0].columns[0].type, "integer");
  });
}
