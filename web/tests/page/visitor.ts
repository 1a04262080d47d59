// A visitor to the built site, with a browser profile of their own.

import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { launch, serve } from "../harness.ts";

export const host = await serve();
const browser = await launch();
after(async () => {
  await browser.close();
  await host.close();
});

/** Generous, because an unoptimised engine on a busy machine is slow. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 60_000);

export const linkTo = (sql: string, parameters = "") => `#${parameters}sql=${encodeURIComponent(sql)}`;

/** Waits until `read` gives what is wanted. A pattern must match it; anything else must equal it. */
export async function eventually(read: () => Promise<unknown>, wanted: unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(25)) {
    const found = await read();
    try {
      return wanted instanceof RegExp ? assert.match(String(found), wanted) : assert.deepEqual(found, wanted);
    } catch (mismatch) {
      if (Date.now() > deadline) throw mismatch;
    }
  }
}

export class Visitor {
  readonly editor: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "SQL", exact: true });
  }

  async go(fragment: string): Promise<void> {
    await this.page.goto(fragment.startsWith("http") ? fragment : host.url + fragment);
    await this.page.locator(".page").waitFor();
  }

  /** The text of every element that matches, with white space collapsed. */
  async read(selector: string): Promise<string[]> {
    const texts = await this.page.locator(selector).allInnerTexts();
    return texts.map((text) => text.replace(/\s+/g, " ").trim());
  }

  /** A list must be exactly what the matching elements say; a pattern must match all of it, joined by " | ". */
  sees(selector: string, wanted: string[] | RegExp): Promise<void> {
    return eventually(
      async () => (wanted instanceof RegExp ? (await this.read(selector)).join(" | ") : this.read(selector)),
      wanted,
    );
  }

  /** The editor's text, without the hints drawn in it. */
  hasSql(wanted: string | RegExp): Promise<void> {
    const read = () =>
      this.editor.evaluate((editor) => {
        const copy = editor.cloneNode(true) as HTMLElement;
        for (const drawn of copy.querySelectorAll(".hint, .cm-placeholder")) drawn.remove();
        return [...copy.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n");
      });
    return eventually(read, wanted);
  }

  /** Replaces the editor's text, key by key. */
  async type(sql: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.type(sql);
  }

  async paste(sql: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(sql);
  }

  press(name: string | RegExp): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  follow(name: string | RegExp): Promise<void> {
    return this.page.getByRole("link", { name, exact: true }).first().click();
  }

  /** Uses an item of the Share menu, and gives what it put on the clipboard. */
  async copy(item: RegExp): Promise<string> {
    await this.press("Share");
    await this.press(item);
    await this.sees("#share-status", ["Copied."]);
    await this.page.keyboard.press("Escape");
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

interface Circumstances extends BrowserContextOptions {
  /** Runs in the page before its own scripts. */
  before?: string;
}

/** The test fails if the page throws, or asks anything of another host. */
export async function visit(t: TestContext, fragment = "", { before, ...options }: Circumstances = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  context.on("weberror", (thrown) => faults.push(String(thrown.error().stack)));
  context.on("request", (request) => {
    if (!request.url().startsWith(host.url)) faults.push(`asked for ${request.url()}`);
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (before) await context.addInitScript(`if (location.protocol === "http:") { ${before} }`);
  const visitor = new Visitor(await context.newPage());
  await visitor.go(fragment);
  return visitor;
}
