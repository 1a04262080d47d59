// What tools/site/bundle.ts supplies.

declare module "whycast:glue" {
  /** Makes a new copy of wasm-bindgen's glue, not yet bound to an instance. */
  export default function createGlue(): import("./engine.ts").Glue;
}

declare module "*.css" {
  const text: string;
  export default text;
}

declare const WASM_QUERY: string;
declare const BESIDE_PLAYGROUND: boolean;
