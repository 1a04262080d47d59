/** Makes the engine that wasm-bindgen wrote as small as it can be sent. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import binaryen from "binaryen";
import { arrange } from "./arrange.ts";
import { prune } from "./prune.ts";

const OPTIMISATIONS = ["--flatten", "--rereloop", "-Oz", "-Oz", "--one-caller-inline-max-function-size", "50"];

/** Shrinking takes a minute, so its result is kept for as long as the engine and these tools stay the same. */
export function shrinkOnce(input: string, cache: string): string {
  const sources = [
    input,
    "package-lock.json",
    ...["shrink", "prune", "arrange"].map((tool) => `tools/site/${tool}.ts`),
  ];
  const hash = createHash("sha256").update(Buffer.concat(sources.map((file) => readFileSync(file))));
  const output = join(cache, `${hash.digest("hex")}.wasm`);
  if (!existsSync(output)) {
    rmSync(cache, { recursive: true, force: true });
    mkdirSync(cache, { recursive: true });
    writeFileSync(output, shrink(readFileSync(input), join(cache, "unfinished.wasm")));
  }
  return output;
}

function shrink(wasm: Uint8Array, scratch: string): Uint8Array {
  binaryen.setDebugInfo(true);
  const module = binaryen.readBinary(wasm);
  prune(module);
  writeFileSync(scratch, module.emitBinary());
  const flags = [...OPTIMISATIONS, "--strip-debug", "--strip-producers"];
  execFileSync("node_modules/.bin/wasm-opt", [...flags, scratch, "-o", scratch], { stdio: "inherit" });
  return arrange(readFileSync(scratch));
}
