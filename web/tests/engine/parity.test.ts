// The engine that is downloaded has been pruned (tools/site/prune.ts) and has 32-bit addresses. The command line is the
// same code with neither, so the two must agree on everything.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { script, seeded } from "../../../tools/bench/workload.ts";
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

const FIXTURES = join(ROOT, "core/tests/fixtures");
const DIALECTS = readdirSync(FIXTURES).filter((name) => !name.includes(".rs")) as Whycast.Dialect[];

const QUERIES = [
  "SELECT DISTINCT a , t . * , * FROM s . t AS u LEFT JOIN ( SELECT 1 ) v ON a = b WHERE c GROUP BY a ORDER BY a DESC",
  "SELECT f ( a , b => 1 ORDER BY c ) FILTER ( WHERE d ) OVER ( PARTITION BY e ROWS 1 PRECEDING ) FROM f ( 1 ) , ( t )",
  "SELECT CAST ( a AS int ) , CASE a WHEN 1 THEN 2 END FROM ( ( VALUES ( 1 ) ) UNION TABLE t ) x , LATERAL ( TABLE t ) y",
  "WITH w AS ( UPDATE t SET a = 1 RETURNING * ) SELECT * INTO n FROM ( ( t CROSS JOIN ONLY u ) ) LIMIT 1 FOR UPDATE",
].map((query) => query.split(" "));

/** Syntax of other systems that sqlparser knows: each leads towards code that is pruned. */
const FOREIGN = `PIVOT ( sum ( a ) FOR b IN ( 1 ) ) | UNPIVOT ( a FOR b IN ( c ) ) | MATCH_RECOGNIZE ( PATTERN ( a + ) )
  | JSON_TABLE ( a , '$' COLUMNS ( b int PATH '$' ) ) | TABLESAMPLE SYSTEM ( 1 ) | SAMPLE ( 1 ) | TOP 1 | [ 1 ] | : a
  | INTERPOLATE ( a ) | WITH FILL | |> SET a = 1 | EXCLUDE ( a ) | EXCEPT ( a ) | RENAME a AS b | REPLACE ( a AS b )
  | a-b-c | FOR XML AUTO | FOR JSON PATH | SETTINGS a = 1 | WITH ( NOLOCK ) | STRUCT < a int > | COLLATE c | . a
  | INSERT INTO t VALUES ( 1 ) | ( INSERT t ) | ( UPDATE t SET a = 1 ) | ( DELETE t ) | ( MERGE t ) | ( WITH ) | ( TABLE`
  .split(/\s+\|\s+/)
  .map((phrase) => phrase.split(" "));

const everyInsertion = QUERIES.flatMap((words) =>
  FOREIGN.flatMap((phrase) => words.map((_, index) => words.toSpliced(index + 1, 0, ...phrase))),
);

const { random, pick } = seeded();
const splices = Array.from({ length: 3000 }, () => {
  const [words, donor] = [pick(QUERIES), pick([...QUERIES, ...FOREIGN])];
  const from = Math.floor(random() * donor.length);
  return words.toSpliced(random() * words.length, random() * 4, ...donor.slice(from, from + 1 + random() * 5));
});

/** An open bracket would take the next statements with it. */
function balanced(words: string[]): string {
  const open = words.reduce((depth, word) => Math.max(0, depth + Number(word === "(") - Number(word === ")")), 0);
  return words.join(" ") + " )".repeat(open);
}

for (const dialect of DIALECTS) {
  test(`${dialect}: the fixtures get the same reports, reasons included`, () => {
    const files = readdirSync(join(FIXTURES, dialect));
    assert.ok(files.length > 0);
    for (const file of files) assertSameReport(readFileSync(join(FIXTURES, dialect, file), "utf8"), dialect, true);
  });

  test(`${dialect}: foreign and mangled syntax gets the same reports`, () => {
    assertSameReport(script([...everyInsertion, ...splices].map(balanced)), dialect, false);
  });
}
