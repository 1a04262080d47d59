// Opening a .sql file, from the picker or by dropping it anywhere on the page.

import { clearNotice, notify } from "./notice.ts";
import type { Workspace } from "./workspace.ts";

const LARGEST_FILE = 32 * 1024 * 1024;

async function open(workspace: Workspace, file: File | undefined): Promise<void> {
  if (!file) return;
  if (file.size > LARGEST_FILE) return notify(`${file.name} is larger than 32 MB, which is too much to open.`);
  const contents = await file.arrayBuffer().catch(() => undefined);
  const text = contents && workspace.bridge.call((page) => page.decode(new Uint8Array(contents)));
  if (text === undefined) return notify(`${file.name} could not be read.`);
  if (text.includes("\0")) return notify(`${file.name} is not a text file. For a dump, use pg_dump --format=plain.`);
  clearNotice();
  await workspace.openText(text);
}

export function enableFiles(workspace: Workspace): void {
  const picker = Object.assign(document.createElement("input"), {
    id: "file",
    type: "file",
    accept: ".sql,.txt,text/*",
    hidden: true,
  });
  picker.onchange = async () => {
    await open(workspace, picker.files?.[0]);
    picker.value = "";
  };
  document.body.append(picker);
  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (file) event.preventDefault();
    void open(workspace, file);
  });
}
