/** whycast.data: what few scripts need, and the engine is therefore built without. */
import type { Engine } from "./engine.ts";
import type { DataSource } from "./options.ts";
import { read } from "./read.ts";

/** After a failure, what needs the data goes without it for this long. */
const RETRY_MS = 5000;

let kept: Uint8Array | undefined;
let loading: Promise<void> | undefined;
let failedAt = -Infinity;

/** An instance that replaces one that trapped needs the data again. */
export function supplyKept(engine: Engine): void {
  if (kept) engine.supply(kept);
}

/** Loads the data once, and gives it to the instance that is running by then. After a failure, it tries again. */
export function loadOnce(supply: (data: Uint8Array) => boolean, source?: DataSource): Promise<void> {
  loading ??= contents(source)
    .then((data) => {
      if (!supply(data)) throw new Error("it is not the whycast.data that was built with this engine");
      kept = data;
    })
    .catch((cause: unknown) => {
      loading = undefined;
      failedAt = performance.now();
      throw new Error(`whycast could not load its data: ${cause instanceof Error ? cause.message : cause}`, { cause });
    });
  return loading;
}

/** Whether the engine has declined something for want of the data since it was last asked, and loading it may help. */
export function isNeeded(engine: Engine): boolean {
  return engine.takeNeed() && performance.now() - failedAt > RETRY_MS;
}

function defaultUrl(): URL {
  // Bundlers know this exact form, and copy the file.
  const url = new URL("./whycast.data", import.meta.url);
  url.search ||= WASM_QUERY;
  return url;
}

async function contents(source: DataSource = defaultUrl()): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  if (typeof source !== "string" && !(source instanceof URL)) return new Uint8Array(source).slice();
  const response = await read(source);
  return ArrayBuffer.isView(response) ? response : new Uint8Array(await response.arrayBuffer());
}
