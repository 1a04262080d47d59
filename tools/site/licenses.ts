/** Collects the licences that must travel with the compiled site. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";

interface Library {
  name: string;
  license: string;
  directory: string;
}

export function licenseNotices(): string {
  const namesByText = new Map<string, string[]>();
  for (const library of [...crates(), ...scripts()]) {
    const text = licenseText(library);
    namesByText.set(text, [...(namesByText.get(text) ?? []), library.name]);
  }
  const own = ["NOTICE", "LICENSE-MIT"].map((file) => readFileSync(file, "utf8").trim());
  const others = [...namesByText].map(([text, names]) => `${names.join(", ")}\n\n${text}`);
  return `${[...own, ...others].join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}

function crates(): Library[] {
  const cargo = (command: string) => execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1e8 });
  const target = "wasm32-unknown-unknown";
  const linked = cargo(`tree -p whycast-web --target ${target} --edges normal,no-proc-macro --prefix none`);
  const ids = new Set(linked.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const packages: { name: string; version: string; license: string; source?: string; manifest_path: string }[] =
    JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`)).packages;
  return packages
    .filter(({ name, version, source }) => source && ids.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name, license, directory: dirname(manifest_path) }));
}

function scripts(): Library[] {
  const { metafile } = buildSync({
    entryPoints: ["web/page/main.ts"],
    bundle: true,
    format: "esm",
    external: ["whycast:glue"],
    metafile: true,
    write: false,
  });
  const directories = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(@.+?\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(directories)].map((directory) => {
    const { name, license } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
    return { name, license, directory };
  });
}

/** Where there is a choice of licences, MIT is taken. */
function licenseText({ license, directory }: Library): string {
  const files = readdirSync(directory)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file) && statSync(join(directory, file)).isFile())
    .sort();
  const mit = license.includes(" AND ") ? [] : files.filter((file) => /mit/i.test(file));
  const texts = (mit.length > 0 ? mit : files).map((file) => readFileSync(join(directory, file), "utf8").trim());
  return texts.join("\n\n") || `Licence: ${license}`;
}
