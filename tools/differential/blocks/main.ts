/** Runs scripts of blocks and transactions on the server, and compares each verdict and the types that follow. */

import { AGREED, declined, difference, errorText, type Finding, type Judged } from "../judge.ts";
import type { Random } from "../random.ts";
import { isFailure, type Server } from "../server.ts";
import { analyzeEach, type Command, type Verdict } from "../whycast.ts";
import { type Step, script } from "./generate.ts";

const STEPS_PER_SCRIPT = 35;
const NO_TRANSACTION = "25P01";

/** An error does not abort a transaction in whycast, so the server is brought back to before the statement. */
async function run(server: Server, { sql, isQuery }: Step) {
  const guard = await server.run("SAVEPOINT guard");
  const isOpen = !(isFailure(guard) && guard.code === NO_TRANSACTION);
  const answer = isQuery ? await server.describe(sql) : await server.run(sql);
  if (isOpen && isFailure(answer)) await server.rows("ROLLBACK TO guard");
  return answer;
}

const isPartly = ({ not_checked, warnings }: Verdict) => Boolean(not_checked?.length || warnings?.length);

async function compare(server: Server, step: Step, verdict: Verdict, hasUnknowns: boolean): Promise<Finding> {
  const answer = await run(server, step);
  if (verdict.status === "unsupported") return declined(verdict.unsupported?.message ?? "unsupported");
  if (isFailure(answer) && verdict.status === "ok" && (hasUnknowns || isPartly(verdict)) && !step.isQuery) {
    return declined("it fails for a reason that the catalog does not tell");
  }
  if (isFailure(answer) && verdict.error && hasUnknowns && !step.isQuery && answer.message !== verdict.error.message) {
    return declined("it fails earlier, in a branch that the catalog does not decide");
  }
  const wrong = difference("rejection", errorText(isFailure(answer) ? answer : undefined), errorText(verdict.error));
  if (wrong !== undefined || !("columns" in answer)) return wrong ?? AGREED;
  const types = verdict.columns?.map(({ type }) => type);
  return difference("columns", answer.columns, types) ?? AGREED;
}

export async function* blocksRound(random: Random, count: number, server: Server, command: Command): Judged {
  const scripts = Array.from({ length: Math.ceil(count / STEPS_PER_SCRIPT) }, () => script(random));
  const texts = scripts.map(({ steps }) => steps.map(({ sql }) => `${sql};\n`));
  const reports = analyzeEach(
    command,
    texts.map((lines) => lines.join("")),
  );
  for (const [at, { steps, hasUnknowns }] of scripts.entries()) {
    for (const [position, step] of steps.entries()) {
      const verdict = reports[at]?.[position] as Verdict;
      const finding = await compare(server, step, verdict, hasUnknowns);
      const isWrong = finding.outcome === "disagreed";
      yield { sql: isWrong ? `\n${texts[at]?.slice(0, position + 1).join("")}` : step.sql, ...finding };
      // From here on, the two have different catalogs.
      if (isWrong || (finding.outcome === "declined" && verdict.status === "ok")) break;
    }
    await server.rows("ROLLBACK");
    await server.reset();
  }
}
