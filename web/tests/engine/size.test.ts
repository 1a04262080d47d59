import assert from "node:assert/strict";
import { test } from "node:test";
import { DIST, launch, serve } from "../harness.ts";
import { DOWNLOAD_CEILING_KB, firstVisit, gzippedKb, total } from "./probes.ts";

test(`the first answer costs at most ${DOWNLOAD_CEILING_KB} KB gzipped, with one download of the engine`, async (t) => {
  const [browser, host] = await Promise.all([launch(), serve()]);
  t.after(() => Promise.all([browser.close(), host.close()]));
  await firstVisit(browser, host.url);

  const sizes = gzippedKb(host, DIST);
  t.diagnostic(`${total(sizes)} KB: ${Array.from(sizes, ([name, kb]) => `${name} ${Math.ceil(kb)}`).join(", ")}`);
  assert.equal(host.requests.filter((name) => name === "whycast.wasm").length, 1);
  assert.ok(total(sizes) <= DOWNLOAD_CEILING_KB, `it costs ${total(sizes)} KB`);
});
