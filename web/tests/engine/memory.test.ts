import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { EditorView } from "@codemirror/view";
import type { Page } from "playwright-core";
import { queries, SCHEMA, script } from "../../../tools/bench/workload.ts";
import { launch, serve } from "../harness.ts";
import { ANSWER, openApi, openScript } from "./probes.ts";

const [browser, host] = await Promise.all([launch(), serve()]);
after(() => Promise.all([browser.close(), host.close()]));

/** A leak of 30 bytes an edit would pass this. Memory grows by pages of 64 KB, and the heap fragments a little. */
const SLACK_BYTES = 4 * 65_536;

/** Makes 10,000 edits after 500 that bring the heap to its working size. */
async function assertFlat(page: Page, edit: (texts: string[]) => Promise<void>): Promise<void> {
  const texts = queries(10_500);
  const memory = () => page.evaluate(() => wasmMemory.buffer.byteLength);
  await edit(texts.toSorted((a, b) => b.length - a.length).slice(0, 500));
  const before = await memory();
  await edit(texts.slice(500));
  const growth = (await memory()) - before;
  assert.ok(growth <= SLACK_BYTES, `memory grew by ${growth} bytes`);
}

test("10,000 calls of analyze leave memory flat", async () => {
  const page = await openApi(browser, host);
  await assertFlat(page, (texts) =>
    page.evaluate(
      ([schema, all]) => {
        for (const sql of all) whycast.analyze(schema + sql, { explain: true });
      },
      [script(SCHEMA), texts] as const,
    ),
  );
});

test("10,000 edits in the playground leave memory flat", async () => {
  const page = await openScript(browser, host, `${script(SCHEMA)}SELECT 1`);
  const edit = (texts: string[]) =>
    page.evaluate(async (all) => {
      // CodeMirror hangs its view on the DOM: this is what `EditorView.findFromDOM` reads.
      const content = document.querySelector(".cm-content") as unknown as { cmTile: { root: { view: EditorView } } };
      const { view } = content.cmTile.root;
      for (const insert of all) {
        const { from, to } = view.state.doc.line(view.state.doc.lines);
        view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + 9 } });
        await scheduler.yield();
      }
    }, texts);
  await assertFlat(page, edit);
  await edit(["SELECT seen - seen FROM orders"]);
  await page.locator(ANSWER, { hasText: "interval" }).waitFor();
});
