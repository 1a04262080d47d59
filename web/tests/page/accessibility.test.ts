// Every view, wide and narrow, light and dark.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { eventually, linkTo, type Visitor, visit } from "./visitor.ts";

/** Each address, with something that shows once its view is drawn. */
const VIEWS = {
  "#": ".warning",
  [linkTo("SELECT round(7.45::float8, 2)")]: ".fix",
  [linkTo("CREATE TABLE t (a int, b text);\nSELECT a + 0.5, b FROM t WHERE a = $1")]: ".parameters",
  [linkTo("CREATE EXTENSION h3; SELECT 'a'::h3index")]: ".answer.not-modelled",
  [linkTo("SELECT 1 UNION SELECT 'a'", "compare=1&")]: ".parting",
  "#view=tour": ".chapters .badge",
  "#lesson=unknown": ".exercise form",
  "#lesson=functions&example=exercise": ".feedback.wrong",
  "#view=casts": ".matrix",
  "#view=types": ".chapter .type-list",
  "#view=types&type=integer": ".type-casts",
  "#view=functions&q=round": ".tally",
  "#z=damaged": "#notice p",
  [linkTo("SELECT 1 + 2.5", "embed=1&")]: ".embedded",
};

async function audit({ page }: Visitor, view: string): Promise<void> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    grave.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${view} ${id} ${html}`)),
    [],
  );
  assert.equal(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    0,
    `${view} scrolls sideways`,
  );
}

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [1440, 360]) {
    test(`no serious axe finding and no sideways scrolling at ${width} px, ${colorScheme}`, async (t) => {
      const visitor = await visit(t, "", { colorScheme, viewport: { width, height: 900 } });
      await visitor.press("Share");
      await audit(visitor, "Share");
      await visitor.page.keyboard.press("Escape");
      for (const [address, landmark] of Object.entries(VIEWS)) {
        await visitor.go(address);
        await visitor.page.locator(landmark).first().waitFor();
        await audit(visitor, address);
      }
    });
  }
}

test("the theme follows the system until it is switched, and is then remembered", async (t) => {
  const { page } = await visit(t, "", { colorScheme: "dark" });
  const isDark = () =>
    page.evaluate(() => Number.parseInt(getComputedStyle(document.body).backgroundColor.slice(4), 10) < 128);
  assert.equal(await isDark(), true);
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  await eventually(isDark, false);
  await page.reload();
  await eventually(isDark, false);
});
