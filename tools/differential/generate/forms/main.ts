/** The statements with a syntax of their own: SQL/JSON, XML, CALL and SHOW. */

import type { Case } from "../../judge.ts";
import type { Random } from "../../random.ts";
import type { Server } from "../../server.ts";
import { CALLS } from "./calls.ts";
import { expand } from "./choices.ts";
import { CONSTANTS } from "./constants.ts";
import { QUERIES } from "./queries.ts";

const CHOICES = { ...QUERIES, ...CONSTANTS, ...CALLS };
const DOMAINS = ["CREATE DOMAIN document AS jsonb", "CREATE DOMAIN bytes AS bytea", "CREATE DOMAIN markup AS xml"];
const ROUTINES = 24;
const SPECIAL_SETTINGS = "ALL|TIME ZONE|TRANSACTION ISOLATION LEVEL|SESSION AUTHORIZATION|role|sort_mem|missing".split(
  "|",
);

const definition = (sql: string): Case => ({ sql, kind: "definition" });

export async function formCases(random: Random, count: number, server: Server): Promise<Case[]> {
  const settings = (await server.rows("SELECT name FROM pg_settings WHERE name NOT LIKE '%.%'")).flat();
  const statement = (): string => {
    if (random.chance(0.03)) return `SHOW ${random.pick(random.chance(0.5) ? SPECIAL_SETTINGS : settings)}`;
    return expand(random, CHOICES, random.chance(0.2) ? "call" : "statement");
  };
  return [
    ...DOMAINS.map(definition),
    ...random.several(ROUTINES, ROUTINES, () => definition(expand(random, CHOICES, "routine"))),
    ...random.several(count, count, (): Case => ({ sql: statement(), kind: "query", isForm: true })),
  ];
}

export function formValueCases(random: Random, count: number): Case[] {
  const constant = (): Case => ({ sql: expand(random, CHOICES, "constant statement"), kind: "constant", isForm: true });
  return [...DOMAINS.map(definition), ...random.several(count, count, constant)];
}
