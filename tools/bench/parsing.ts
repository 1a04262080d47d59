/** The parser alone, beside that of the release, which is built from the repository's history. */
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { figure, heading, row, verdict } from "./table.ts";
import { queries, script, tables } from "./workload.ts";

const RELEASE = "8428b5e";
const RELEASE_TREE = `target/release-${RELEASE}`;
const EXAMPLE = "cli/examples/time_parsing.rs";
const TURNS = 15;

/** core/src/playground/parsing.rs, in the release's names. It is the only change to the release's core. */
const RELEASE_ENTRY_POINT = `
pub mod parsing {
    use crate::{Dialect, syntax, systems};

    pub fn count_readable(sql: &str, dialect: Dialect) -> usize {
        let grammar = systems::of(dialect).grammar();
        let parsed = syntax::split(sql, grammar).into_iter().map(|span| syntax::parse(sql, span, grammar));
        parsed.map(core::hint::black_box).filter(Result::is_ok).count()
    }
}
`;

interface Timers {
  present: string;
  /** Missing in a shallow clone. */
  released?: string;
}

export function printParsing(): void {
  const timers = { present: buildTimer("."), released: unpackRelease() ? buildTimer(RELEASE_TREE) : undefined };
  heading("Parsing alone, per statement", "Now", `At ${RELEASE}`, "Speed-up", "Target");
  for (const [name, statements] of Object.entries({ Queries: queries(500), "CREATE TABLE": tables(500) })) {
    const { present, released } = timeParsing(timers, statements);
    const beside = released
      ? [
          figure(released, " µs", 2),
          figure(released / present, " times", 2),
          verdict("twice as fast", 2 * present <= released),
        ]
      : ["not in this clone", "", ""];
    row(name, figure(present, " µs", 2), ...beside);
  }
}

function unpackRelease(): boolean {
  if (!existsSync(join(RELEASE_TREE, EXAMPLE))) {
    const archive = spawnSync("git", ["archive", RELEASE], { maxBuffer: 2 ** 28 });
    if (archive.status !== 0) return false;
    rmSync(RELEASE_TREE, { recursive: true, force: true });
    mkdirSync(RELEASE_TREE, { recursive: true });
    execFileSync("tar", ["-x", "-C", RELEASE_TREE], { input: archive.stdout });
    appendFileSync(join(RELEASE_TREE, "core/src/playground/mod.rs"), RELEASE_ENTRY_POINT);
  }
  cpSync(EXAMPLE, join(RELEASE_TREE, EXAMPLE), { preserveTimestamps: true });
  return true;
}

function buildTimer(tree: string): string {
  const command = "build --quiet --locked --release -p whycast --example time_parsing --target-dir target";
  execFileSync("cargo", command.split(" "), { cwd: tree, stdio: "inherit" });
  return resolve(tree, "target/release/examples/time_parsing");
}

/**
 * Microseconds a statement. The two take turns, and each is given its best of many passes that last a few
 * milliseconds: other work on the machine can only add to a time, and leaves some of those passes alone.
 */
function timeParsing({ present, released }: Timers, statements: string[]) {
  const time = (timer: string) => {
    const [read, nanoseconds] = execFileSync(timer, { input: script(statements), encoding: "utf8" }).split(" ");
    if (Number(read) !== statements.length) throw new Error(`${timer} read ${read} of ${statements.length} statements`);
    return Number(nanoseconds) / 1000 / statements.length;
  };
  const turns = Array.from({ length: TURNS }, () => [time(present), released ? time(released) : Number.NaN] as const);
  return {
    present: Math.min(...turns.map(([ours]) => ours)),
    released: released ? Math.min(...turns.map(([, theirs]) => theirs)) : undefined,
  };
}
