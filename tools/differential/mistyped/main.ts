/** Mistypes statements from a grammar and from the fixtures, and has each one judged on its own. */

import { readdirSync, readFileSync } from "node:fs";
import type { Judged } from "../judge.ts";
import type { Random } from "../random.ts";
import { isFailure, type Server } from "../server.ts";
import { analyzeEach, type Command } from "../whycast.ts";
import { DEFINITIONS, grammarStatement } from "./grammar.ts";
import { isPassedOver, judgeMistyped } from "./judge.ts";
import { mistype, tokenize } from "./tokens.ts";
import { askServer, type Truth } from "./truth.ts";

const FIXTURES = new URL("../../../core/src/systems/postgres/fixtures/", import.meta.url);
const FIXTURES_PER_ROUND = 3;
const SHARE_FROM_FIXTURES = 0.3;
const FURTHER_SHARE_OF_FORMS = 0.2;
/** A few statements are left as they are, to show that whycast reads every form that is mistyped. */
const MISTAKES = [0, 1, 1, 1, 1, 1, 2, 2];
const MODELLED =
  /^(\(|(select|with|values|table|insert|update|delete|merge|create|alter|drop|explain|prepare|declare)\b)/i;

interface Step {
  sql: string;
  /** A definition that the later steps may use. The other steps are judged and undone. */
  isKept: boolean;
}

export async function* mistypedRound(random: Random, count: number, server: Server, command: Command): Judged {
  const keywords = (await server.rows("SELECT word FROM pg_get_keywords() ORDER BY 1")).flat();
  const mistyped = (sql: string): Step => {
    let tokens = tokenize(sql);
    for (let left = random.pick(MISTAKES); left > 0; left--) tokens = mistype(random, tokens, keywords);
    return { sql: tokens.join(" "), isKept: false };
  };

  const fromEachFixture = Math.round((count * SHARE_FROM_FIXTURES) / FIXTURES_PER_ROUND);
  const fromGrammar = (start: string, many: number) =>
    judgeScript(server, command, [
      ...DEFINITIONS.map((sql) => ({ sql, isKept: true })),
      ...random.several(many, many, () => mistyped(grammarStatement(random, keywords, start))),
    ]);
  yield* fromGrammar("statement", count - fromEachFixture * FIXTURES_PER_ROUND);

  const names = readdirSync(FIXTURES).sort();
  for (const name of random.several(FIXTURES_PER_ROUND, FIXTURES_PER_ROUND, () => random.pick(names))) {
    const statements = fixtureStatements(command, name);
    const chosen = random.several(fromEachFixture, fromEachFixture, () => random.pick(statements));
    const steps = statements.flatMap((statement) => [
      ...chosen.filter((other) => other === statement).map(({ sql }) => mistyped(sql)),
      ...(statement.isKept ? [statement] : []),
    ]);
    yield* judgeScript(server, command, steps);
  }
  yield* fromGrammar("form", Math.round(count * FURTHER_SHARE_OF_FORMS));
}

/** Those that whycast models and can read, and that a mistake cannot cut into several. */
function fixtureStatements(command: Command, name: string): Step[] {
  const script = readFileSync(new URL(name, FIXTURES));
  const [verdicts = []] = analyzeEach(command, [script.toString()]);
  return verdicts
    .map(({ span, status, error }) => ({ sql: script.subarray(...span).toString(), status, error }))
    .filter(({ sql, error }) => MODELLED.test(sql) && !isPassedOver(sql) && error?.phase !== "syntax")
    .filter(({ sql }) => !tokenize(sql).includes(";"))
    .map(({ sql, status }) => ({ sql, isKept: status === "ok" && /^(create|alter|drop)\b/i.test(sql) }));
}

/** whycast gets a script for each statement, since a definition that it cannot read spoils the names in it. */
async function* judgeScript(server: Server, command: Command, steps: Step[]): Judged {
  const asked: { sql: string; preamble: string; truth: Truth }[] = [];
  await server.undoing(async () => {
    let preamble = "";
    for (const { sql, isKept } of steps) {
      if (!isKept) {
        asked.push({ sql, preamble, truth: await askServer(server, sql) });
      } else if (!isFailure(await server.undoing(() => server.run(sql)))) {
        await server.rows(sql);
        preamble += `${sql};\n`;
      }
    }
  });
  const reports = analyzeEach(
    command,
    asked.map(({ preamble, sql }) => preamble + sql),
  );
  for (const [position, { sql, preamble, truth }] of asked.entries()) {
    const start = Buffer.byteLength(preamble);
    const verdicts = (reports[position] ?? []).filter(({ span }) => span[0] >= start);
    yield { sql, ...judgeMistyped(sql, truth, verdicts, start) };
  }
}
