/** Starts a real PostgreSQL of any modelled version, and talks to each in the same way: by the wire protocol. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Extensions, PGlite, protocol } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";

export const NEWEST = 19;
export const OLDER = [14, 15, 16, 17, 18];

export interface Message {
  name: string;
  code?: string;
  message?: string;
  position?: string;
  detail?: string;
  fields?: unknown[];
}

export interface Connection {
  /** Sends requests made with `protocol.serialize`. The last must be a query or a sync. */
  send(...requests: Uint8Array[]): Promise<Message[]>;
  stop(): Promise<void>;
}

/** The rows of statements that must succeed, as text, with NULL as the empty string. */
export async function rowsOf(connection: Connection, sql: string): Promise<string[][]> {
  const messages = await connection.send(protocol.serialize.query(sql));
  const error = messages.find(({ name }) => name === "error");
  if (error) throw new Error(`${error.message} in: ${sql}`);
  const rows = messages.filter(({ name }) => name === "dataRow");
  return rows.map(({ fields }) => (fields as (string | null)[]).map((value) => value ?? ""));
}

/** The older servers are native programs, which npm installs on Linux for x64 only. */
export function isInstalled(version: number): boolean {
  return version === NEWEST || existsSync(packageFolder(`postgres-${version}`));
}

/** A server with its contrib modules at hand; the newest has pgvector too. */
export async function startServer(version = NEWEST): Promise<Connection> {
  if (version === NEWEST) return inProcess(await PGlite.create({ extensions: { vector, ...(await contrib()) } }));
  if (!isInstalled(version)) throw new Error(`PostgreSQL ${version} is not installed: it needs Linux on x64.`);
  return startNative(packageFolder(`postgres-${version}`));
}

/** PostGIS is built for an older PGlite. */
export async function startPostgis(): Promise<Connection> {
  const { PGlite: Older } = await import("pglite-for-postgis");
  const { postgis } = await import("@electric-sql/pglite-postgis");
  return inProcess(await Older.create({ extensions: { postgis: postgis as never } }));
}

function packageFolder(name: string): string {
  return fileURLToPath(new URL(`../node_modules/${name}`, import.meta.url));
}

async function contrib(): Promise<Extensions> {
  const files = readdirSync(packageFolder("@electric-sql/pglite/dist/contrib")).filter((file) => file.endsWith(".js"));
  const modules = files.map((file) => import(`@electric-sql/pglite/contrib/${basename(file, ".js")}`));
  return Object.assign({}, ...(await Promise.all(modules)));
}

interface Database {
  execProtocol(bytes: Uint8Array, options: { throwOnError: boolean }): Promise<{ messages: Message[] }>;
  close(): Promise<void>;
}

function inProcess(database: Database): Connection {
  return {
    send: async (...requests) =>
      (await database.execProtocol(Buffer.concat(requests), { throwOnError: false })).messages,
    stop: () => database.close(),
  };
}

const NOBODY = 65534;

async function startNative(installed: string): Promise<Connection> {
  // The server refuses to run as root, and another user may not be able to read the checkout: so it runs from a copy.
  const folder = mkdtempSync(join(tmpdir(), "whycast-postgres-"));
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  cpSync(join(installed, "native"), join(folder, "native"), { recursive: true });
  const links: { source: string; target: string }[] = JSON.parse(
    readFileSync(join(folder, "native/pg-symlinks.json"), "utf8"),
  );
  for (const { source, target } of links) {
    if (!existsSync(join(folder, target))) symlinkSync(join(folder, source), join(folder, target));
  }

  const options = { ...user, cwd: folder, env: { TZ: "UTC" } };
  const setUp = ["-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync"];
  execFileSync("native/bin/initdb", setUp, { ...options, stdio: "pipe" });
  const server = spawn("native/bin/postgres", ["-D", "data", "-k", folder, "-h", "", "-F"], options);
  const kill = () => server.kill("SIGQUIT");
  process.once("exit", kill);
  await new Promise<void>((ready, fail) => {
    let log = "";
    server.once("exit", () => fail(new Error(`PostgreSQL did not start: ${log}`)));
    server.stderr.on("data", (text: Buffer) => {
      log = (log + text).slice(-2000);
      if (log.includes("ready to accept connections")) ready();
    });
  });

  const send = await overSocket(join(folder, ".s.PGSQL.5432"));
  return {
    send,
    async stop() {
      process.off("exit", kill);
      kill();
      await once(server, "exit");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

async function overSocket(path: string): Promise<Connection["send"]> {
  const socket = connect(path);
  const parser = new protocol.Parser();
  let waiting: { answers: number; messages: Message[]; done(messages: Message[]): void; fail(error: Error): void };
  socket.on("data", (bytes: Buffer) =>
    parser.parse(new Uint8Array(bytes), (message) => {
      waiting.messages.push(message);
      if (message.name === "readyForQuery" && --waiting.answers === 0) waiting.done(waiting.messages);
    }),
  );
  socket.on("error", (error) => waiting.fail(error));
  socket.on("close", () => waiting.fail(new Error("PostgreSQL closed the connection.")));

  const exchange = (requests: Uint8Array[], answers: number) =>
    new Promise<Message[]>((done, fail) => {
      waiting = { answers, messages: [], done, fail };
      socket.write(Buffer.concat(requests));
    });
  await exchange([protocol.serialize.startup({ user: "postgres" })], 1);
  // The server says that it is ready after each query and each sync.
  const isAnswered = (request: Uint8Array) => "QS".includes(String.fromCharCode(request[0] ?? 0));
  return (...requests) => exchange(requests, requests.filter(isAnswered).length);
}
