/** Packs the engine that was built last as an npm tarball in target/. */
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bundleLibrary } from "./bundle.ts";

const DIRECTORY = "target/npm";

const manifest = {
  name: "whycast",
  version: /^version = "(.*)"$/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1],
  description: "Resolves the types, overloads and casts of SQL, and explains each decision",
  keywords: ["sql", "postgresql", "materialize", "feldera", "type-checker", "webassembly"],
  license: "MIT OR Apache-2.0",
  type: "module",
  types: "./types/embed/whycast.d.ts",
  exports: {
    ".": { types: "./types/embed/whycast.d.ts", default: "./whycast.js" },
    "./whycast.wasm": "./whycast.wasm",
    "./whycast.data": "./whycast.data",
    "./package.json": "./package.json",
  },
  engines: { node: ">=20.16" },
};

rmSync(DIRECTORY, { recursive: true, force: true });
mkdirSync(DIRECTORY, { recursive: true });
await bundleLibrary(DIRECTORY, { besidePlayground: false });
execFileSync("node_modules/.bin/tsc", ["--project", "tools/site/declarations.json"], { stdio: "inherit" });
for (const file of ["LICENSE-MIT", "LICENSE-APACHE", "dist/licenses.txt"]) {
  copyFileSync(file, join(DIRECTORY, basename(file)));
}
// The other pages of the manual are not in the package, so links to them become plain text.
writeFileSync(
  join(DIRECTORY, "README.md"),
  readFileSync("docs/javascript.md", "utf8").replace(/\[([^\]]+)\]\(\S+\.md\S*?\)/g, "$1"),
);
writeFileSync(join(DIRECTORY, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);

execFileSync("npm", ["pack", "--silent", "--pack-destination", ".."], { cwd: DIRECTORY });
console.log(`target/${manifest.name}-${manifest.version}.tgz`);
