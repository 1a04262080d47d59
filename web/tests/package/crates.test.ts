import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, scratchDirectory } from "../harness.ts";

const scratch = scratchDirectory();
// The three builds share their dependencies.
const env = { ...process.env, CARGO_TARGET_DIR: join(scratch, "target"), CARGO_PROFILE_DEV_DEBUG: "false" };
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

// A repository of the working tree as it stands, committed or not.
const repository = join(scratch, "repository");
const url = pathToFileURL(repository).href;
for (const file of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
  if (file && existsSync(join(ROOT, file)))
    cpSync(join(ROOT, file), join(repository, file), { verbatimSymlinks: true });
}
run(repository, "git", "init");
run(repository, "git", "add", ".");
const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
run(repository, "git", ...identity, "commit", "--message", "Snapshot");

test("cargo install --git gives a command that analyses SQL", () => {
  run(scratch, "cargo", "install", "--git", url, "whycast", "--debug", "--root", "installed");
  const report = JSON.parse(run(scratch, "installed/bin/whycast", "--format", "json", "-c", "SELECT 1 + 2.5"));
  assert.equal(report.statements[0].columns[0].type, "numeric");
});

test("a crate that depends on whycast-core analyses SQL", () => {
  const dependent = join(scratch, "dependent");
  mkdirSync(join(dependent, "src"), { recursive: true });
  writeFileSync(
    join(dependent, "Cargo.toml"),
    `package = { name = "dependent", edition = "2024" }\ndependencies.whycast-core.git = "${url}"\n`,
  );
  writeFileSync(
    join(dependent, "src/main.rs"),
    `fn main() {
       let report = whycast_core::analyze("SELECT 1 + 2.5", &whycast_core::Options::default());
       print!("{}", report.statements[0].calls[0].signature);
     }`,
  );
  assert.equal(run(dependent, "cargo", "run"), "+(numeric, numeric)");
});

test("whycast-core packages, with its licences, and builds from the package", () => {
  run(repository, "cargo", "package", "--package", "whycast-core");
  const files = run(repository, "cargo", "package", "--package", "whycast-core", "--list").split("\n");
  for (const file of ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"]) assert.ok(files.includes(file), file);
});
