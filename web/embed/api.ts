import { start, supplement, unlessRefused, withEngine } from "./instance.ts";
import type { AnalyzeOptions, DataSource, InitOptions } from "./options.ts";
import type { Report } from "./report.ts";

/** Loads the engine. Further calls share the first one's work, or try again if it failed. */
export async function init(options: InitOptions = {}): Promise<void> {
  checkOptions(options, ["wasm"]);
  await start(options.wasm);
}

/**
 * Loads whycast.data, for named time zones, SHOW and most extensions, which `analyze` declines until then. It starts
 * the engine if `init` has not. In Node.js, `init` does this too.
 */
export async function loadData(source?: DataSource): Promise<void> {
  await start();
  await supplement(source);
}

/**
 * Analyses a script, once `init` has finished. What is wrong with the SQL is said in the report; only a bad
 * argument throws.
 */
export function analyze(sql: string, options: AnalyzeOptions = {}): Report {
  checkType("sql", sql, "string");
  checkOptions(options, ["dialect", "explain", "fixes", "schema"]);
  const { dialect = "postgres", explain = false, fixes = true, schema = [] } = options;
  checkType("dialect", dialect, "string");
  checkType("explain", explain, "boolean");
  checkType("fixes", fixes, "boolean");
  const scripts: string[] = Array.isArray(schema) ? [...schema] : [schema];
  for (const script of scripts) checkType("schema", script, "string");
  return unlessRefused(withEngine((engine) => engine.analyze(sql, dialect, explain, fixes, scripts)));
}

function checkOptions(options: object, known: string[]): void {
  checkType("options", options, "object");
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new TypeError(`unknown option "${unknown}": choose from ${known.join(", ")}`);
}

function checkType(name: string, value: unknown, expected: string): void {
  const found = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  if (found !== expected) throw new TypeError(`${name} must be of type ${expected}, not ${found}`);
}
