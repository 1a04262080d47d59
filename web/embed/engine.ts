/** Downloads and compiles the WebAssembly module once, and makes instances of it. */
import createGlue from "whycast:glue";
import { supplyKept } from "./data.ts";
import type { WasmSource } from "./options.ts";
import { read } from "./read.ts";
import type { Report } from "./report.ts";

/** The exports of web/src/api.rs. The page's own exports are on the same object. */
export interface Engine {
  analyze(sql: string, dialect: string, explain: boolean, fixes: boolean, schema: string[]): Report | string;
  compare(sql: string, dialect: string, positions: Uint32Array): Verdict[][] | string;
  title(dialect: string): string | undefined;
  supply(data: Uint8Array): boolean;
  takeNeed(): boolean;
}

export interface Verdict {
  title: string;
  outcome: "accepted" | "rejected" | "unreadable" | "not-modelled" | "not-checked";
  summary: string;
  value: string | null;
  differs: boolean;
}

export interface Glue extends Engine {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
}

let compiling: Promise<WebAssembly.Module> | undefined;
let running: Promise<Engine> | undefined;

/** The shared instance. After a failure, the next call tries again. */
export function loadEngine(): Promise<Engine> {
  return running ?? restartEngine();
}

/** Replaces the shared instance, which is of no further use once it has trapped. */
export function restartEngine(): Promise<Engine> {
  running = compileOnce().then(instantiate);
  running.catch(() => {
    running = undefined;
  });
  return running;
}

export function compileOnce(source?: WasmSource): Promise<WebAssembly.Module> {
  compiling ??= compile(source ?? defaultUrl()).catch((cause: unknown) => {
    compiling = undefined;
    throw new Error(`whycast could not load its engine: ${cause instanceof Error ? cause.message : cause}`, { cause });
  });
  return compiling;
}

export async function instantiate(module: WebAssembly.Module): Promise<Engine> {
  const glue = createGlue();
  await glue({ module_or_path: module });
  supplyKept(glue);
  return glue;
}

export function instantiateNow(module: WebAssembly.Module): Engine {
  const glue = createGlue();
  glue.initSync({ module });
  supplyKept(glue);
  return glue;
}

function defaultUrl(): URL {
  // Bundlers know this exact form, and copy the file.
  const url = new URL("./whycast.wasm", import.meta.url);
  url.search ||= WASM_QUERY;
  return url;
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source !== "string" && !(source instanceof URL)) return WebAssembly.compile(source);

  const response = await read(source);
  if (ArrayBuffer.isView(response)) return WebAssembly.compile(response);
  // Streaming is refused when a host sends another media type.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
