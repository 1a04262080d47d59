// The link format. The literal links here were once handed out, and must open for ever.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { readAddress, writeAddress } from "../../page/address.ts";

test("version 1 links open", async () => {
  const plain = await readAddress("#v=1&dialect=db9&at=7-8&sql=SELECT%201%20%2B%202.5");
  assert.deepEqual([plain.parameters.get("dialect"), plain.selection, plain.sql], ["db9", [7, 8], "SELECT 1 + 2.5"]);
  assert.equal((await readAddress("#v=1&dialect=postgres&z=eJwLdvVxdQ5RMFTQVjDSMwUAGccDEg")).sql, "SELECT 1 + 2.5");
});

test("any text comes back as it went in, short or long", async () => {
  for (const sql of ["", "a&b=c#d%20+e", "'😀' -- é\n\t(x).", "SELECT '😀&';\n".repeat(5000)]) {
    const fragment = await writeAddress({ dialect: "postgres", sql });
    assert.match(fragment, /^#[\w%&=.~-]*$/);
    assert.equal((await readAddress(fragment)).sql, sql);
  }
});

test("a damaged or oversized link is refused with its reason", async () => {
  for (const fragment of ["#sql=%F0%9F", "#z=!!", "#z=eJwLdvVx", "#v=one&sql=1"]) {
    await assert.rejects(readAddress(fragment), /damaged/, fragment);
  }
  await assert.rejects(readAddress(`#z=${deflateSync(Buffer.alloc(40e6, " ")).toString("base64url")}`), /32 MB/);
});
