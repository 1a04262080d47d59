/** Turns the compiled engine and the TypeScript, styles and lessons into the files of the site. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

/** wasm-bindgen's output is kept here, so that the site can be bundled again without compiling. */
export const ENGINE = {
  directory: "target/engine",
  glue: "target/engine/glue.js",
  wasm: "target/engine/whycast.wasm",
  data: "target/engine/whycast.data",
};

/** wasm-bindgen's glue holds one instance for good. Inside a function, each call can hold a new one. */
const gluePlugin: Plugin = {
  name: "glue",
  setup(bundler) {
    bundler.onResolve({ filter: /^whycast:glue$/ }, ({ path }) => ({ path, namespace: "glue" }));
    bundler.onLoad({ filter: /./, namespace: "glue" }, () => ({
      contents: `export default function createGlue() {\n${readFileSync(ENGINE.glue, "utf8")}\nreturn wasm_bindgen;\n}`,
    }));
  },
};

/** The query that keeps a cached engine, or its data, from meeting newer scripts. */
function wasmQuery(): string {
  return `?v=${createHash("sha256").update(readFileSync(ENGINE.wasm)).digest("hex").slice(0, 10)}`;
}

function scriptOptions(): BuildOptions {
  return {
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    logLevel: "warning",
    plugins: [gluePlugin],
    // CodeMirror builds a segmenter as it loads, which is slow, for commands that no key of ours is bound to.
    define: { WASM_QUERY: JSON.stringify(wasmQuery()), "Intl.Segmenter": "undefined" },
  };
}

/** Writes whycast.js, its engine and its data. Only the site has a playground beside them for elements to link to. */
export async function bundleLibrary(directory: string, { besidePlayground }: { besidePlayground: boolean }) {
  const options = scriptOptions();
  await build({
    ...options,
    entryPoints: ["web/embed/whycast.ts"],
    outfile: join(directory, "whycast.js"),
    loader: { ".css": "text" },
    define: { ...options.define, BESIDE_PLAYGROUND: String(besidePlayground) },
  });
  copyFileSync(ENGINE.wasm, join(directory, "whycast.wasm"));
  copyFileSync(ENGINE.data, join(directory, "whycast.data"));
}

export async function bundleSite(directory: string, indexHtml: string) {
  await bundleLibrary(directory, { besidePlayground: true });
  const { metafile } = await build({
    ...scriptOptions(),
    entryPoints: { page: "web/page/main.ts" },
    outdir: directory,
    splitting: true,
    metafile: true,
  });
  const page = Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint === "web/page/main.ts");
  const chunks =
    page?.imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => basename(path)) ?? [];
  await build({ entryPoints: { page: "web/page/styles/page.css" }, outdir: directory, bundle: true, minify: true });
  copyFileSync("web/page/icon.svg", join(directory, "icon.svg"));
  execFileSync(process.execPath, ["--import", "tsx", "web/lessons/build.ts", directory], { stdio: "inherit" });

  const preload = [
    `<link rel="preload" href="whycast.wasm${wasmQuery()}" as="fetch" crossorigin>`,
    ...chunks.map((chunk) => `<link rel="modulepreload" href="${chunk}">`),
  ].join("");
  writeFileSync(join(directory, "index.html"), indexHtml.replace(/<link[^>]*rel="rust"[^>]*>/, preload));
}
