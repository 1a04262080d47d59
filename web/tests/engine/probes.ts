/** Ways to drive and measure the built site, shared by these tests and the benchmark. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { writeAddress } from "../../page/address.ts";
import type { Host } from "../harness.ts";

declare global {
  var whycast: typeof import("../../embed/whycast.ts");
  /** The memory of the instance that was made last. */
  var wasmMemory: WebAssembly.Memory;
  /** Milliseconds from navigation. */
  var firstAnswer: Promise<number>;
}

/** Where the playground shows a statement's result. */
export const ANSWER = ".answer";

/** What the download is meant to stay within. It does not: see docs/performance.md. */
export const DOWNLOAD_GUARD_KB = 1100;
/** Just above the present size, so that further growth is noticed. */
export const DOWNLOAD_CEILING_KB = 1225;

export async function newPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage();
  // Functions sent to the page are compiled by tsx, which calls this helper to name them.
  await page.addInitScript("globalThis.__name = (named) => named");
  await page.addInitScript(() => {
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = (async (module: WebAssembly.Module, imports: WebAssembly.Imports) => {
      const instance = await instantiate(module, imports);
      globalThis.wasmMemory = instance.exports?.memory as WebAssembly.Memory;
      return instance;
    }) as typeof instantiate;
  });
  return page;
}

/** A blank page with whycast.js loaded as the global `whycast`. */
export async function openApi(browser: Browser, host: Host): Promise<Page> {
  const page = await newPage(browser);
  host.files.set("blank.html", "<!doctype html>");
  await page.goto(`${host.url}blank.html`);
  await page.evaluate('import("./whycast.js").then((module) => (globalThis.whycast = module).init())');
  return page;
}

/** The playground with the caret at an offset. The compare strip is always on; `compare` also opens it. */
export async function openScript(
  browser: Browser,
  host: Host,
  sql: string,
  caret = sql.length,
  compare = true,
): Promise<Page> {
  const page = await newPage(browser);
  await page.goto(host.url + (await writeAddress({ dialect: "postgres", sql, selection: [caret, caret], compare })));
  await page.locator(ANSWER).first().waitFor();
  await page.locator(".cm-content").focus();
  return page;
}

/** Visits a page with an empty cache, until its answer says `numeric`. */
export async function firstVisit(browser: Browser, url: string): Promise<number> {
  const page = await newPage(browser);
  await page.addInitScript((selector) => {
    globalThis.firstAnswer = new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error("no answer came")), 60_000);
      new MutationObserver(() => {
        if (document.querySelector(selector)?.textContent?.includes("numeric")) resolve(performance.now());
      }).observe(document, { childList: true, characterData: true, subtree: true });
    });
  }, ANSWER);
  await page.goto(`${url}#sql=SELECT%201%20%2B%202.5`, { waitUntil: "commit" });
  const milliseconds = await page.evaluate(() => firstAnswer);
  await page.close();
  return milliseconds;
}

/** The size of each file that a host has been asked for, in thousands of bytes at gzip's default level. */
export function gzippedKb(host: Host, directory: string): Map<string, number> {
  const content = (name: string) => host.files.get(name) ?? readFileSync(join(directory, name));
  return new Map(host.requests.map((name) => [name, gzipSync(content(name)).length / 1000]));
}

export function total(sizes: Map<string, number>): number {
  return Math.ceil([...sizes.values()].reduce((sum, size) => sum + size, 0));
}
