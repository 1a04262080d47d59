/** Compares whycast's verdict on a mistyped statement with the server's. */

import { AGREED, declined, difference, errorText, type Finding } from "../judge.ts";
import type { Failure } from "../server.ts";
import type { Verdict } from "../whycast.ts";
import type { Truth } from "./truth.ts";

/** The objects whose statements docs/input.md says are not checked, not even for syntax. */
const PASSED_OVER = new RegExp(
  `^(create|alter|drop)( or replace)? (${[
    "access method|collation|constraint trigger|conversion|database|default|event trigger|extension|foreign data",
    "group|index|language|large object|operator class|operator family|policy|procedural|publication|role|server",
    "statistics|subscription|system|tablespace|text search|transform|trigger|trusted|unique index|user",
  ].join("|")})\\b`,
  "i",
);

/**
 * A definition that can be read is refused only for a reason of names or types. These are the server's other reasons:
 * objects that whycast keeps no list of, options, and the rules of storage and partitions.
 */
const NEITHER_NAME_NOR_TYPE = new RegExp(
  [
    "^(role|language|access method|table access method|tablespace|constraint|operator class) .* does not exist",
    "^role name|^unrecognized (configuration )?parameter|^invalid value for|^conflicting or redundant options",
    '^(START|RESTART|MINVALUE|MAXVALUE|INCREMENT|CACHE) |^(COST|ROWS) |^parameter "|^invalid (storage|compression)',
    "partition|ON COMMIT|CHECK OPTION|constraints on \\w+ tables|^misplaced|^no language specified|^sequence must be in",
  ].join("|"),
);

export function isPassedOver(sql: string): boolean {
  return PASSED_OVER.test(sql);
}

/** `start` is the byte at which the statement starts in its script. */
export function judgeMistyped(sql: string, truth: Truth, verdicts: Verdict[], start: number): Finding {
  const [verdict] = verdicts;
  if (verdict === undefined || verdicts.length > 1)
    return difference("syntax: statements", 1, verdicts.length) ?? AGREED;
  if (verdict.status === "unsupported") return declined(verdict.unsupported?.message ?? "unsupported");
  if (verdict.status === "ok" && isPassedOver(sql)) return declined("passed over");

  const { isRead, failure, description } = truth;
  // Only because the test runs in one transaction, and only before 17.
  if (failure?.message.startsWith("unsafe use of new value")) return declined(failure.message);
  // An internal error that comes of running statements between savepoints, and says nothing of this one.
  if (failure?.message.endsWith("unprocessed inval messages")) return declined(failure.message);
  // Which collations and databases a server has is not for whycast to know.
  if (failure && /^(collation .* does not exist|cross-database references)/.test(failure.message))
    return declined(failure.message);
  const rejection = verdict.error?.phase === "evaluation" && !truth.isDefinition ? undefined : verdict.error;
  const topic = !isRead ? "syntax" : rejection?.phase === "syntax" ? "unread" : "analysis";
  const wrong = difference(`${topic}: the error`, errorText(failure), errorText(rejection));
  if (wrong !== undefined) {
    if (topic !== "analysis" || failure === undefined) return wrong;
    if (truth.isDefinition && NEITHER_NAME_NOR_TYPE.test(failure.message)) return declined(failure.message);
    return verdict.unchecked?.length ? declined("a literal is unchecked") : wrong;
  }
  if (!isRead && failure && rejection) return comparePlaces(sql, failure, rejection.span[0] - start) ?? AGREED;
  if (description === undefined) return AGREED;
  const columns = description.names.map((name, position) => `${name} ${description.columns[position]}`);
  return (
    difference(
      "analysis: columns",
      columns,
      (verdict.columns ?? []).map(({ name, type }) => `${name} ${type}`),
    ) ??
    difference("analysis: parameters", description.parameters, verdict.parameters ?? []) ??
    AGREED
  );
}

function comparePlaces(sql: string, { position, message }: Failure, byte: number): Finding | undefined {
  // There is no token to point at, and the message has said so.
  if (position === undefined || message.endsWith("at end of input")) return undefined;
  const [expected, found] = [[...sql].slice(position).join(""), Buffer.from(sql).subarray(byte).toString()];
  return difference(`syntax: the text from the place of ${message}`, expected, found);
}
