/** Compares whycast's verdict on one statement with the server's. */

import { type Description, type Failure, isFailure, type Row, type Server } from "./server.ts";
import { type Fix, fixed, type Verdict } from "./whycast.ts";

export interface Case {
  sql: string;
  /** A definition is run and kept; a query is only described; a constant is described and run. */
  kind: "definition" | "query" | "constant";
  /** It reads what the previous statement defines, so it proves nothing if that one was declined. */
  needsPrevious?: boolean;
  /** It has a form with a syntax of its own, so its columns' names and its error's position are compared too. */
  isForm?: boolean;
}

export interface Finding {
  /** Declined: whycast said that it does not know. */
  outcome: "agreed" | "declined" | "disagreed";
  remark: string;
}

export type Judged = AsyncIterable<Finding & { sql: string }>;

export const AGREED: Finding = { outcome: "agreed", remark: "" };

export function declined(remark: string): Finding {
  return { outcome: "declined", remark };
}

export function difference(what: string, expected: unknown, actual: unknown): Finding | undefined {
  const [server, whycast] = [JSON.stringify(expected), JSON.stringify(actual)];
  if (server === whycast) return undefined;
  return { outcome: "disagreed", remark: `${what}\n    server:  ${server}\n    whycast: ${whycast}` };
}

const asSet = (names: string[]) => [...new Set(names)].sort();
const inAnyOrder = (rows: Row[]) => rows.map((row) => JSON.stringify(row)).sort();
export const errorText = (error?: Partial<Failure>) => (error ? `${error.code} ${error.message}` : "no error");

export async function judge(server: Server, { sql, kind, isForm }: Case, verdict: Verdict): Promise<Finding> {
  const answer = kind === "definition" ? await server.run(sql) : await server.describe(sql);
  if (verdict.status === "unsupported") return declined(verdict.unsupported?.message ?? "unsupported");
  const rejection = verdict.error?.phase === "evaluation" ? undefined : verdict.error;
  if (isFailure(answer) || rejection !== undefined) {
    const wrong = difference("rejection", errorText(isFailure(answer) ? answer : undefined), errorText(rejection));
    if (wrong === undefined && kind === "definition") return AGREED;
    const misplaced = isForm && isFailure(answer) ? comparePositions(answer, verdict, sql) : undefined;
    if (wrong === undefined) return misplaced ?? (await checkFixes(server, sql, verdict)) ?? AGREED;
    return isFailure(answer) && verdict.unchecked?.length ? declined("a literal is unchecked") : wrong;
  }
  if (Array.isArray(answer)) return AGREED;
  const compare = isForm ? compareForms : compareTypes;
  const wrong = compare(answer, verdict, sql) ?? (await checkExplicitCasts(server, answer, verdict));
  return wrong ?? (kind === "constant" ? await compareValues(server, sql, verdict) : AGREED);
}

function compareTypes(answer: Description, verdict: Verdict, sql: string): Finding | undefined {
  const inserted = (verdict.casts ?? []).filter(
    ({ context, from, to }) => context !== "explicit" && from !== "unknown" && from !== to,
  );
  // The server adds the casts that store a value in a domain, or that a row needs, in steps that its tree does not group.
  const showsCasts = answer.casts !== undefined && sql.startsWith("SELECT");
  return (
    difference(
      "columns",
      answer.columns,
      (verdict.columns ?? []).map(({ type }) => type),
    ) ??
    difference("parameters", answer.parameters, verdict.parameters ?? []) ??
    difference("calls", asSet(answer.calls), asSet((verdict.calls ?? []).map(({ signature }) => signature))) ??
    (showsCasts
      ? difference("casts", asSet(answer.casts ?? []), asSet(inserted.map(({ from, to }) => `${from} -> ${to}`)))
      : undefined)
  );
}

/** The server builds a form out of calls and casts that nobody wrote, and marks some of those casts as written. */
function compareForms(answer: Description, verdict: Verdict, sql: string): Finding | undefined {
  const columns = (verdict.columns ?? []).map(({ name, type }) => `${name} ${type}`);
  // Before 16, the server's log of a CALL leaves out the call.
  const isLogged = answer.calls.length > 0 || !sql.startsWith("CALL");
  const calls = isLogged ? (verdict.calls ?? []).map(({ signature }) => signature) : [];
  const casts = (verdict.casts ?? []).map(({ from, to }) => `${from} -> ${to}`);
  const lacking = (some: string[], all: string[]) => some.filter((one) => !all.includes(one));
  const described = answer.columns.map((type, position) => `${answer.names[position]} ${type}`);
  return (
    difference("columns", described, columns) ??
    difference("parameters", answer.parameters, verdict.parameters ?? []) ??
    difference("further calls", [], lacking(calls, answer.calls)) ??
    difference("further casts", lacking(answer.casts ?? [], casts), [])
  );
}

/** The server points at one character, which must be in the text that whycast marks. */
function comparePositions({ position }: Failure, { span, error }: Verdict, sql: string): Finding | undefined {
  if (position === undefined || error === undefined) return undefined;
  const pointed = span[0] + Buffer.byteLength([...sql].slice(0, position).join(""));
  const isMarked = error.span[0] <= pointed && pointed < error.span[1];
  return isMarked ? undefined : difference(`position of: ${error.message}`, pointed - span[0], error.span[0] - span[0]);
}

async function checkExplicitCasts(server: Server, answer: Description, verdict: Verdict): Promise<Finding | undefined> {
  if (verdict.explicit_sql === undefined) return undefined;
  return difference(
    `with explicit casts: ${verdict.explicit_sql}`,
    await columnsOf(server, verdict.explicit_sql),
    answer.columns,
  );
}

async function checkFixes(server: Server, sql: string, verdict: Verdict): Promise<Finding | undefined> {
  // A fix that gives a literal a type whose text is not validated says so, and promises nothing.
  const promises = ({ edits, caution }: Fix) => edits.length > 0 && !caution?.includes("does not check");
  for (const fix of (verdict.fixes ?? []).filter(promises)) {
    const edited = fixed(sql, verdict, fix);
    const wrong = difference(`after the fix: ${edited}`, await columnsOf(server, edited), fix.columns ?? []);
    if (wrong !== undefined) return wrong;
  }
  return undefined;
}

async function columnsOf(server: Server, sql: string): Promise<string[] | string> {
  const answer = await server.describe(sql);
  return isFailure(answer) ? errorText(answer) : answer.columns;
}

async function compareValues(server: Server, sql: string, verdict: Verdict): Promise<Finding> {
  const rows = verdict.values ? [verdict.values] : verdict.rows;
  // Without a verdict there is nothing to compare, and the statement may be one that takes the server very long.
  if (rows === undefined && verdict.error === undefined) return declined("not evaluated");
  const stored = /^INSERT INTO \w+ \((.*?)\)/.exec(sql)?.[1];
  const answer = await server.run(stored === undefined ? sql : `${sql} RETURNING ${stored}`);
  const expected = isFailure(answer) ? errorText(answer) : inAnyOrder(answer);
  return difference("values", expected, verdict.error ? errorText(verdict.error) : inAnyOrder(rows ?? [])) ?? AGREED;
}
