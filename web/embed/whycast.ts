/// <reference lib="dom" preserve="true" />
/** The entry of whycast.js. All that it exports is public for good: see docs/javascript.md. */
import { WhycastSqlElement } from "./element.ts";

export { analyze, init, loadData } from "./api.ts";
export { type ElementAttributes, upgradeCodeBlocks } from "./code-blocks.ts";
export type { AnalyzeOptions, DataSource, InitOptions, WasmSource } from "./options.ts";
export type * from "./report.ts";
export type { WhycastSqlElement };

// Node.js has no registry, and a page may load this module twice.
if (globalThis.customElements && !customElements.get("whycast-sql")) {
  customElements.define("whycast-sql", WhycastSqlElement);
}
