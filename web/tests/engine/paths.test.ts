import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { foreignCrates } from "../../../tools/site/crates.ts";
import { DIST, ROOT } from "../harness.ts";

test("the engine names no directory of the machine that built it", () => {
  const engine = readFileSync(join(DIST, "whycast.wasm"));
  const registries = new Set(foreignCrates().map(({ directory }) => dirname(directory)));
  const directories = [join(ROOT, "core"), join(ROOT, "web"), join(ROOT, "target"), "/lib/rustlib/", ...registries];
  assert.deepEqual(
    directories.filter((directory) => engine.includes(directory)),
    [],
  );
});
