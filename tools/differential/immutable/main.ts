/** Generated columns, partitioned tables and indexes: whether each definition is accepted, and if not, why. */

import { AGREED, declined, difference, errorText, type Finding, type Judged } from "../judge.ts";
import type { Random } from "../random.ts";
import { type Failure, isFailure, type Server } from "../server.ts";
import { analyze, type Command, fixed, type Verdict } from "../whycast.ts";
import { COLUMNS, DEFINITIONS, expression } from "./expressions.ts";
import { indexes } from "./indexes.ts";
import { keyedByExpression, partitionScript } from "./partitions.ts";

const FIRST_WITH_VIRTUAL_COLUMNS = 18;

export async function* immutableRound(random: Random, count: number, server: Server, command: Command): Judged {
  await server.rows(DEFINITIONS.join(";"));
  const { definitions, statement } = await indexes(random, server, COLUMNS);
  const generated = (number: number) => {
    const value = expression(random, "any", random.integer(1, 3));
    const kind = server.version >= FIRST_WITH_VIRTUAL_COLUMNS && random.chance(0.2) ? "VIRTUAL" : "STORED";
    return [`CREATE TABLE g${number} (${COLUMNS}, g text GENERATED ALWAYS AS (${value}) ${kind})`];
  };
  const some = (share: number, make: (number: number) => string[]) =>
    random.several(count * share, count * share, make);
  const scripts = [
    // These come first: after a form that an older version cannot read, whycast is less sure of what partitions there are.
    ...some(0.02, (number) => partitionScript(random, `p${number}`)),
    ...some(0.2, generated),
    ...some(0.3, () => [statement()]),
    ...some(0.04, (number) => keyedByExpression(random, `k${number}`)),
  ];
  const setUp = [...DEFINITIONS, ...definitions];
  const verdicts = analyze(command, [...setUp, ...scripts.flat()]).slice(setUp.length);
  for (const script of scripts) {
    const own = verdicts.splice(0, script.length);
    for (const [position, sql] of script.entries()) {
      const finding = await judgeDefinition(server, sql, own[position] as Verdict);
      yield { sql, ...finding };
      // What follows builds on a statement that the two may have decided differently, or on a table that was refused.
      if (finding.outcome !== "agreed" || (position === 0 && own[0]?.error)) break;
    }
  }
}

/** Less what whycast words differently: the printed expression of a key, and the schema of an extension's operator. */
const comparable = (error?: Partial<Failure>) =>
  errorText(error)
    .replace(/( for column )".*[(:].*"$/, "$1")
    .replaceAll("public.", "");

async function judgeDefinition(server: Server, sql: string, verdict: Verdict): Promise<Finding> {
  const answer = await server.run(sql);
  const failure: Failure | undefined = isFailure(answer) ? answer : undefined;
  const doubt = verdict.unsupported ?? verdict.not_checked?.[0];
  if (doubt !== undefined) return declined(doubt.message);
  const wrong = difference("rejection", comparable(failure), comparable(verdict.error));
  // A fix with no edits is a change of version.
  const fix = verdict.fixes?.find(({ edits }) => edits.length > 0);
  if (wrong !== undefined || fix === undefined) return wrong ?? AGREED;
  const mended = await server.undoing(() => server.run(fixed(sql, verdict, fix)));
  return (
    difference(`after ${fixed(sql, verdict, fix)}`, errorText(isFailure(mended) ? mended : undefined), errorText()) ??
    AGREED
  );
}
