/** The command line beside a native PostgreSQL. Each reads a file of statements in one process, with no socket. */
import { execFileSync, type SpawnSyncOptions, spawnSync } from "node:child_process";
import { chmodSync, closeSync, existsSync, openSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { scratchDirectory } from "../../web/tests/harness.ts";
import { medianOfRuns } from "./statistics.ts";
import { queries, SCHEMA, script } from "./workload.ts";

const QUERIES = queries(10_000);
const scratch = scratchDirectory();

/** Microseconds a query: the time with the queries less the time without. */
async function perQuery(run: (queries: string[]) => number): Promise<number> {
  const milliseconds = (await medianOfRuns(() => run(QUERIES))) - (await medianOfRuns(() => run([])));
  return (1000 * milliseconds) / QUERIES.length;
}

function timed(command: string, args: string[], input: string, options: SpawnSyncOptions = {}): number {
  const path = join(scratch, "input.sql");
  writeFileSync(path, input);
  const file = openSync(path, "r");
  const started = performance.now();
  const { status } = spawnSync(command, args, { ...options, stdio: [file, "ignore", "ignore"] });
  const elapsed = performance.now() - started;
  closeSync(file);
  if (status !== 0 && !(status === 1 && command === WHYCAST)) throw new Error(`${command} exited with ${status}`);
  return elapsed;
}

export const WHYCAST = "target/release/whycast";

export function timeCommandLine(...flags: string[]): Promise<number> {
  return perQuery((some) => timed(WHYCAST, ["--format", "json", ...flags, "-"], script([...SCHEMA, ...some])));
}

export async function timeServer(): Promise<{ version: string; microseconds: number } | undefined> {
  const bin = findServer();
  if (!bin) return undefined;
  const postgres = join(bin, "postgres");
  const cluster = join(scratch, "cluster");
  const options = { cwd: scratch, ...unprivileged() };
  execFileSync(join(bin, "initdb"), ["--no-sync", "--no-locale", "-E", "UTF8", cluster], { ...options, stdio: "pipe" });
  const single = (statements: string[]) =>
    timed(
      postgres,
      ["--single", "-F", "-c", "exit_on_error=off", "-D", cluster, "postgres"],
      script(statements),
      options,
    );
  single(SCHEMA);
  return {
    version: /\d+/.exec(execFileSync(postgres, ["--version"], { encoding: "utf8" }))?.[0] ?? "",
    microseconds: await perQuery((some) => single(some.map((query, index) => `PREPARE p${index} AS ${query}`))),
  };
}

/** The server refuses to run as root. */
function unprivileged(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  chmodSync(scratch, 0o777);
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
  return { uid: id("-u"), gid: id("-g") };
}

function findServer(): string | undefined {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, "bin")) : [];
  return [...versions.reverse(), ...(process.env.PATH ?? "").split(delimiter)].find((directory) =>
    ["initdb", "postgres"].every((name) => existsSync(join(directory, name))),
  );
}
