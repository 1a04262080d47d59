// The Share menu: the current SQL as a link, as Markdown, or as code for another page.

import { byId } from "./notice.ts";
import type { Workspace } from "./workspace.ts";

const escapeHtml = (text: string) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");

/** A fence longer than any run of backticks inside it, so the text cannot close it. */
function fenced(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text.trim()}\n${fence}`;
}

async function compose(workspace: Workspace, format: string | undefined): Promise<string> {
  const { sql, dialect } = workspace.shared;
  const link = await workspace.link();
  switch (format) {
    case "markdown": {
      const summary = workspace.bridge.call((page) => page.summary()) ?? "";
      return `${fenced("sql", sql)}\n\n${fenced("text", summary)}\n\n[See why in whycast](${link})\n`;
    }
    case "element": {
      const script = `<script type="module" src="${escapeHtml(new URL("whycast.js", link).href)}"></script>`;
      return `${script}\n<whycast-sql dialect="${dialect}">${escapeHtml(sql.trim())}</whycast-sql>\n`;
    }
    case "iframe": {
      const source = escapeHtml(link.replace("#", "#embed=1&"));
      return `<iframe src="${source}" title="SQL types in whycast" width="100%" height="480" loading="lazy"></iframe>\n`;
    }
    default:
      return workspace.isAddressed ? location.href : link;
  }
}

export function enableSharing(workspace: Workspace): void {
  const menu = byId("share-menu");
  const shown = byId<HTMLTextAreaElement>("share-text");
  const status = byId("share-status");
  menu.addEventListener("beforetoggle", () => {
    shown.hidden = true;
    status.textContent = "";
  });
  for (const button of menu.querySelectorAll("button")) {
    button.onclick = async () => {
      shown.value = await compose(workspace, button.dataset.copy);
      shown.hidden = false;
      try {
        await navigator.clipboard.writeText(shown.value);
        status.textContent = "Copied.";
      } catch {
        status.textContent = "The browser refused to copy. The text is selected for you to copy.";
        shown.focus();
        shown.select();
      }
    };
  }
}
