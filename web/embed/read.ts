/** Node's fetch reads no files. Unlike an import, this look-up is invisible to bundlers. */
export const files = globalThis.process?.getBuiltinModule?.("node:fs");

/** A file's contents in Node.js, or else a successful response. */
export async function read(source: string | URL): Promise<Uint8Array<ArrayBuffer> | Response> {
  if (files && !/^(https?|data|blob):/.test(String(source))) {
    return files.readFileSync(String(source).startsWith("file:") ? new URL(source) : source);
  }
  const response = await fetch(source);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return response;
}
