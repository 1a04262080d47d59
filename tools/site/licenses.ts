/** Collects the licences that must travel with the compiled site. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { foreignCrates, type Library } from "./crates.ts";

export function licenseNotices(): string {
  const namesByText = new Map<string, string[]>();
  for (const library of [...foreignCrates(), ...scripts()]) {
    const text = licenseText(library);
    namesByText.set(text, [...(namesByText.get(text) ?? []), library.name]);
  }
  const own = ["NOTICE", "LICENSE-MIT"].map((file) => readFileSync(file, "utf8").trim());
  const others = [...namesByText].map(([text, names]) => `${names.join(", ")}\n\n${text}`);
  return `${[...own, ...others].join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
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
