/** The one instance that `analyze` and every element share. */
import { loadOnce } from "./data.ts";
import { compileOnce, type Engine, instantiate, instantiateNow } from "./engine.ts";
import type { DataSource, WasmSource } from "./options.ts";
import { files } from "./read.ts";

let module: WebAssembly.Module | undefined;
let engine: Engine | undefined;
let starting: Promise<void> | undefined;

export function start(source?: WasmSource): Promise<void> {
  starting ??= compileOnce(source)
    .then(async (compiled) => {
      engine = await instantiate(compiled);
      module = compiled;
      // A file costs no download. A program that has only the script and the engine goes on without it.
      if (files && String(import.meta.url).startsWith("file:")) await supplement().catch(() => {});
    })
    .catch((error: unknown) => {
      starting = undefined;
      throw error;
    });
  return starting;
}

export function supplement(source?: DataSource): Promise<void> {
  return loadOnce((data) => withEngine((engine) => engine.supply(data)), source);
}

/** An exception leaves the instance's stack and heap in an unknown state, so the next call gets a new one. */
export function withEngine<Result>(use: (engine: Engine) => Result): Result {
  if (!module) throw new Error("whycast is not ready: call `await init()` first.");
  try {
    engine ??= instantiateNow(module);
    return use(engine);
  } catch (cause) {
    engine = undefined;
    throw new Error(`whycast's engine stopped on this input (${cause}). It restarts at the next call.`, { cause });
  }
}

/** The engine refuses an argument by answering with a sentence. */
export function unlessRefused<Answer>(answer: Answer | string): Answer {
  if (typeof answer === "string") throw new RangeError(answer);
  return answer;
}
