/** Turns the compiled engine and the TypeScript, styles and lessons into the files of the site. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";

/** wasm-bindgen's output is kept here, so that the site can be bundled again without compiling. */
export const ENGINE = { directory: "target/engine", glue: "target/engine/glue.js", wasm: "target/engine/whycast.wasm" };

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

/**
 * esbuild splits by file, so what typing.ts uses of a package would load at once if the page used any of it. A second
 * copy keeps them apart. These packages hold no state that the two would need to share.
 */
const lateCopyPlugin: Plugin = {
  name: "late-copy",
  setup(bundler) {
    bundler.onResolve({ filter: /^@codemirror\/(commands|autocomplete|language)$|^@lezer\// }, (wanted) => {
      const late = wanted.importer.includes("typing.ts") || wanted.pluginData === "late";
      return late ? { path: fileURLToPath(import.meta.resolve(wanted.path)), suffix: "?late" } : undefined;
    });
    bundler.onLoad({ filter: /\.js$/ }, ({ path, suffix }) =>
      suffix === "?late" ? { contents: readFileSync(path), pluginData: "late" } : undefined,
    );
  },
};

/** The query that keeps a cached engine from meeting newer scripts. */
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
    plugins: [gluePlugin, lateCopyPlugin],
    // CodeMirror builds a segmenter as it loads, which is slow, for commands that no key of ours is bound to.
    define: { WASM_QUERY: JSON.stringify(wasmQuery()), "Intl.Segmenter": "undefined" },
  };
}

/** Writes whycast.js and whycast.wasm. Only the site has a playground beside them for elements to link to. */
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
