/** Trunk's post-build hook: optimises the engine it compiled and bundles the site around it. */

import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleSite, ENGINE } from "./bundle.ts";
import { engineData } from "./crates.ts";
import { licenseNotices } from "./licenses.ts";
import { optimiseOnce } from "./optimise.ts";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("This is a hook for Trunk to run. Use `make build`.");
const glue = join(staging, "whycast-web.js");
const wasm = join(staging, "whycast-web_bg.wasm");

mkdirSync(ENGINE.directory, { recursive: true });
copyFileSync(glue, ENGINE.glue);
const isRelease = process.env.TRUNK_PROFILE === "release";
copyFileSync(engineData(isRelease ? "wasm" : "dev"), ENGINE.data);
if (isRelease) {
  copyFileSync(optimiseOnce(wasm, join(ENGINE.directory, "optimised")), ENGINE.wasm);
  writeFileSync(join(staging, "licenses.txt"), licenseNotices());
} else {
  copyFileSync(wasm, ENGINE.wasm);
}
rmSync(glue);
rmSync(wasm);

await bundleSite(staging, readFileSync(join(staging, "index.html"), "utf8"));
