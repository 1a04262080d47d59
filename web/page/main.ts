// The page's entry point. TypeScript owns the editor, the address and storage; the Leptos views own the rest.

import { tieDiagram } from "./diagram.ts";
import { enableFiles } from "./files.ts";
import { followArrowKey } from "./keyboard.ts";
import { byId, notify } from "./notice.ts";
import { enableSharing } from "./share.ts";
import { Workspace } from "./workspace.ts";

const workspace = new Workspace();
enableSharing(workspace);
enableFiles(workspace);
tieDiagram(byId("root"), workspace);
addEventListener("keydown", followArrowKey);

byId("theme").onclick = () => {
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  const current = document.documentElement.dataset.theme || (dark ? "dark" : "light");
  workspace.run("theme", current === "dark" ? "light" : "dark");
};

workspace.start().catch((error: unknown) => {
  byId("root").replaceChildren(workspace.editor.dom);
  notify(`The type checker could not be loaded (${error}). Check your connection and reload.`);
});
