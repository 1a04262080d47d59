// Links, the draft, storage and files.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, host, linkTo, type Visitor, visit } from "./visitor.ts";

const DRAFT = "SELECT 'my draft'";
const NOTICE = "#notice p";

async function writeDraft(visitor: Visitor): Promise<void> {
  await visitor.paste(DRAFT);
  await eventually(() => visitor.page.evaluate(() => localStorage.getItem("whycast.draft")), /my draft/);
}

function choose(visitor: Visitor, buffer: Buffer): Promise<unknown> {
  const chosen = visitor.page
    .waitForEvent("filechooser")
    .then((picker) => picker.setFiles({ name: "a.sql", mimeType: "text/plain", buffer }));
  return Promise.all([chosen, visitor.press("Open file")]);
}

test("a link written by hand opens, with its plus and percent signs", async (t) => {
  const visitor = await visit(t, "index.html#dialect=feldera&sql=SELECT%201+7 % 4");
  await visitor.hasSql("SELECT 1+7 % 4");
  await visitor.sees(".facts dd", ["INTEGER NOT NULL", "4"]);
});

test("a copied link holds the text, the system and the selection, and the page says where", async (t) => {
  const sender = await visit(t, linkTo("SELECT 'é😀', 1 + 2.5", "dialect=materialize&"));
  await sender.press("2.5");
  await sender.sees(".mark-selected", ["2.5"]);
  const link = await sender.copy(/^Copy link/);
  assert.match((await sender.page.locator("#share-menu").textContent()) ?? "", /Nothing leaves your browser/);

  const receiver = await visit(t, link);
  await receiver.hasSql("SELECT 'é😀', 1 + 2.5");
  await receiver.sees(".verdict h2", ["Materialize answers"]);
  await receiver.sees(".node.selected button", ["2.5"]);
});

test("a long script makes a compressed link, and one cut short gets a clear message", async (t) => {
  const visitor = await visit(t, linkTo(`${"SELECT 1 + 1;\n".repeat(400)}SELECT 'last'`));
  const link = await visitor.copy(/^Copy link/);
  assert.ok(link.length < 300, link);
  const receiver = await visit(t, link);
  await receiver.sees(".facts dd", ["text", "last"]);
  await receiver.hasSql(/SELECT 'last'$/);
  await receiver.go(link.slice(0, -6));
  await receiver.sees(NOTICE, /link is damaged/);
  await receiver.sees(".facts dd", ["boolean", "false"]);
});

test("a link from a newer version, or to an unknown system or lesson, says so", async (t) => {
  const visitor = await visit(t, "#dialect=oracle&sql=1");
  await visitor.sees(NOTICE, /does not know the system “oracle”/);
  await visitor.go("#v=2&sql=1");
  await visitor.sees(NOTICE, /newer version/);
  await visitor.go("#lesson=nothing");
  await visitor.sees(NOTICE, /lesson that does not exist/);
});

test("Markdown carries the SQL, its answer and the link", async (t) => {
  const visitor = await visit(t, linkTo("SELECT '```'"));
  const markdown = await visitor.copy(/^Copy as Markdown/);
  assert.match(
    markdown,
    /^````sql\nSELECT '```'\n````\n\n````text\nPostgreSQL 19: text = ```\n````\n\n\[.*\]\(http[^()]*\)\n$/,
  );
});

test("embed code works when pasted into another page", async (t) => {
  const visitor = await visit(t, linkTo('SELECT 1 < 2.5 AS "<b>"'));
  host.files.set("element.html", await visitor.copy(/^Copy embed code/));
  host.files.set("iframe.html", await visitor.copy(/^Copy iframe code/));
  await visitor.page.goto(`${host.url}element.html`);
  await visitor.page.locator("whycast-sql").getByText("boolean").first().waitFor();
  await visitor.page.goto(`${host.url}iframe.html`);
  const frame = visitor.page.frameLocator("iframe");
  await frame.locator(".facts").getByText("boolean").waitFor();
  assert.equal(await frame.getByRole("banner").isVisible(), false);
});

test("the compact form stores nothing", async (t) => {
  const visitor = await visit(t, linkTo("SELECT 1", "embed=1&theme=dark&"));
  await visitor.paste("SELECT 2.5");
  await visitor.sees(".facts dd", ["numeric", "2.5"]);
  await visitor.page.reload();
  await visitor.hasSql("SELECT 1");
  assert.equal(await visitor.page.evaluate(() => localStorage.length), 0);
});

test("a draft and its system survive a reload straight after typing", async (t) => {
  const visitor = await visit(t);
  await visitor.page.getByRole("combobox", { name: "System" }).selectOption("db9");
  await visitor.paste(DRAFT);
  await visitor.page.reload();
  await visitor.hasSql(DRAFT);
  await visitor.sees(".verdict h2", ["db9 answers"]);
});

test("editing a link or a lesson leaves the draft alone", async (t) => {
  const visitor = await visit(t);
  await writeDraft(visitor);
  await visitor.go(linkTo("SELECT 1"));
  await visitor.hasSql("SELECT 1");
  await visitor.paste("SELECT 22");
  await eventually(async () => visitor.page.url(), /sql=SELECT%2022/);
  await visitor.page.reload();
  await visitor.hasSql("SELECT 22");
  await visitor.press("Back to my draft");
  await visitor.hasSql(DRAFT);

  await visitor.go("#lesson=unknown");
  await visitor.hasSql(/40/);
  await visitor.paste("SELECT 3");
  await visitor.follow("Playground");
  await visitor.hasSql(DRAFT);
  await visitor.page.reload();
  await visitor.hasSql(DRAFT);
});

test("a link's text replaces the draft only on request", async (t) => {
  const visitor = await visit(t);
  await writeDraft(visitor);
  await visitor.go(linkTo("SELECT 1"));
  await visitor.press("Replace my draft with this");
  await eventually(async () => visitor.page.url(), host.url);
  await visitor.page.reload();
  await visitor.hasSql("SELECT 1");
});

const BROKEN_STORAGE = {
  blocked: "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } })",
  full: "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }",
  "from a newer version": `localStorage.setItem("whycast.draft", '{"version":2}')`,
};
for (const [state, before] of Object.entries(BROKEN_STORAGE)) {
  test(`storage that is ${state} breaks nothing, and the visitor is told`, async (t) => {
    const visitor = await visit(t, "", { before });
    await visitor.paste(DRAFT);
    await visitor.sees(NOTICE, /cannot store your draft/);
    await visitor.go("#lesson=unknown");
    await visitor.sees(".facts dd", ["integer", "42"]);
    await visitor.follow("Playground");
    await visitor.hasSql(DRAFT);
  });
}

test("damaged storage is passed over", async (t) => {
  const before = `localStorage.setItem("whycast.draft", '{"version":1,"sql":7}'); localStorage.setItem("whycast.tour", "{")`;
  await (await visit(t, "", { before })).sees(".facts dd", ["boolean", "false"]);
});

test("a file opens in any encoding, beside the draft", async (t) => {
  const visitor = await visit(t);
  await writeDraft(visitor);
  const encodings = { utf8: "\uFEFF", utf16le: "\uFEFF", latin1: "" } as const;
  for (const [encoding, mark] of Object.entries(encodings)) {
    await choose(visitor, Buffer.from(`${mark}SELECT 1;\r\nSELECT 'é ${encoding}'\r\n`, encoding as BufferEncoding));
    await visitor.sees(".facts dd", ["text", `é ${encoding}`]);
  }
  await choose(visitor, Buffer.from("PGDMP\x01\x0e\0\x04\x08\x01\x01\0"));
  await visitor.sees(NOTICE, /not a text file/);
  await visitor.press("Back to my draft");
  await visitor.hasSql(DRAFT);
});

test("a file dropped on the editor opens", async (t) => {
  const visitor = await visit(t);
  const dataTransfer = await visitor.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["SELECT 'dropped'"], "a.sql"));
    return transfer;
  });
  await visitor.editor.dispatchEvent("drop", { dataTransfer });
  await visitor.hasSql("SELECT 'dropped'");
});

test("a 5 MB script opens and can be edited", async (t) => {
  const visitor = await visit(t);
  const line = `SELECT id + 1, name || 'é' FROM t WHERE id > 2.5; -- ${"a note ".repeat(20)}\n`;
  const count = Math.ceil(5e6 / line.length);
  await choose(visitor, Buffer.from(`CREATE TABLE t (id integer, name text);\n${line.repeat(count)}SELECT 1`));
  await visitor.sees(".statements h2", [`Statement ${count + 2} of ${count + 2}`]);
  await visitor.editor.focus();
  await visitor.page.keyboard.type(" + 2.5");
  await visitor.sees(".facts dd", ["numeric", "3.5"]);
});
