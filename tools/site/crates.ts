/** Asks cargo which crates of others are linked into the engine, and where its data is. */
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";

export const WASM_TARGET = "wasm32-unknown-unknown";

export interface Library {
  name: string;
  license: string;
  directory: string;
}

const cargo = (command: string) => execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1e8 });

/** The whycast.data that the core's build script wrote. Trunk has just run the same build, so nothing is compiled. */
export function engineData(profile: string): string {
  const log = cargo(`build -q -p whycast-web --target ${WASM_TARGET} --profile ${profile} --message-format json`);
  const lines = log.trim().split("\n");
  const messages = lines.map((line): { package_id?: string; out_dir?: string } => JSON.parse(line));
  const directory = messages.find(
    ({ package_id, out_dir }) => out_dir && package_id?.includes("whycast-core"),
  )?.out_dir;
  if (!directory) throw new Error("cargo did not say where the build script of whycast-core writes");
  return join(directory, "whycast.data");
}

export function foreignCrates(): Library[] {
  const linked = cargo(`tree -p whycast-web --target ${WASM_TARGET} --edges normal,no-proc-macro --prefix none`);
  const ids = new Set(linked.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const packages: { name: string; version: string; license: string; source?: string; manifest_path: string }[] =
    JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${WASM_TARGET}`)).packages;
  return packages
    .filter(({ name, version, source }) => source && ids.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name, license, directory: dirname(manifest_path) }));
}
