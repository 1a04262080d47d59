// A site that embeds whycast as release 8428b5e's manual says: two files on another origin, under a strict policy.

import assert from "node:assert/strict";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, type TestContext } from "node:test";
import type { Page } from "playwright-core";
import { DIST, launch, scratchDirectory, serve } from "../harness.ts";

/** Holds all of the site that a program may count on. */
export const directory = scratchDirectory();
for (const name of ["whycast.js", "whycast.wasm"]) copyFileSync(join(DIST, name), join(directory, name));
writeFileSync(join(directory, "package.json"), '{ "type": "module" }');

export const library = await serve(directory, { "access-control-allow-origin": "*" });
const { origin } = new URL(library.url);
export const site = await serve(scratchDirectory(), {
  "content-security-policy": `default-src 'none'; script-src ${origin} 'wasm-unsafe-eval'; connect-src ${origin}; require-trusted-types-for 'script'`,
});
const browser = await launch();
after(() => Promise.all([browser.close(), library.close(), site.close()]));

/** The test fails if the page throws or breaks the policy. */
export async function embed(t: TestContext, body: string): Promise<Page> {
  site.files.set("index.html", `<!doctype html><script type="module" src="${library.url}whycast.js"></script>${body}`);
  const page = await browser.newPage({ viewport: { width: 1000, height: 2000 }, colorScheme: "light" });
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(site.url);
  return page;
}
