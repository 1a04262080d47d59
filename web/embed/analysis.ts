/** Analyses an element's SQL under its hidden set-up. */
import { isNeeded } from "./data.ts";
import type { Verdict } from "./engine.ts";
import { unlessRefused, withEngine } from "./instance.ts";
import type { Report, Span, Statement } from "./report.ts";

/** An element is a paragraph of a page. What outgrows these belongs in the playground. */
export const MOST_STATEMENTS_SHOWN = 30;
const LONGEST_EXPLAINED_SQL = 20_000;

export interface Request {
  sql: string;
  setup: string;
  dialect: string;
  compare: boolean;
}

export interface Analysis {
  /** Of the visible SQL alone. */
  report: Report;
  title: string;
  /** For each statement shown, if a comparison was asked for. */
  verdicts: Verdict[][];
  /** The first thing that is wrong with the set-up. */
  setupProblem: string | undefined;
  /** It would say more after whycast.data is loaded. */
  needsData: boolean;
}

/** The line break ends a comment, and the semicolon a statement. */
export function withSetup(setup: string, sql: string): string {
  if (!setup.trim()) return sql;
  return /^(?!.*--).*;$/.test(setup.trimEnd().split("\n").at(-1) ?? "") ? `${setup}\n${sql}` : `${setup}\n;\n${sql}`;
}

export function analyzeUnderSetup({ sql, setup, dialect, compare }: Request): Analysis {
  const script = withSetup(setup, sql);
  const offset = script.length - sql.length;
  const explain = sql.length <= LONGEST_EXPLAINED_SQL;
  // What an earlier call of `analyze` needed is not this element's affair.
  withEngine((engine) => engine.takeNeed());
  const report = unlessRefused(withEngine((engine) => engine.analyze(script, dialect, explain, true, [])));
  const broken = report.statements.find(({ span, status }) => span[0] < offset && status !== "ok");
  const statements = report.statements.filter(({ span }) => span[0] >= offset);

  const positions = Uint32Array.from(statements.slice(0, MOST_STATEMENTS_SHOWN), ({ span }) => span[0]);
  const verdicts = compare ? unlessRefused(withEngine((engine) => engine.compare(script, dialect, positions))) : [];
  if (offset) shiftSpans(statements, offset);
  return {
    report: { ...report, statements },
    title: withEngine((engine) => engine.title(dialect)) ?? dialect,
    verdicts,
    setupProblem: (broken?.error ?? broken?.unsupported)?.message,
    needsData: withEngine(isNeeded),
  };
}

function shiftSpans(part: object, offset: number): void {
  const { span, unchecked = [] } = part as Partial<Statement>;
  for (const each of (span ? [span, ...unchecked] : []) satisfies Span[]) {
    each[0] = Math.max(0, each[0] - offset);
    each[1] = Math.max(0, each[1] - offset);
  }
  for (const inner of Object.values(part)) {
    if (inner && typeof inner === "object") shiftSpans(inner, offset);
  }
}
