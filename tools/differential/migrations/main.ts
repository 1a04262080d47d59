/** Runs short histories of schema changes on the server, and compares each verdict with whycast's. */

import { NEWEST } from "../../servers.ts";
import { AGREED, declined, difference, errorText, type Judged } from "../judge.ts";
import type { Random } from "../random.ts";
import { isFailure, type Server } from "../server.ts";
import { analyzeEach, type Command } from "../whycast.ts";
import { change, PREAMBLE, tables } from "./changes.ts";

const CHANGES_PER_HISTORY = 80;
const UNREAD_LITERAL = { message: "a literal is unchecked" };

export async function* migrationsRound(random: Random, count: number, server: Server, command: Command): Judged {
  for (let made = 0; made < count; made += CHANGES_PER_HISTORY) {
    await server.reset();
    const history: { sql: string; outcome: string }[] = [];
    const run = async (sql: string) => {
      const answer = await server.run(sql);
      history.push({ sql, outcome: errorText(isFailure(answer) ? answer : undefined) });
    };
    for (const sql of [...PREAMBLE, ...tables(random)]) await run(sql);
    for (let turn = 0; turn < CHANGES_PER_HISTORY; turn++) await run(await change(random, server, turn));

    const script = history.map(({ sql }) => `${sql};\n`);
    const [verdicts = []] = analyzeEach(command, [script.join("")]);
    for (const [position, { sql, outcome }] of history.entries()) {
      const verdict = verdicts[position];
      // Older versions word many of these errors differently.
      const [expected, actual] = [outcome, errorText(verdict?.error)].map((it) =>
        server.version === NEWEST ? it : it.slice(0, 5),
      );
      const wrong = difference("verdict", expected, actual);
      const doubt = verdict?.unsupported ?? verdict?.not_checked?.[0] ?? (verdict?.unchecked && UNREAD_LITERAL);
      if (doubt !== undefined) yield { sql, ...declined(doubt.message) };
      else if (wrong === undefined) yield { sql, ...AGREED };
      else yield { sql: script.slice(0, position + 1).join("    "), ...wrong };
      // From here on the two have different schemas.
      if (verdict?.unsupported || (wrong && [outcome, errorText(verdict?.error)].includes(errorText()))) break;
    }
  }
}
