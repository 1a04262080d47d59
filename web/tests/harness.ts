/** A static host and a browser, for the browser tests and the benchmark. */
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");

/** Nothing is served from the root, so that an absolute path in the site fails every test. */
const SUB_PATH = "/some/sub-path/";

const MEDIA_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Host {
  /** Ends with a slash. */
  url: string;
  /** The files asked for so far, relative to `url`. */
  requests: string[];
  /** Content by file name, served in place of the directory's. */
  files: Map<string, string>;
  close(): Promise<void>;
}

/** Serves a directory on a loopback port of its own, which makes it an origin of its own. */
export async function serve(directory = DIST, headers: Record<string, string> = {}): Promise<Host> {
  const requests: string[] = [];
  const files = new Map<string, string>();
  const server = createServer(async (request, response) => {
    const path = normalize(new URL(request.url ?? "/", "http://host").pathname).replace(/\/$/, "/index.html");
    if (!path.startsWith(SUB_PATH)) return void response.writeHead(404).end();
    const name = path.slice(SUB_PATH.length);
    requests.push(name);
    const body = files.get(name) ?? (await readFile(join(directory, name)).catch(() => undefined));
    if (body === undefined) return void response.writeHead(404, headers).end();
    response.writeHead(200, { "content-type": MEDIA_TYPES[extname(name)] ?? "application/octet-stream", ...headers });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    requests,
    files,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** An empty directory outside the checkout, removed when the process ends. */
export function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), "whycast-"));
  process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function launch(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    // An unoptimised engine is over the 8 MB that Chromium will instantiate synchronously.
    args: ["--disable-gpu", "--disable-quic", "--enable-features=WebAssemblyUnlimitedSyncCompilation"],
  });
}

function findChromium(): string {
  const directories = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "google-chrome", "chromium-browser"].flatMap((name) =>
    directories.map((directory) => join(directory, name)),
  );
  const found = process.env.CHROMIUM || candidates.find((path) => existsSync(path));
  if (!found) throw new Error("No Chromium was found on PATH. Install one, or set CHROMIUM to its path.");
  return found;
}
