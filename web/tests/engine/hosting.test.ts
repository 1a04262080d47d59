import assert from "node:assert/strict";
import { test } from "node:test";
import { firstBlockUnder } from "../embed/manual.ts";
import { DIST, launch, serve } from "../harness.ts";
import { ANSWER } from "./probes.ts";

test("under the manual's policy, the playground shows that it is loading and then answers", async (t) => {
  const policy = firstBlockUnder("hosting.md", "Content-Security-Policy");
  const [browser, host] = await Promise.all([launch(), serve(DIST, { "content-security-policy": policy })]);
  t.after(() => Promise.all([browser.close(), host.close()]));
  const page = await browser.newPage();
  const complaints: string[] = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await page.route(/\.wasm/, async (route) => {
    await page.getByText(/^Loading/).waitFor();
    await route.continue();
  });

  await page.goto(`${host.url}#sql=1%2B2.5`, { waitUntil: "commit" });
  await page.locator(ANSWER, { hasText: "numeric" }).waitFor();
  assert.match(await page.title(), /^whycast/);
  assert.deepEqual(complaints, []);
});
