/** Refreshes dist/ around the engine that was compiled last. */
import { readFileSync } from "node:fs";
import { bundleSite } from "./bundle.ts";

await bundleSite("dist", readFileSync("index.html", "utf8"));
