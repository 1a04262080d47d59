import type { Dialect } from "./report.ts";

/** The address of whycast.wasm (in Node.js, also its path), its bytes, or the compiled module. */
export type WasmSource = string | URL | BufferSource | WebAssembly.Module;

/** The address of whycast.data (in Node.js, also its path), or its bytes. */
export type DataSource = string | URL | BufferSource;

export interface InitOptions {
  /** Defaults to whycast.wasm beside whycast.js. */
  wasm?: WasmSource;
}

export interface AnalyzeOptions {
  /** Defaults to `"postgres"`. */
  dialect?: Dialect;
  /** Adds the reasons: `tree`, `steps` and `explicit_sql`. */
  explain?: boolean;
  /** Defaults to `true`. With `false`, every `fixes` is empty and no time goes to trying them. */
  fixes?: boolean;
  /** A script, or several, to run first for what they define. Statements and spans are still those of `sql` alone. */
  schema?: string | readonly string[];
}
