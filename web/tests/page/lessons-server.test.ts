// What the lessons say of PostgreSQL is put to a real one.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PGlite } from "@electric-sql/pglite";
import { type Block, blocks, lessonFiles } from "../../lessons/read.ts";

const server = await PGlite.create();
await server.exec("SET TIME ZONE 'UTC'");
after(() => server.close());

async function rows(sql: string): Promise<string[][]> {
  const types = await server.query<{ oid: number }>("SELECT oid FROM pg_type");
  const parsers = Object.fromEntries(types.rows.map(({ oid }) => [oid, (text: string) => text]));
  return (await server.query<string[]>(sql, [], { rowMode: "array", parsers })).rows;
}

const line = async (sql: string) => (await rows(sql)).flat().join(", ");

/** The server's types, value, parameters or error for a block's last statement, keyed as expectations are. */
async function ask({ sql }: Block): Promise<Record<string, string>> {
  const statements = sql.replace(/;$/, "").split(";\n");
  const last = statements.pop() ?? "";
  await server.exec("BEGIN");
  try {
    await server.exec(statements.join(";"));
    if (/\$\d/.test(last)) {
      await server.exec(`PREPARE asked AS ${last}`);
      const listed = (column: string) => line(`SELECT unnest(${column})::text FROM pg_prepared_statements`);
      return { "": await listed("result_types"), parameters: await listed("parameter_types") };
    }
    if (last.startsWith("INSERT")) return { value: await line(`${last} RETURNING *`) };
    const value = await line(last);
    return { value, "": await columnTypes(last) };
  } catch (error) {
    const { code, message } = error as { code: string; message: string };
    return { error: `${code} ${message}` };
  } finally {
    await server.exec("ROLLBACK; DEALLOCATE ALL");
  }
}

/** A view keeps modifiers and domains, but cannot hold a record; a prepared statement is the reverse. */
async function columnTypes(query: string): Promise<string> {
  await server.exec(`PREPARE asked AS ${query}`);
  const plain = (await rows("SELECT unnest(result_types)::text FROM pg_prepared_statements")).flat();
  if (plain.includes("record")) return plain.join(", ");
  await server.exec(`CREATE VIEW asked (${plain.map((_, index) => `c${index}`)}) AS ${query}`);
  return line(
    "SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'asked'::regclass ORDER BY attnum",
  );
}

for (const { name, source } of lessonFiles()) {
  const examples = blocks(source).filter(({ dialect }) => dialect === "postgres");
  if (examples.length === 0) continue;
  test(`PostgreSQL agrees with ${name}`, async () => {
    for (const example of examples) {
      const answer = await ask(example);
      const expectsError = example.expectations.some(({ kind }) => kind === "error");
      assert.equal("error" in answer, expectsError, `${example.sql}\n${answer.error}`);
      for (const { kind, wanted } of example.expectations) {
        if (kind === "error") assert.equal(answer.error?.slice(0, wanted.length), wanted, example.sql);
        else if (["", "value", "parameters"].includes(kind)) assert.equal(answer[kind], wanted, example.sql);
      }
    }
  });
}
