import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, type TestContext, test } from "node:test";
import { DIST, launch, scratchDirectory, serve } from "../harness.ts";
import { blocksUnder, firstBlockUnder } from "./manual.ts";

const browser = await launch();
after(() => browser.close());

interface Recipe {
  heading: string;
  /** What the site has before the recipe is followed. */
  files: Record<string, string>;
  command: string;
  sources: string;
  output: string;
  page: string;
}

/** Follows a recipe of docs/embedding.md, and opens the page that it makes. */
async function follow(t: TestContext, { heading, files, command, sources, output, page: path }: Recipe) {
  const root = scratchDirectory();
  const steps = blocksUnder("embedding.md", heading).map(({ label, text }) => [label, text] as const);
  for (const [name, text] of [...Object.entries(files), ...steps]) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    appendFileSync(join(root, name), text);
  }
  cpSync(DIST, join(root, sources, "whycast"), { recursive: true });
  execFileSync(command, ["build"], { cwd: root, stdio: "pipe" });

  const host = await serve(join(root, output));
  const page = await browser.newPage();
  t.after(() => Promise.all([page.close(), host.close()]));
  await page.goto(host.url + path);
  const element = page.locator("whycast-sql").last();
  await element.locator(".result", { hasText: "boolean" }).waitFor();
  assert.equal(await element.locator(".system").textContent(), "PostgreSQL 7.3");
  return { page, element };
}

test("the mdBook recipe gives live examples that follow the book's theme", async (t) => {
  const { page, element } = await follow(t, {
    heading: "mdBook",
    files: { "src/SUMMARY.md": "- [Start](start.md)\n- [Types](guide/types.md)\n", "src/start.md": "# Start\n" },
    command: "mdbook",
    sources: "src",
    output: "book",
    page: "guide/types.html",
  });
  await page.getByRole("button", { name: "Change theme" }).click();
  await page.getByRole("menuitem", { name: "Coal" }).click();
  assert.equal(await element.locator(".frame").evaluate((frame) => getComputedStyle(frame).colorScheme), "dark");
});

test("the MkDocs recipe gives live examples", async (t) => {
  await follow(t, {
    heading: "MkDocs",
    // The theme would fetch its highlighter from another host.
    files: { "mkdocs.yml": "site_name: Example\ntheme: { name: mkdocs, highlightjs: false }\n" },
    command: "mkdocs",
    sources: "docs",
    output: "site",
    page: "guide/types/",
  });
});

test("the iframe form works in a page that may run no script", async (t) => {
  const whycast = await serve();
  const site = await serve("/nonexistent", { "content-security-policy": "script-src 'none'" });
  const page = await browser.newPage();
  t.after(() => Promise.all([page.close(), whycast.close(), site.close()]));
  site.files.set(
    "index.html",
    firstBlockUnder("embedding.md", "Without scripts: an iframe").replace("/whycast/", whycast.url),
  );
  await page.goto(site.url);
  await page.frameLocator("iframe").getByText("3.5").first().waitFor();
});
