/** whycast beside PGlite, in one Chromium. */
import type { PGlite } from "@electric-sql/pglite";
import type { Browser } from "playwright-core";
import { ANSWER, firstVisit, gzippedKb, newPage, openApi, openScript, total } from "../../web/tests/engine/probes.ts";
import { DIST, type Host, serve } from "../../web/tests/harness.ts";
import { medianOfRuns, percentile } from "./statistics.ts";
import { queries, SCHEMA, script } from "./workload.ts";

declare global {
  var db: PGlite;
  var keyTimes: number[];
}

const PGLITE = "node_modules/@electric-sql/pglite/dist";
const NUMERIC_OID = 1700;
const PGLITE_PAGE = `<!doctype html><link rel="icon" href="data:,"><p class="${ANSWER.slice(1)}"></p><script type="module">
  import { PGlite } from "./index.js";
  globalThis.db = new PGlite();
  const { resultFields } = await db.describeQuery("SELECT 1 + 2.5");
  if (resultFields[0].dataTypeID === ${NUMERIC_OID}) document.querySelector("p").textContent = "numeric";
</script>`;
const KEYSTROKES = 200;

export interface Subject {
  host: Host;
  directory: string;
}

export async function hosts(): Promise<{ whycast: Subject; pglite: Subject }> {
  const pglite = await serve(PGLITE);
  pglite.files.set("index.html", PGLITE_PAGE);
  return { whycast: { host: await serve(), directory: DIST }, pglite: { host: pglite, directory: PGLITE } };
}

export async function measureLoading(browser: Browser, { host, directory }: Subject) {
  const milliseconds = await medianOfRuns(() => firstVisit(browser, host.url));
  return { milliseconds, kb: total(gzippedKb(host, directory)) };
}

/** Microseconds a query, when the schema and `batch` queries go into each call of `analyze`. */
export async function timeAnalyze(browser: Browser, host: Host, count: number, { batch = count, fixes = true } = {}) {
  const all = queries(count);
  const scripts = Array.from({ length: count / batch }, (_, index) =>
    script([...SCHEMA, ...all.slice(index * batch, (index + 1) * batch)]),
  );
  const page = await openApi(browser, host);
  const memory = () => page.evaluate(() => wasmMemory.buffer.byteLength);
  const idle = await memory();
  const milliseconds = await medianOfRuns(() =>
    page.evaluate(
      ([each, options]) => {
        const started = performance.now();
        for (const sql of each) whycast.analyze(sql, options);
        return performance.now() - started;
      },
      [scripts, { fixes }] as const,
    ),
  );
  const megabytes = ((await memory()) - idle) / 1e6;
  await page.close();
  return { microseconds: (1000 * milliseconds) / count, megabytes };
}

export async function timeDescribeQuery(browser: Browser, host: Host, count: number) {
  const page = await newPage(browser);
  await page.goto(host.url);
  await page.getByText("numeric").waitFor();
  await page.evaluate((sql) => db.exec(sql), script(SCHEMA));
  let rejected = 0;
  const milliseconds = await medianOfRuns(async () => {
    const run = await page.evaluate(async (all) => {
      let errors = 0;
      const started = performance.now();
      for (const sql of all) await db.describeQuery(sql).catch(() => errors++);
      return { elapsed: performance.now() - started, errors };
    }, queries(count));
    rejected = run.errors;
    return run.elapsed;
  });
  await page.close();
  return { microseconds: (1000 * milliseconds) / count, rejected };
}

export interface Editing {
  before: string[];
  edited: string;
  after: string[];
}

/** From each key press to the end of layout after the answer changed. The keys rename a column of `edited`. */
export async function timeKeystrokes(
  browser: Browser,
  host: Host,
  { before, edited, after }: Editing,
  compare = false,
) {
  const sql = script([...before, edited, ...after]);
  const page = await openScript(browser, host, sql, sql.indexOf(" FROM", script(before).length), compare);
  await page.evaluate((selector) => {
    globalThis.keyTimes = [];
    const answer = () => document.querySelector(selector)?.textContent;
    let pressed = { at: 0, answer: answer(), index: -1 };
    const press = ({ timeStamp }: Event) => {
      pressed = { at: timeStamp, answer: answer(), index: keyTimes.length };
    };
    addEventListener("keydown", press, true);
    new MutationObserver(() => {
      if (answer() === pressed.answer || keyTimes.length !== pressed.index) return;
      document.body.getBoundingClientRect();
      keyTimes.push(performance.now() - pressed.at);
    }).observe(document.body, { childList: true, characterData: true, subtree: true });
  }, ANSWER);
  for (let count = 1; count <= KEYSTROKES; count++) {
    await page.keyboard.press(count % 2 ? String(count % 10) : "Backspace");
    await page.waitForFunction((expected) => keyTimes.length === expected, count);
    await page.waitForTimeout(40);
  }
  const times = await page.evaluate(() => keyTimes);
  await page.close();
  return percentile(times, 95);
}
