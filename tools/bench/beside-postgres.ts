/** Size and speed beside PGlite in a browser, and beside a native PostgreSQL. */
import { DOWNLOAD_GUARD_KB } from "../../web/tests/engine/probes.ts";
import { launch } from "../../web/tests/harness.ts";
import { type Editing, hosts, measureLoading, timeAnalyze, timeDescribeQuery, timeKeystrokes } from "./browser.ts";
import { timeCommandLine, timeServer } from "./native.ts";
import { medianOfRuns } from "./statistics.ts";
import { figure, heading, row, verdict } from "./table.ts";
import { queries, SCHEMA, script, tables } from "./workload.ts";

export async function printBesidePostgres(): Promise<void> {
  const browser = await launch();
  const { whycast, pglite } = await hosts();

  heading("Measure", "whycast", "PGlite 0.6.3", "Target");

  const ours = await measureLoading(browser, whycast);
  const theirs = await measureLoading(browser, pglite);
  row(
    "Gzipped download up to the first answer",
    figure(ours.kb, " KB"),
    figure(theirs.kb, " KB"),
    verdict(`at most ${figure(DOWNLOAD_GUARD_KB, " KB")}`, ours.kb <= DOWNLOAD_GUARD_KB),
  );
  row(
    "Navigation to first answer",
    figure(ours.milliseconds, " ms"),
    figure(theirs.milliseconds, " ms"),
    verdict("10 times sooner", ours.milliseconds * 10 <= theirs.milliseconds),
  );

  const thousand = await timeAnalyze(browser, whycast.host, 1000);
  const described = await timeDescribeQuery(browser, pglite.host, 1000);
  row(
    "`analyze` per statement, in a script of 1,000",
    figure(thousand.microseconds, " µs"),
    figure(described.microseconds, " µs"),
    verdict("3 times faster", thousand.microseconds * 3 <= described.microseconds),
  );
  const unfixed = await timeAnalyze(browser, whycast.host, 1000, { fixes: false });
  row("The same, with `fixes: false`", figure(unfixed.microseconds, " µs"), "", "");
  const tenThousand = await timeAnalyze(browser, whycast.host, 10_000);
  row(
    "With fixes, in a script of 10,000",
    figure(tenThousand.microseconds, " µs"),
    "",
    verdict("linear, within a half", tenThousand.microseconds <= 1.5 * thousand.microseconds),
  );
  const single = await timeAnalyze(browser, whycast.host, 1000, { batch: 1 });
  row("The same, one call each, reading the schema every time", figure(single.microseconds, " µs"), "", "");
  row(
    "Memory taken by 1,000 and by 10,000 statements",
    `${figure(thousand.megabytes, "")} and ${figure(tenThousand.megabytes, " MB")}`,
    "",
    verdict("linear, within a half", tenThousand.megabytes <= 15 * thousand.megabytes),
  );

  const native = await timeCommandLine();
  const server = await timeServer();
  row(
    "Native, per statement",
    figure(native, " µs"),
    server ? `native PostgreSQL ${server.version}: ${figure(server.microseconds, " µs")}` : "no server is installed",
    server ? verdict("no slower than PREPARE", native <= server.microseconds) : "",
  );
  row("The same, with `--no-fixes`", figure(await timeCommandLine("--no-fixes"), " µs"), "", "");

  const typing = (editing: Editing, compare = false) =>
    medianOfRuns(() => timeKeystrokes(browser, whycast.host, editing, compare), 3);
  const others = queries(50 - SCHEMA.length - 1);
  const amid = {
    before: [...SCHEMA, ...others.slice(0, 22)],
    edited: "SELECT n, n + 2.5 AS c FROM orders",
    after: others.slice(22),
  };
  const inScript = await typing(amid);
  row("Keystroke to result, 50 statements", figure(inScript, " ms"), "", verdict("under 16 ms", inScript < 16));
  const opened = await typing(amid, true);
  row("The same, with all five explanations open", figure(opened, " ms"), "", "");
  const below = { before: tables(2000), edited: "SELECT n, n + price AS c FROM t1000", after: [] };
  const inSchema = await typing(below);
  row("Keystroke to result, below 2,000 tables", figure(inSchema, " ms"), "", verdict("under 50 ms", inSchema < 50));

  const length = figure(script(queries(1000)).length / 1000, " characters");
  console.log(`\nThe browser is Chromium ${browser.version()}.`);
  console.log(`The queries average ${length}, and PostgreSQL rejects ${figure(described.rejected / 10, "%")} of them.`);

  await Promise.all([browser.close(), whycast.host.close(), pglite.host.close()]);
}
