// The engine that is downloaded has 32-bit addresses and has been through wasm-opt. The command line is the same code
// with neither, so the two must agree on everything.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { script } from "../../../tools/bench/workload.ts";
import { DEFINITIONS, grammarStatement } from "../../../tools/differential/mistyped/grammar.ts";
import { mistype, tokenize } from "../../../tools/differential/mistyped/tokens.ts";
import { Random } from "../../../tools/differential/random.ts";
import type * as Whycast from "../../embed/whycast.ts";
import { DIST, ROOT } from "../harness.ts";

const whycast: typeof Whycast = await import(join(DIST, "whycast.js"));
await whycast.init();

function assertSameReport(sql: string, dialect: Whycast.Dialect, explain: boolean): void {
  const flags = ["--dialect", dialect, "--format", "json", ...(explain ? ["--explain"] : []), "-"];
  const { stdout } = spawnSync(join(ROOT, "target/debug/whycast"), flags, { input: sql, maxBuffer: 2 ** 28 });
  const native: Whycast.Report = JSON.parse(String(stdout));
  const { statements } = whycast.analyze(sql, { dialect, explain });
  // The two count spans in different units, which agree only in ASCII.
  const ascii = Buffer.byteLength(sql) === sql.length;
  const comparable = (statement: unknown) =>
    JSON.stringify(statement, (key, value) => (!ascii && ["span", "unchecked"].includes(key) ? undefined : value));
  assert.equal(statements.length, native.statements.length);
  statements.forEach((statement, index) => {
    assert.equal(comparable(statement), comparable(native.statements[index]), sql.slice(...statement.span));
  });
}

const DIALECTS: Whycast.Dialect[] = ["postgres", "postgres-7.3", "materialize", "feldera", "db9"];

const KEYWORDS = "all as from join list map not on row select table with zone".split(" ");
const random = new Random(1);
const MISTYPED = random.several(3000, 3000, () =>
  mistype(random, tokenize(grammarStatement(random, KEYWORDS)), KEYWORDS).join(" "),
);

for (const dialect of DIALECTS) {
  test(`${dialect}: the fixtures get the same reports, reasons included`, () => {
    const folder = join(ROOT, "core/src/systems", dialect.replace(/\W/g, ""), "fixtures");
    const files = readdirSync(folder);
    assert.ok(files.length > 0);
    for (const file of files) assertSameReport(readFileSync(join(folder, file), "utf8"), dialect, true);
  });

  test(`${dialect}: mistyped statements get the same reports`, () => {
    assertSameReport(script([...DEFINITIONS, ...MISTYPED]), dialect, false);
  });
}
