/** Puts functions that resemble one another side by side, since gzip can refer only to the last 32 KB. */
import binaryen from "binaryen";

/** Functions are compared by the runs of this many bytes that they have. */
const RUN = 6;
/** A run that more functions have than this is always within gzip's reach. */
const COMMONPLACE = 150;
const WINDOW_BYTES = 20_000;
const CODE_SECTION = 10;

/** Binaryen can sort only by name, and a function's name is no part of the download. */
export function arrange(wasm: Uint8Array): Uint8Array {
  const order = bySimilarity(functionBodies(wasm));
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm as BufferSource));
  const first = imported.filter(({ kind }) => kind === "function").length;
  const names = order
    .map((index, place) => ({ index: first + index, name: String(place).padStart(6, "0") }))
    .sort((a, b) => a.index - b.index);
  const entries = names.flatMap(({ index, name }) => [...encodeNumber(index), ...sized([...Buffer.from(name)])]);
  const functionNames = [1, ...sized([...encodeNumber(names.length), ...entries])];
  const nameSection = [0, ...sized([...sized([...Buffer.from("name")]), ...functionNames])];

  binaryen.setDebugInfo(false);
  const module = binaryen.readBinary(Buffer.concat([wasm, Buffer.from(nameSection)]));
  module.runPasses(["reorder-functions-by-name"]);
  return module.emitBinary();
}

/** Each next function is the one that has most in common, for its size, with those just before it. */
function bySimilarity(bodies: Buffer[]): number[] {
  const functions = bodies.map((body, index) => {
    const runs = new Set(Array.from({ length: body.length - RUN + 1 }, (_, at) => body.readUIntLE(at, RUN)));
    return { index, bytes: body.length, runs, weight: (runs.size + 30) ** -0.8, shared: 0 };
  });
  type Func = (typeof functions)[number];
  const holders = new Map<number, { functions: Func[]; inWindow: number }>();
  for (const func of functions) {
    for (const run of func.runs) {
      const entry = holders.get(run) ?? { functions: [], inWindow: 0 };
      entry.functions.push(func);
      holders.set(run, entry);
    }
  }
  let windowBytes = 0;
  const move = (func: Func, step: 1 | -1) => {
    windowBytes += step * func.bytes;
    for (const run of func.runs) {
      const entry = holders.get(run);
      if (!entry || entry.functions.length > COMMONPLACE) continue;
      entry.inWindow += step;
      const cameOrWent = entry.inWindow === Math.max(step, 0);
      if (cameOrWent) for (const holder of entry.functions) holder.shared += step;
    }
  };

  const [placed, window] = [[] as number[], [] as Func[]];
  while (functions.length > 0) {
    const next = functions.reduce((best, func) =>
      func.shared * func.weight > best.shared * best.weight ? func : best,
    );
    functions.splice(functions.indexOf(next), 1);
    placed.push(next.index);
    window.push(next);
    move(next, 1);
    while (windowBytes > WINDOW_BYTES && window.length > 1) move(window.shift() as Func, -1);
  }
  return placed;
}

function functionBodies(wasm: Uint8Array): Buffer[] {
  let at = 8;
  const number = () => {
    let value = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      const byte = wasm[at++] ?? 0;
      value |= (byte & 127) << shift;
      more = byte >= 128;
    }
    return value;
  };
  const take = () => {
    const length = number();
    at += length;
    return Buffer.from(wasm.subarray(at - length, at));
  };
  while (at < wasm.length && wasm[at++] !== CODE_SECTION) take();
  number();
  return Array.from({ length: number() }, take);
}

/** LEB128. */
function encodeNumber(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...encodeNumber(value >> 7)];
}

function sized(bytes: number[]): number[] {
  return [...encodeNumber(bytes.length), ...bytes];
}
