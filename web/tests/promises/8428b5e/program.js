// A program written against release 8428b5e. It runs unchanged in Node.js and in a page, beside the release's two files.
import { analyze, init, upgradeCodeBlocks } from "./whycast.js";

function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error.constructor.name;
  }
}

export async function run(scripts) {
  const beforeInit = thrownBy(() => analyze("SELECT 1"));
  await Promise.all([init(), init({})]);

  const sql = "SELECT '🙂', 1 + 2.5";
  const { dialect, statements } = analyze(sql);
  const [{ columns, calls, tree }] = statements;
  analyze("CREATE TABLE t (n int4)");
  return {
    beforeInit,
    dialect,
    types: columns.map((column) => column.type),
    call: sql.slice(...calls[0].span),
    hasReasons: tree !== undefined,
    sharedDefinitions: analyze("SELECT n FROM t").statements[0].status === "ok",
    misuses: [
      () => analyze(1),
      () => analyze("1", "feldera"),
      () => analyze("1", { explain: "yes" }),
      () => analyze("1", { nonesuch: true }),
      () => analyze("1", { dialect: "nonesuch" }),
    ].map(thrownBy),
    passedLimit: analyze(`SELECT ${"(".repeat(1_000_000)}`).statements[0].unsupported.limit,
    upgradeCodeBlocks: typeof upgradeCodeBlocks,
    reports: scripts.map(({ sql, dialect, explain }) => analyze(sql, { dialect, explain })),
  };
}
