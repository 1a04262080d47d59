/**
 * Trunk's pre-build hook: keeps this machine's directories out of the engine, where panic locations would name them.
 * Cargo's settings have no variables for those directories, so they are written here rather than committed.
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { foreignCrates, WASM_TARGET } from "./crates.ts";

const SETTINGS = ".cargo/config.toml";
const HEADER = "# Written by tools/site/prepare-trunk-build.ts at each build of the site.\n";

const sysroot = execFileSync("rustc", ["--print", "sysroot"], { encoding: "utf8" }).trim();
const registries = new Set(foreignCrates().map(({ directory }) => dirname(directory)));
const remappings = [
  `${join(sysroot, "lib/rustlib/src/rust")}=rust`,
  ...[...registries].map((path) => `${path}=crates`),
];
const flags = remappings.map((remapping) => `--remap-path-prefix=${remapping}`);

if (existsSync(SETTINGS) && !readFileSync(SETTINGS, "utf8").startsWith(HEADER)) {
  console.error(`${SETTINGS} is your own, and is left alone. The engine needs these rustflags: ${flags.join(" ")}`);
} else {
  mkdirSync(dirname(SETTINGS), { recursive: true });
  writeFileSync(SETTINGS, `${HEADER}[target.${WASM_TARGET}]\nrustflags = ${JSON.stringify(flags)}\n`);
}
