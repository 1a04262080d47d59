import assert from "node:assert/strict";
import { after, type TestContext, test } from "node:test";
import axe from "axe-core";
import type { Locator, Page } from "playwright-core";
import type { Report, WhycastSqlElement } from "../../embed/whycast.ts";
import { DIST, launch, serve } from "../harness.ts";
import { firstBlockUnder } from "./manual.ts";

// Every test embeds from a second origin, under the policy that the manual gives. The host page adds only its icon.
const browser = await launch();
const whycast = await serve(DIST, { "access-control-allow-origin": "*" });
const policy = firstBlockUnder("embedding.md", "Another origin, and Content-Security-Policy");
const site = await serve("/nonexistent", {
  "content-security-policy": `${policy.replaceAll("https://whycast.example", new URL(whycast.url).origin)}; img-src data:`,
});
after(() => Promise.all([browser.close(), whycast.close(), site.close()]));

const wasmDownloads = () => whycast.requests.filter((name) => name.endsWith(".wasm")).length;

async function open(t: TestContext, body: string, prepare?: (page: Page) => Promise<unknown>) {
  whycast.requests.length = 0;
  site.files.set(
    "index.html",
    `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">
     <script type="module" src="${whycast.url}whycast.js"></script><main><h1>Host</h1>${body}</main>`,
  );
  const page = await browser.newPage();
  t.after(() => page.close());
  const complaints: string[] = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await prepare?.(page);
  await page.goto(site.url);
  return { page, complaints, element: page.locator("whycast-sql").first() };
}

function shows(element: Locator, text: string | RegExp): Promise<void> {
  return element.locator(".answer, .message, .system").filter({ hasText: text }).first().waitFor();
}

function colourOf(locator: Locator, property: "color" | "backgroundColor"): Promise<string> {
  return locator.evaluate((element, name) => getComputedStyle(element)[name], property);
}

test("twenty elements from another origin share one download, under the strict policy", async (t) => {
  const body = Array.from({ length: 20 }, (_, n) => `<whycast-sql>SELECT ${n} + 0.5</whycast-sql>`).join("");
  const { page, complaints } = await open(t, body);
  for (const [n, element] of (await page.locator("whycast-sql").all()).entries()) {
    await element.scrollIntoViewIfNeeded();
    await shows(element, `numeric = ${n}.5`);
  }
  assert.deepEqual(whycast.requests, ["whycast.js", "whycast.wasm"]);
  assert.deepEqual(complaints, []);
});

test("it shows the overload, the cast and the reasons", async (t) => {
  const { element, complaints } = await open(t, "<whycast-sql>SELECT 1 + 2.5</whycast-sql>");
  await shows(element, "+(numeric, numeric) → numeric");
  await shows(element, "1: integer → numeric");
  await element.getByText("Why?").click();
  await element.locator(".node .note").first().waitFor();
  assert.deepEqual(complaints, []);
});

test("the engine is downloaded only when an element nears the viewport", async (t) => {
  const { page, element } = await open(t, `${"<p>Prose</p>".repeat(200)}<whycast-sql>SELECT 1</whycast-sql>`);
  await page.waitForLoadState("networkidle");
  assert.equal(wasmDownloads(), 0);
  await element.scrollIntoViewIfNeeded();
  await shows(element, "integer");
  assert.equal(wasmDownloads(), 1);
});

test("an edit changes one element, which grows to fit, and Reset undoes it", async (t) => {
  const { page, element } = await open(
    t,
    `<whycast-sql>
       SELECT 1
         + 1
     </whycast-sql><whycast-sql>SELECT n FROM t</whycast-sql>`,
  );
  const editor = element.getByRole("textbox");
  await editor.fill(`CREATE TABLE t (n date);${"\n".repeat(12)}SELECT n FROM t`);
  await shows(element, "date");
  assert.equal(await editor.evaluate((input) => input.scrollHeight - input.clientHeight), 0);
  await shows(page.locator("whycast-sql").last(), 'relation "t" does not exist');

  await element.getByRole("button", { name: "Reset" }).click();
  await shows(element, "integer = 2");
  assert.equal(await editor.inputValue(), "SELECT 1\n  + 1");
});

test("a fix is applied with a click, and can be undone", async (t) => {
  const { page, element } = await open(t, "<whycast-sql>SELECT round(7.45::float8, 2)</whycast-sql>");
  await shows(element, "function round(double precision, integer) does not exist");
  await element.locator(".fixes button").first().click();
  await shows(element, "numeric = 7.45");
  await page.keyboard.press("ControlOrMeta+z");
  await shows(element, "does not exist");
});

test("set-up is in force but hidden, and the event's spans are the visible text's", async (t) => {
  const { page, element } = await open(t, `<whycast-sql setup="CREATE TABLE t (né int2) -- 😀">SELECT 1</whycast-sql>`);
  await shows(element, "integer");
  const reported = page.evaluateHandle(() => {
    const reports: Report[] = [];
    document.addEventListener("whycast-report", (event) => reports.push(event.detail));
    return reports;
  });
  await reported;
  const sql = "SELECT '😀', né + 2.5 FROM t";
  await element.getByRole("textbox").fill(sql);
  await shows(element, "numeric");

  const reports = await (await reported).jsonValue();
  assert.deepEqual(
    reports.flatMap(({ statements }) => statements.flatMap(({ calls }) => calls.map(({ span }) => sql.slice(...span)))),
    ["né + 2.5"],
  );
  assert.equal(await element.getByText("CREATE TABLE").count(), 0);
});

test("a mistake in the set-up or the dialect is named", async (t) => {
  const { element } = await open(t, `<whycast-sql setup="CREATE TABLE t (n nonesuch)">SELECT 1</whycast-sql>`);
  await shows(element, /set-up: type "nonesuch" does not exist/);
  await element.evaluate((node) => node.setAttribute("dialect", "oracle"));
  await shows(element, /unknown dialect "oracle".*feldera/);
});

test("it follows its attributes and its text", async (t) => {
  const { element } = await open(t, "<whycast-sql>SELECT 1</whycast-sql>");
  await shows(element, "integer");
  await element.evaluate((node) => node.setAttribute("dialect", "feldera"));
  await shows(element, /INTEGER/);
  await element.evaluate((node) => node.replaceChildren("SELECT TRUE"));
  await shows(element, /BOOLEAN/);
  await element.evaluate((node) => node.toggleAttribute("compare"));
  await element.getByRole("rowheader", { name: "Materialize" }).waitFor();
  assert.equal(await element.getByRole("row").count(), 5);
  await element.evaluate((node) => node.toggleAttribute("readonly"));
  assert.equal(await element.getByRole("textbox").isEditable(), false);
  assert.equal(await element.getByRole("button", { name: "Reset" }).count(), 0);
});

test("it can be removed and added again, edits and all", async (t) => {
  const { element } = await open(t, "<whycast-sql>SELECT 1</whycast-sql>");
  await element.getByRole("textbox").fill("SELECT 2.5");
  await element.evaluate(async (node) => {
    node.remove();
    await new Promise(requestAnimationFrame);
    node.setAttribute("dialect", "materialize");
    document.body.append(node);
  });
  await shows(element, "Materialize");
  await shows(element, "numeric = 2.5");
  assert.equal(await element.evaluate((node: WhycastSqlElement) => node.report?.dialect), "materialize");
});

test("the link opens the SQL, with its set-up, in the playground", async (t) => {
  const { page, element } = await open(t, `<whycast-sql setup="CREATE TABLE t (n int8)">SELECT n FROM t</whycast-sql>`);
  await shows(element, "bigint");
  await page.goto((await element.getByRole("link", { name: "playground" }).getAttribute("href")) ?? "");
  await page
    .getByRole("textbox")
    .filter({ hasText: /CREATE TABLE t.*SELECT n FROM t/s })
    .waitFor();
});

test("styles leak neither way, and variables and the theme get through", async (t) => {
  const { page, element } = await open(t, `<p class="type">Prose</p><whycast-sql theme="dark">SELECT 1</whycast-sql>`);
  await shows(element, "integer");
  assert.equal(await colourOf(page.getByText("Prose"), "color"), "rgb(0, 0, 0)");
  assert.equal(await colourOf(element.locator(".frame"), "backgroundColor"), "rgb(22, 25, 31)");

  const size = await element.boundingBox();
  await page.evaluate(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`whycast-sql, span, textarea { font-size: 40px; letter-spacing: 1em; color: red; white-space: pre }
      :root { --whycast-accent: rgb(1, 2, 3) }`);
    document.adoptedStyleSheets = [sheet];
  });
  assert.equal((await element.boundingBox())?.height, size?.height);
  assert.equal(await colourOf(element.locator(".value"), "color"), "rgb(228, 232, 238)");
  assert.equal(await colourOf(element.locator(".type"), "color"), "rgb(1, 2, 3)");
});

test("typing does not set off the page's keyboard shortcuts", async (t) => {
  const { page, element } = await open(t, "<whycast-sql>SELECT 1</whycast-sql>");
  await page.evaluate(() => document.addEventListener("keydown", (event) => event.preventDefault()));
  await element.getByRole("textbox").press("End");
  await page.keyboard.type(" / 2.0");
  await shows(element, "numeric");
});

test("markup in the SQL stays text", async (t) => {
  const { element } = await open(t, `<whycast-sql>SELECT '&lt;img src=x>' AS "&lt;b>", 1</whycast-sql>`);
  await shows(element, "<b> text = <img src=x>");
  assert.equal(await element.locator("img, b").count(), 0);
});

test("if the engine cannot be loaded the SQL stays, and an edit tries again", async (t) => {
  const { page, element } = await open(t, "<whycast-sql>SELECT 1</whycast-sql>", (page) =>
    page.route(/\.wasm/, (route) => route.abort(), { times: 1 }),
  );
  await shows(element, "could not load its engine");
  await element.locator("pre", { hasText: "SELECT 1" }).waitFor();
  await page.getByRole("textbox").fill("SELECT 2");
  await shows(element, "integer = 2");
});

test("with scripts off the SQL is still there", async (t) => {
  await open(t, "<whycast-sql>SELECT 1 + 2.5</whycast-sql>");
  const page = await browser.newPage({ javaScriptEnabled: false });
  t.after(() => page.close());
  await page.goto(site.url);
  assert.ok(await page.getByText("SELECT 1 + 2.5").isVisible());
});

test("code blocks are upgraded once, with the attributes given", async (t) => {
  const { page, element } = await open(
    t,
    `<pre><code class="language-sql">SELECT 1 &lt; 2</code></pre><pre><code class="language-c">int n;</code></pre>`,
  );
  const counts = await page.evaluate(async (url) => {
    const { upgradeCodeBlocks } = await import(url);
    return [upgradeCodeBlocks(undefined, { dialect: "feldera", readonly: true }).length, upgradeCodeBlocks().length];
  }, `${whycast.url}whycast.js`);
  assert.deepEqual(counts, [1, 0]);
  await shows(element, /BOOLEAN/);
  assert.equal(await element.getByRole("textbox").isEditable(), false);
  assert.equal(await page.locator("code.language-c").count(), 1);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing wrong in the ${colorScheme} theme`, async (t) => {
    const sql = "SELECT 7 / 2 + 0.5, $1 + 1; -- note\nSELECT round(7.45::float8, 2)";
    const { page, element } = await open(t, `<whycast-sql compare>${sql}</whycast-sql>`, (page) =>
      page.emulateMedia({ colorScheme }),
    );
    await element.getByText("Why?").first().click();
    await element.locator(".node").first().waitFor();
    const { violations }: axe.AxeResults = await page.evaluate(`${axe.source}; axe.run("whycast-sql")`);
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`),
      [],
    );
  });
}
