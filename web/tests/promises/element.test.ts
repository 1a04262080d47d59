// <whycast-sql>, as pages written against release 8428b5e use it. See docs/compatibility.md.
// Nothing here knows the element's inner structure, which is free to change.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Locator, Page } from "playwright-core";
import type { WhycastSqlElement } from "../../embed/whycast.ts";
import { embed, library, site } from "./embedder.ts";

/** Waits until the `report` of an element gives its last statement's first column this type. */
async function answers(page: Page, type: string, index = 0): Promise<Locator> {
  await page.waitForFunction(
    ([type, index]) =>
      document.querySelectorAll("whycast-sql")[index]?.report?.statements.at(-1)?.columns[0]?.type === type,
    [type, index] as const,
  );
  return page.locator("whycast-sql").nth(index);
}

/** Every value that the property has in what the element draws. */
function drawn(element: Locator, property: string): Promise<string[]> {
  return element
    .locator("*")
    .evaluateAll((parts, name) => parts.map((part) => getComputedStyle(part).getPropertyValue(name)), property);
}

test("value, report and the event follow the text, the dialect and the reader, and leave out the set-up", async (t) => {
  const page = await embed(
    t,
    `<whycast-sql setup="CREATE TABLE t (n smallint)"><pre>
       SELECT n
         FROM t WHERE n &lt; 2
     </pre></whycast-sql>`,
  );
  const element = await answers(page, "smallint");
  const texts = await element.evaluate(({ value, report }: WhycastSqlElement) => [
    value,
    report?.statements.map(({ calls }) => calls.map(({ span }) => value.slice(...span))),
  ]);
  assert.deepEqual(texts, ["SELECT n\n  FROM t WHERE n < 2", [["n < 2"]]]);

  const heard = await page.evaluateHandle(() => {
    const dialects: string[] = [];
    document.addEventListener("whycast-report", ({ detail }) => dialects.push(detail.dialect));
    return dialects;
  });
  await element.evaluate((node) => node.setAttribute("dialect", "feldera"));
  await answers(page, "SMALLINT");
  assert.equal((await heard.jsonValue()).at(-1), "feldera");

  await element.evaluate((node) => Object.assign(node, { textContent: "SELECT TRUE" }));
  await answers(page, "BOOLEAN");
  await element.getByRole("textbox").fill("SELECT 1");
  await answers(page, "INTEGER");
  await element.evaluate((node) => document.body.append(document.body.removeChild(node)));
  assert.equal(await element.evaluate((node: WhycastSqlElement) => node.value), "SELECT 1");
});

test("dialect takes each of the five names", async (t) => {
  const dialects = ["postgres", "postgres-7.3", "materialize", "feldera", "db9"];
  const page = await embed(t, dialects.map((name) => `<whycast-sql dialect="${name}">SELECT 1</whycast-sql>`).join(""));
  for (const [index, name] of dialects.entries()) {
    const element = await answers(page, name === "feldera" ? "INTEGER" : "integer", index);
    assert.equal(await element.evaluate((node: WhycastSqlElement) => node.report?.dialect), name);
  }
});

test("compare adds the other systems, and readonly stops edits", async (t) => {
  const page = await embed(
    t,
    "<whycast-sql>SELECT 1</whycast-sql><whycast-sql compare readonly>SELECT 1</whycast-sql>",
  );
  const [plain, marked] = [await answers(page, "integer"), await answers(page, "integer", 1)];
  for (const system of ["7.3", "Materialize", "Feldera", "db9"]) {
    await marked.getByText(system).first().waitFor();
    assert.equal(await plain.getByText(system).count(), 0);
  }
  assert.equal(await plain.getByRole("textbox").isEditable(), true);
  assert.equal(await marked.getByRole("textbox").isEditable(), false);
});

test("playground sets where the link leads, or hides it", async (t) => {
  const attributes = ["", 'playground="elsewhere.html"', 'playground=""'];
  const page = await embed(t, attributes.map((it) => `<whycast-sql ${it}>SELECT 1</whycast-sql>`).join(""));
  for (const [index, address] of [`${library.url}index.html#`, `${site.url}elsewhere.html#`].entries()) {
    await (await answers(page, "integer", index)).locator(`a[href^="${address}"]`).waitFor();
  }
  assert.equal(await (await answers(page, "integer", 2)).getByRole("link", { name: "playground" }).count(), 0);
});

test("theme overrides the reader's system, and auto follows it", async (t) => {
  const themes = ["light", "dark", "auto"];
  const page = await embed(t, themes.map((it) => `<whycast-sql theme="${it}">SELECT 1</whycast-sql>`).join(""));
  const colours = () => Promise.all(themes.map(async (_, n) => drawn(await answers(page, "integer", n), "color")));
  const [light, dark, auto] = await colours();
  assert.notDeepEqual(light, dark);
  assert.deepEqual(auto, light);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.deepEqual(await colours(), [light, dark, dark]);
});

const VARIABLES = [
  ["background", "background-color", "rgb(1, 0, 0)"],
  ["text", "color", "rgb(2, 0, 0)"],
  ["muted", "color", "rgb(3, 0, 0)"],
  ["border", "border-top-color", "rgb(4, 0, 0)"],
  ["accent", "color", "rgb(5, 0, 0)"],
  ["cast", "color", "rgb(6, 0, 0)"],
  ["error", "color", "rgb(7, 0, 0)"],
  ["font", "font-family", "cursive"],
  ["code-font", "font-family", "fantasy"],
  ["font-size", "font-size", "23px"],
  ["radius", "border-top-left-radius", "17px"],
  ["color-scheme", "color-scheme", "dark"],
] as const;

test("each variable, set on an ancestor, gets through", async (t) => {
  const page = await embed(t, "<whycast-sql>SELECT nonesuch; SELECT 1 / 2 + 2.5</whycast-sql>");
  const element = await answers(page, "numeric");
  for (const [name, property, value] of VARIABLES) {
    assert.ok(!(await drawn(element, property)).includes(value), name);
    await page.evaluate(`document.body.style.setProperty("--whycast-${name}", "${value}")`);
    assert.ok((await drawn(element, property)).includes(value), name);
  }
});

test("upgradeCodeBlocks takes a selector, attributes and the words on a fence", async (t) => {
  const page = await embed(
    t,
    `<pre><code class="language-sql dialect=feldera">CREATE TABLE t (n INT)</code></pre>
     <pre class="continue" dialect="feldera"><code class="language-sql">SELECT n FROM t</code></pre>
     <pre class="other">SELECT LIST[1]</pre>`,
  );
  const upgraded = await page.evaluate(`import("${library.url}whycast.js").then(({ upgradeCodeBlocks }) =>
    [upgradeCodeBlocks(), upgradeCodeBlocks(), upgradeCodeBlocks(".other", { dialect: "materialize", readonly: true })]
      .map((elements) => elements.map((element) => element.getAttribute("dialect"))))`);
  assert.deepEqual(upgraded, [["feldera", "feldera"], [], ["materialize"]]);
  await answers(page, "INTEGER", 1);
  assert.equal(await (await answers(page, "integer list", 2)).getAttribute("readonly"), "");
});
