import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after, test } from "node:test";
import { build, createServer } from "vite";
import type * as Whycast from "../../embed/whycast.ts";
import { firstBlockUnder } from "../embed/manual.ts";
import { launch, ROOT, scratchDirectory, serve } from "../harness.ts";

const { version } = JSON.parse(readFileSync(join(ROOT, "target/npm/package.json"), "utf8"));
const project = scratchDirectory();
const write = (name: string, text: string) => writeFileSync(join(project, name), text);
write("package.json", '{ "type": "module" }');
execFileSync("npm", ["install", join(ROOT, `target/whycast-${version}.tgz`)], { cwd: project, stdio: "pipe" });

const browser = await launch();
after(() => browser.close());

function runInNode(script: string): string[] {
  write("script.js", script);
  return execFileSync(process.execPath, ["script.js"], { cwd: project, encoding: "utf8" }).trimEnd().split("\n");
}

test("the manual's example prints what its comments say, in Node.js", () => {
  const example = firstBlockUnder("javascript.md", "Example");
  assert.deepEqual(
    runInNode(example),
    Array.from(example.matchAll(/\/\/ (.*)/g), (comment) => comment[1]),
  );
});

test("analyze waits for init, which can be retried with the engine's bytes", () => {
  const printed = runInNode(`
    import { readFileSync } from "node:fs";
    import { analyze, init } from "whycast";
    try { analyze("SELECT 1") } catch (error) { console.log(error.message) }
    await init({ wasm: "missing.wasm" }).catch((error) => console.log(error.message.split(":")[0]));
    await init({ wasm: readFileSync(new URL(import.meta.resolve("whycast/whycast.wasm"))) });
    console.log(analyze("SELECT 1").statements[0].columns[0].type);`);
  assert.deepEqual(printed, [
    "whycast is not ready: call `await init()` first.",
    "whycast could not load its engine",
    "integer",
  ]);
});

/** Between them, these draw out every field of a report. */
const SAMPLES = [
  "SELECT 1 + 2.5, NULL, 7 / 2, 2.5::int4, array_append(ARRAY[1], 2.5), COALESCE(1, 2.5)",
  "SELECT round(7.45::float8, 2); SELECT 1 / 0; SELECT “a”; SELECT (",
  "CREATE TABLE t (n int4, s text); SELECT n + $1 FROM t; INSERT INTO t VALUES (2.5, 'a'); SELECT n + s FROM t",
  "GRANT ALL ON t TO reader",
  "VALUES (1), (2); SELECT 'a & b'::tsquery, '$.a'::jsonpath, '<a/>'::xml; SELECT LIST[1]",
  `SELECT ${"(".repeat(100_000)}; CREATE EXTENSION hstore; SELECT 1 UNION SELECT 2.5`,
];

test("the declarations allow real reports, and declare no field that reports lack", async () => {
  const whycast: typeof Whycast = await import(createRequire(join(project, "any.js")).resolve("whycast"));
  await whycast.init();
  const dialects = ["postgres", "postgres-7.3", "materialize", "feldera", "db9"] as const;
  const reports = dialects.flatMap((dialect) => SAMPLES.map((sql) => whycast.analyze(sql, { dialect, explain: true })));
  reports.push(whycast.analyze("", { schema: "TABLE missing" }));
  const json = reports.map((report) => JSON.stringify(report));
  assert.deepEqual(reports, JSON.parse(`[${json}]`));

  write(
    "reports.ts",
    `import { analyze, type Report } from "whycast";
     ${json.map((report, index) => `export const report${index}: Report = ${report};`).join("\n")}
     export const status: string | undefined = document.createElement("whycast-sql").report?.statements[0]?.status;
     // @ts-expect-error
     analyze("SELECT 1", { dialect: "oracle" });`,
  );
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "reports.ts"];
  const checked = spawnSync(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd: project, encoding: "utf8" });
  assert.equal(checked.status, 0, checked.stdout.slice(0, 3000));

  const declarations = readFileSync(join(project, "node_modules/whycast/types/embed/report.d.ts"), "utf8");
  const optionalFields = Array.from(declarations.matchAll(/^\s+(\w+)\?:/gm), (field) => field[1]);
  assert.ok(optionalFields.includes("values"));
  // Some fields appear only in a report that is too large to hand to tsc.
  json.push(JSON.stringify(whycast.analyze("SELECT abs(1::int2);".repeat(2100), { explain: true }).statements.at(-1)));
  assert.deepEqual(
    optionalFields.filter((field) => !json.some((report) => report.includes(`"${field}":`))),
    [],
  );
});

async function checkViteApp(url: string): Promise<void> {
  const page = await browser.newPage();
  await page.goto(url);
  await page.locator("output", { hasText: "bigint" }).waitFor();
  await page.locator("whycast-sql .result", { hasText: "numeric = 3.5" }).waitFor();
  await page.close();
}

write("index.html", '<script type="module" src="main.js"></script><output></output><whycast-sql>1 + 2.5</whycast-sql>');
write(
  "main.js",
  `import { analyze, init, loadData } from "whycast";
   await init();
   await loadData();
   document.querySelector("output").textContent = analyze("SELECT 1::int8").statements[0].columns[0].type;`,
);

test("it works through a Vite build", async (t) => {
  await build({ root: project, base: "./", logLevel: "warn" });
  const host = await serve(join(project, "dist"));
  t.after(host.close);
  await checkViteApp(host.url);
});

test("it works through Vite's development server", async (t) => {
  const server = await createServer({ root: project, logLevel: "warn", server: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.close());
  await server.listen();
  await checkViteApp(server.resolvedUrls?.local[0] ?? "");
});
