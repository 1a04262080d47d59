/** Runs wasm-opt on the engine that wasm-bindgen wrote. Trunk would download a wasm-opt of its own, outside the lock file. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

const FLAGS = [
  // The first kilobyte of memory is the far end of the stack, so small offsets can be folded into loads and stores.
  "--low-memory-unused",
  "-Oz",
  // Left as functions of their own and sorted by name, the copies of a generic one stand where gzip finds their likeness.
  "--one-caller-inline-max-function-size=40",
  "--reorder-functions-by-name",
  "--strip-debug",
  "--strip-producers",
];

/** It takes a while, so its result is kept for as long as the engine, wasm-opt and the flags stay the same. */
export function optimiseOnce(input: string, cache: string): string {
  const hash = createHash("sha256").update(readFileSync(input)).update(readFileSync("package-lock.json"));
  const output = join(cache, `${hash.update(FLAGS.join(" ")).digest("hex")}.wasm`);
  if (!existsSync(output)) {
    rmSync(cache, { recursive: true, force: true });
    mkdirSync(cache, { recursive: true });
    const unfinished = join(cache, "unfinished.wasm");
    execFileSync("node_modules/.bin/wasm-opt", [...FLAGS, input, "-o", unfinished], { stdio: "inherit" });
    renameSync(unfinished, output);
  }
  return output;
}
