/** Asks the command line. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Row } from "./server.ts";

/** The fields of a statement's report that the test reads. */
export interface Verdict {
  span: [number, number];
  status: "ok" | "error" | "unsupported";
  columns?: { type: string }[];
  parameters?: string[];
  calls?: { signature: string }[];
  casts?: { from: string; to: string; context: string }[];
  values?: Row;
  rows?: Row[];
  unchecked?: unknown[];
  error?: { phase: "syntax" | "analysis" | "evaluation"; code?: string; message: string };
  unsupported?: { message: string };
  explicit_sql?: string;
  fixes?: Fix[];
}

export interface Fix {
  caution?: string;
  edits: { span: [number, number]; text: string }[];
  columns?: string[];
}

/** The statement after the fix's edits, whose spans count the bytes of the whole script. */
export function fixed(sql: string, { span: [start] }: Verdict, { edits }: Fix): string {
  const edit = (bytes: Buffer, { span, text }: Fix["edits"][number]) =>
    Buffer.concat([bytes.subarray(0, span[0] - start), Buffer.from(text), bytes.subarray(span[1] - start)]);
  return edits.reduceRight(edit, Buffer.from(sql)).toString();
}

/** One verdict for each statement, analysed as one script. */
export function analyze(command: string, statements: string[]): Verdict[] {
  const input = statements.map((statement) => `${statement};\n`).join("");
  const run = spawnSync(command, ["--format", "json", "--explain", "-"], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (run.error !== undefined) throw run.error;
  const verdicts: Verdict[] = run.status === 0 || run.status === 1 ? JSON.parse(run.stdout).statements : [];
  if (verdicts.length !== statements.length) {
    const path = join(mkdtempSync(join(tmpdir(), "whycast-")), "script.sql");
    writeFileSync(path, input);
    throw new Error(
      `${command} reported on ${verdicts.length} of the ${statements.length} statements in ${path}\n${run.stderr}`,
    );
  }
  return verdicts;
}
