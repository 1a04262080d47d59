/** Asks the command line. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Row } from "./server.ts";

export interface Command {
  path: string;
  dialect: string;
}

/** The fields of a statement's report that the test reads. */
export interface Verdict {
  span: [number, number];
  status: "ok" | "error" | "unsupported";
  columns?: { name: string; type: string }[];
  parameters?: string[];
  calls?: { signature: string }[];
  casts?: { from: string; to: string; context: string }[];
  values?: Row;
  rows?: Row[];
  unchecked?: unknown[];
  not_checked?: { message: string }[];
  error?: { phase: "syntax" | "analysis" | "evaluation"; code?: string; message: string; span: [number, number] };
  unsupported?: { message: string };
  warnings?: { name: string; message: string }[];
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
export function analyze(command: Command, statements: string[]): Verdict[] {
  const script = statements.map((statement) => `${statement};\n`).join("");
  const [verdicts = []] = analyzeEach(command, [script], ["--explain"]);
  if (verdicts.length !== statements.length) {
    const path = join(writeScripts([script]), "0.sql");
    throw new Error(`${command.path} reported on ${verdicts.length} of the ${statements.length} statements in ${path}`);
  }
  return verdicts;
}

/** The verdicts on each script. Scripts on which the command fails are left on disk. */
export function analyzeEach(command: Command, scripts: string[], flags: string[] = []): Verdict[][] {
  const directory = writeScripts(scripts);
  const files = scripts.map((_, position) => join(directory, `${position}.sql`));
  const all = ["--dialect", command.dialect, "--format", "json", ...flags, ...files];
  const run = spawnSync(command.path, all, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (run.error !== undefined) throw run.error;
  const reports = run.stdout.split("\n").slice(0, -1);
  if (reports.length !== scripts.length)
    throw new Error(`${command.path} failed on ${files[reports.length]}\n${run.stderr}`);
  rmSync(directory, { recursive: true });
  return reports.map((report) => JSON.parse(report).statements);
}

function writeScripts(scripts: string[]): string {
  const directory = mkdtempSync(join(tmpdir(), "whycast-"));
  for (const [position, script] of scripts.entries()) writeFileSync(join(directory, `${position}.sql`), script);
  return directory;
}
