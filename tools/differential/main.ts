/**
 * Generates scripts from a seed, and fails if whycast and PostgreSQL disagree about any statement,
 * or if whycast declines too many to make agreement mean anything.
 */

import { parseArgs } from "node:util";
import { literalCases } from "./generate/literals.ts";
import { SCHEMA } from "./generate/schema.ts";
import { typingCases } from "./generate/typing.ts";
import { valueCases } from "./generate/values.ts";
import { type Case, judge } from "./judge.ts";
import { Random } from "./random.ts";
import { Server } from "./server.ts";
import { analyze } from "./whycast.ts";

interface Family {
  name: string;
  generate(random: Random, count: number, server: Server): Case[] | Promise<Case[]>;
  /** The share of statements that may be declined. */
  mostDeclined: number;
}

const FAMILIES: Family[] = [
  { name: "typing", generate: typingCases, mostDeclined: 0.03 },
  { name: "literals", generate: literalCases, mostDeclined: 0.15 },
  { name: "values", generate: valueCases, mostDeclined: 0.08 },
];
const STATEMENTS_PER_ROUND = 500;
const [SHORT_ROUNDS, LONG_ROUNDS] = [3, 100];

const { values: options } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    long: { type: "boolean", default: false },
    rounds: { type: "string" },
    only: { type: "string" },
    declined: { type: "boolean", default: false },
    command: { type: "string", default: `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/whycast` },
  },
});
const firstSeed = Number(options.seed);
const rounds = Number(options.rounds ?? (options.long ? LONG_ROUNDS : SHORT_ROUNDS));
const families = FAMILIES.filter(({ name }) => options.only === undefined || name === options.only);
if (!Number.isInteger(firstSeed) || !(rounds >= 1) || families.length === 0) {
  const names = FAMILIES.map(({ name }) => name).join("|");
  console.error(`usage: main.ts [--seed N] [--rounds N | --long] [--only ${names}] [--declined] [--command PATH]`);
  process.exit(2);
}

async function test(server: Server, family: Family): Promise<boolean> {
  const counts = { agreed: 0, declined: 0, disagreed: 0 };
  for (let seed = firstSeed; seed < firstSeed + rounds; seed++) {
    await server.reset();
    await server.rows(SCHEMA.join(";"));
    const cases = await family.generate(new Random(seed), STATEMENTS_PER_ROUND, server);
    const verdicts = analyze(options.command, [...SCHEMA, ...cases.map(({ sql }) => sql)]).slice(SCHEMA.length);
    let wasDeclined = false;
    for (const [position, verdict] of verdicts.entries()) {
      const statement = cases[position] as Case;
      if (statement.needsPrevious && wasDeclined) continue;
      const { outcome, remark } = await judge(server, statement, verdict);
      counts[outcome]++;
      wasDeclined = outcome === "declined";
      if (outcome === "disagreed" || (outcome === "declined" && options.declined)) {
        console.log(`${outcome} (${family.name}, seed ${seed}): ${statement.sql}\n  ${remark}`);
      }
    }
  }
  const declinesTooMany = counts.declined > family.mostDeclined * (counts.agreed + counts.declined + counts.disagreed);
  const summary = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
  console.log(`${family.name}: ${summary.join(", ")}${declinesTooMany ? " (too many declined)" : ""}`);
  return counts.disagreed === 0 && !declinesTooMany;
}

const server = await Server.start();
let passed = true;
for (const family of families) passed = (await test(server, family)) && passed;
await server.stop();
process.exitCode = passed ? 0 : 1;
