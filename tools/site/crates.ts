/** Asks cargo which crates of others are linked into the engine. */
import { execFileSync } from "node:child_process";
import { dirname } from "node:path";

export const WASM_TARGET = "wasm32-unknown-unknown";

export interface Library {
  name: string;
  license: string;
  directory: string;
}

export function foreignCrates(): Library[] {
  const cargo = (command: string) => execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1e8 });
  const linked = cargo(`tree -p whycast-web --target ${WASM_TARGET} --edges normal,no-proc-macro --prefix none`);
  const ids = new Set(linked.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const packages: { name: string; version: string; license: string; source?: string; manifest_path: string }[] =
    JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${WASM_TARGET}`)).packages;
  return packages
    .filter(({ name, version, source }) => source && ids.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name, license, directory: dirname(manifest_path) }));
}
