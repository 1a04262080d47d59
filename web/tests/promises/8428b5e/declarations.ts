// The types that release 8428b5e declares, with their fields. `tsc` fails here if one goes.

import type * as whycast from "../../../embed/whycast.ts";

export type Fields = [
  whycast.InitOptions["wasm"],
  whycast.AnalyzeOptions["dialect" | "explain"],
  whycast.ElementAttributes["dialect" | "compare" | "readonly" | "theme" | "setup" | "playground"],
  whycast.WhycastSqlElement["value" | "report"],
  whycast.Report["version" | "dialect" | "statements"],
  whycast.Statement["span" | "status" | "columns" | "parameters" | "calls" | "casts" | "values" | "rows" | "unchecked"],
  whycast.Statement["error" | "unsupported" | "warnings" | "fixes" | "parameter_uses" | "created"],
  whycast.Statement["tree" | "steps" | "explicit_sql"],
  whycast.Column["name" | "type" | "nullable"],
  whycast.Call["span" | "signature" | "returns"],
  whycast.Cast["span" | "from" | "to" | "context"],
  whycast.StatementError["phase" | "code" | "message" | "span" | "hint"],
  whycast.Unsupported["message" | "span" | "limit"],
  whycast.Warning["name" | "span" | "message"],
  whycast.Fix["title" | "edits" | "columns" | "caution" | "dialect"],
  whycast.Edit["span" | "text"],
  whycast.ParameterUse["number" | "span" | "reason"],
  whycast.Created["kind" | "name"],
  whycast.TreeNode["span" | "kind" | "label" | "role" | "type" | "nullable" | "value" | "failed"],
  whycast.TreeNode["parent" | "children" | "steps" | "conversion" | "resolution"],
  whycast.Step["rule" | "text" | "span" | "link" | "assumed"],
  whycast.Conversion["from" | "context" | "effect"],
  whycast.Resolution["arguments" | "considered" | "remaining" | "eliminated" | "bindings"],
  whycast.Elimination["title" | "step" | "candidates" | "omitted"],
  whycast.Candidate["signature" | "returns" | "argument" | "reason"],
  whycast.Binding["variable" | "type" | "argument"],
];

/** Compiles only if `Narrow` can be used as `Wide`. */
type Fits<Narrow extends Wide, Wide> = Narrow;

export type Aliases = [
  Fits<"postgres" | "postgres-7.3" | "materialize" | "feldera" | "db9", whycast.Dialect>,
  Fits<"implicit" | "assignment" | "explicit", whycast.CastContext>,
  Fits<string | URL | BufferSource | WebAssembly.Module, whycast.WasmSource>,
  Fits<whycast.Span, [number, number]>,
  Fits<whycast.Value, string | null>,
  Fits<HTMLElementTagNameMap["whycast-sql"], whycast.WhycastSqlElement>,
  Fits<HTMLElementEventMap["whycast-report"], CustomEvent<whycast.Report>>,
];
