// What the lessons say of PostgreSQL is put to a real one, of the version that each example names.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { isFailure, Server } from "../../../tools/differential/server.ts";
import { isInstalled, NEWEST, OLDER } from "../../../tools/servers.ts";
import { type Block, blocks, lessonFiles } from "../../lessons/read.ts";

const servers = new Map<number, Server>();
after(() => Promise.all([...servers.values()].map((server) => server.stop())));

/** The server's types, value, parameters or error for a block's last statement, keyed as expectations are. */
async function ask(server: Server, { sql }: Block): Promise<Record<string, string>> {
  const statements = sql.replace(/;$/, "").split(";\n");
  const last = statements.pop() ?? "";
  const failed = ({ code, message }: { code: string; message: string }) => ({ error: `${code} ${message}` });
  const setUp = await server.run(statements.join(";"));
  if (isFailure(setUp)) return failed(setUp);
  const description = await server.describe(last);
  if (isFailure(description)) return failed(description);
  const types = { "": description.columns.join(", "), parameters: description.parameters.join(", ") };
  if (description.parameters.length > 0) return types;
  const rows = await server.run(last.startsWith("INSERT") ? `${last} RETURNING *` : last);
  return isFailure(rows) ? failed(rows) : { ...types, value: rows.flat().join(", ") };
}

for (const { name, source } of lessonFiles()) {
  for (const version of [NEWEST, ...OLDER]) {
    const names = [`postgres-${version}`, ...(version === NEWEST ? ["postgres"] : [])];
    const examples = blocks(source).filter(({ dialect }) => names.includes(dialect));
    if (examples.length === 0) continue;
    const skip = !isInstalled(version) && "its server is installed on Linux for x64 only";
    test(`PostgreSQL ${version} agrees with ${name}`, { skip }, async () => {
      const server = servers.get(version) ?? (await Server.start(version));
      servers.set(version, server);
      for (const example of examples) {
        const answer = await server.undoing(() => ask(server, example));
        const expectsError = example.expectations.some(({ kind }) => kind === "error");
        assert.equal("error" in answer, expectsError, `${example.sql}\n${answer.error}`);
        for (const { kind, wanted } of example.expectations) {
          if (kind === "error") assert.equal(answer.error?.slice(0, wanted.length), wanted, example.sql);
          else if (["", "value", "parameters"].includes(kind)) assert.equal(answer[kind], wanted, example.sql);
        }
      }
    });
  }
}
