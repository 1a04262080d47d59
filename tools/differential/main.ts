/**
 * Generates scripts from a seed, and fails if whycast and PostgreSQL disagree about any statement,
 * or if whycast declines too many to make agreement mean anything.
 */

import { parseArgs } from "node:util";
import { isInstalled, NEWEST, OLDER } from "../servers.ts";
import { blocksRound } from "./blocks/main.ts";
import { bodiesRound } from "./bodies/main.ts";
import { extensionCases } from "./generate/extensions.ts";
import { formCases, formValueCases } from "./generate/forms/main.ts";
import { literalCases } from "./generate/literals.ts";
import { SCHEMA } from "./generate/schema.ts";
import { timeCases } from "./generate/time.ts";
import { typingCases } from "./generate/typing.ts";
import { valueCases } from "./generate/values.ts";
import { immutableRound } from "./immutable/main.ts";
import { type Case, type Judged, judge } from "./judge.ts";
import { migrationsRound } from "./migrations/main.ts";
import { mistypedRound } from "./mistyped/main.ts";
import { Random } from "./random.ts";
import { Server } from "./server.ts";
import { analyze, type Command } from "./whycast.ts";

interface Family {
  name: string;
  round(random: Random, count: number, server: Server, command: Command): Judged;
  /** The share of statements that may be declined. */
  mostDeclined: number;
}

const EXTENSIONS: Family = { name: "extensions", round: asOneScript(extensionCases), mostDeclined: 0.1 };
const FAMILIES: Family[] = [
  { name: "typing", round: asOneScript(typingCases), mostDeclined: 0.03 },
  EXTENSIONS,
  { name: "literals", round: asOneScript(literalCases), mostDeclined: 0.15 },
  { name: "values", round: asOneScript(valueCases), mostDeclined: 0.08 },
  { name: "time", round: asOneScript(timeCases), mostDeclined: 0.03 },
  { name: "forms", round: asOneScript(formCases), mostDeclined: 0.03 },
  { name: "form-values", round: asOneScript(formValueCases), mostDeclined: 0.15 },
  { name: "migrations", round: migrationsRound, mostDeclined: 0.03 },
  { name: "immutable", round: immutableRound, mostDeclined: 0.08 },
  { name: "bodies", round: bodiesRound, mostDeclined: 0.1 },
  { name: "blocks", round: blocksRound, mostDeclined: 0.08 },
  { name: "mistyped", round: mistypedRound, mostDeclined: 0.05 },
];
const STATEMENTS_PER_ROUND = 500;
const [SHORT_ROUNDS, LONG_ROUNDS, LONG_ROUNDS_OF_OLDER] = [3, 100, 20];
/** An older version also declines where it is known to differ, and is not modelled. */
const MORE_DECLINED_IN_OLDER = 0.1;

const { values: options } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    long: { type: "boolean", default: false },
    rounds: { type: "string" },
    version: { type: "string" },
    postgis: { type: "boolean", default: false },
    only: { type: "string" },
    declined: { type: "boolean", default: false },
    command: { type: "string", default: `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/whycast` },
  },
});
const firstSeed = Number(options.seed);
const allVersions = [NEWEST, ...OLDER];
const versions = options.version ? [Number(options.version)] : options.long ? allVersions : [NEWEST];
const longRounds = (version: number) => (version === NEWEST ? LONG_ROUNDS : LONG_ROUNDS_OF_OLDER);
const rounds = (version: number) => Number(options.rounds ?? (options.long ? longRounds(version) : SHORT_ROUNDS));
const families = FAMILIES.filter(({ name }) => options.only === undefined || name === options.only);
const isModelled = versions.every((version) => allVersions.includes(version));
if (!Number.isInteger(firstSeed) || !(rounds(NEWEST) >= 1) || !isModelled || families.length === 0) {
  const names = FAMILIES.map(({ name }) => name).join("|");
  console.error(
    `usage: main.ts [--seed N] [--rounds N | --long] [--version N | --postgis] [--only ${names}] [--declined] [--command PATH]`,
  );
  process.exit(2);
}

/** A round whose statements follow each other, and the schema, in one script. */
function asOneScript(
  generate: (random: Random, count: number, server: Server) => Case[] | Promise<Case[]>,
): Family["round"] {
  return async function* (random, count, server, command) {
    await server.rows(SCHEMA.join(";"));
    const cases = await generate(random, count, server);
    const verdicts = analyze(command, [...SCHEMA, ...cases.map(({ sql }) => sql)]).slice(SCHEMA.length);
    let wasDeclined = false;
    for (const [position, verdict] of verdicts.entries()) {
      const statement = cases[position] as Case;
      if (statement.needsPrevious && wasDeclined) continue;
      const finding = await judge(server, statement, verdict);
      wasDeclined = finding.outcome === "declined";
      yield { sql: statement.sql, ...finding };
    }
  };
}

async function test(server: Server, family: Family): Promise<boolean> {
  const counts = { agreed: 0, declined: 0, disagreed: 0 };
  const command = { path: options.command, dialect: `postgres-${server.version}` };
  const name = `${family.name} on ${server.version}`;
  for (let seed = firstSeed; seed < firstSeed + rounds(server.version); seed++) {
    await server.reset();
    const round = family.round(new Random(seed), STATEMENTS_PER_ROUND, server, command);
    for await (const { sql, outcome, remark } of round) {
      counts[outcome]++;
      if (outcome === "disagreed" || (outcome === "declined" && options.declined)) {
        console.log(`${outcome} (${name}, seed ${seed}): ${sql}\n  ${remark}`);
      }
    }
  }
  const mostDeclined = family.mostDeclined + (server.version === NEWEST ? 0 : MORE_DECLINED_IN_OLDER);
  const declinesTooMany = counts.declined > mostDeclined * (counts.agreed + counts.declined + counts.disagreed);
  const summary = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
  console.log(`${name}: ${summary.join(", ")}${declinesTooMany ? " (too many declined)" : ""}`);
  return counts.disagreed === 0 && !declinesTooMany;
}

let passed = true;
for (const version of options.postgis ? [] : versions) {
  if (!isInstalled(version)) {
    console.error(
      `PostgreSQL ${version} was NOT tested: its server is not installed. npm has it for Linux on x64 only.`,
    );
    passed = false;
    continue;
  }
  const server = await Server.start(version);
  for (const family of families) passed = (await test(server, family)) && passed;
  await server.stop();
}
if (options.postgis || (options.long && families.includes(EXTENSIONS))) {
  const server = await Server.startWithPostgis();
  passed = (await test(server, { ...EXTENSIONS, name: "postgis" })) && passed;
  await server.stop();
}
process.exitCode = passed ? 0 : 1;
