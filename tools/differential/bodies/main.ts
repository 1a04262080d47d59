/** Creates generated PL/pgSQL routines on the server and calls them, to confirm each warning and each silence. */

import { AGREED, declined, difference, errorText, type Finding, type Judged } from "../judge.ts";
import type { Random } from "../random.ts";
import { type Failure, isFailure, type Server } from "../server.ts";
import { analyzeEach, type Command, type Verdict } from "../whycast.ts";
import { type Routine, routine, SCHEMA } from "./generate.ts";

/** The classes of errors that depend on the data, and of those that a body raises on purpose. */
const OF_VALUES = /^(2[0-4]|P0)/;

export async function* bodiesRound(random: Random, count: number, server: Server, command: Command): Judged {
  await server.rows(SCHEMA.join(";"));
  // Each routine is a definition and a call.
  const routines = random.several(count / 2, count / 2, (position) => routine(random, `f${position}`));
  // A script for each, so that what one call may define leaves no doubt about the next.
  const scripts = routines.map(({ definition, call }) => [...SCHEMA, definition, call].join(";\n"));
  for (const [position, verdicts] of analyzeEach(command, scripts).entries()) {
    const tested = routines[position] as Routine;
    const [definition, call] = verdicts.slice(SCHEMA.length) as [Verdict, Verdict];
    const finding = await server.undoing(() => judgeRoutine(server, tested, definition, call));
    yield { sql: `${tested.definition}; ${tested.call}`, ...finding };
  }
}

async function judgeRoutine(server: Server, tested: Routine, definition: Verdict, call: Verdict): Promise<Finding> {
  const refusal = await failureOf(server, tested.definition);
  const unchecked = definition.unsupported?.message ?? definition.not_checked?.[0]?.message;
  if (refusal !== undefined || definition.error !== undefined) {
    const wrong = difference("refusal", errorText(refusal), errorText(definition.error));
    if (wrong === undefined) return AGREED;
    return unchecked !== undefined && definition.error === undefined ? declined(unchecked) : wrong;
  }

  const failure = await failureOf(server, tested.call);
  const wrongCall = call.error && difference("the call's error", errorText(failure), errorText(call.error));
  if (wrongCall) return wrongCall;
  const warnings = (definition.warnings ?? []).filter(({ name }) => name === "run-time-error");
  const messages = warnings.map(({ message }) => message);
  if (failure === undefined) {
    // The value may have been NULL.
    const unconditional = messages.filter((message) => !message.includes("any value but NULL"));
    const hasNull = /NULL[,;)]|\[1\]|\br\b.*\br\b/.test(tested.definition);
    if (messages.length > 0 && unconditional.length === 0 && hasNull) return declined("a NULL hides the fault");
    return difference("warnings", [], messages) ?? AGREED;
  }
  if (messages.some((message) => foretells(message, failure))) return AGREED;
  if (OF_VALUES.test(failure.code)) return messages.length === 0 ? AGREED : declined("another error comes first");
  return unchecked === undefined
    ? (difference("warnings", errorText(failure), messages) ?? AGREED)
    : declined(unchecked);
}

async function failureOf(server: Server, sql: string): Promise<Failure | undefined> {
  const answer = await server.run(sql);
  return isFailure(answer) ? answer : undefined;
}

/** A warning has `…` in place of a value that it does not know. */
function foretells(warning: string, { code, message }: Failure): boolean {
  return [message, message.replace(/: ".*"$/, ': "…"')].some((text) => warning.includes(`: ${text} (${code}).`));
}
