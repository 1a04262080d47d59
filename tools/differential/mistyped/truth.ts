/** What the server makes of a mistyped statement. */

import { NEWEST } from "../../servers.ts";
import { type Description, type Failure, isFailure, type Server } from "../server.ts";

export interface Truth {
  /** Whether the grammar accepts it. If not, `failure` says why. */
  isRead: boolean;
  /** Whether it had to be run to be checked. */
  isDefinition: boolean;
  failure?: Failure;
  description?: Description;
}

const DEFINITION = /^(create|alter|drop|prepare)\b|^(?!explain)(.*(?<!insert|merge)) into\b/i;

export async function askServer(server: Server, sql: string): Promise<Truth> {
  const isDefinition = DEFINITION.test(sql);
  const unread = await server.undoing(() => server.syntaxFailure(sql));
  if (unread !== undefined) {
    // `(SELECT 1) + 2` is an expression on its own, which whycast reads as a select list.
    const asList =
      sql.startsWith("(") && unread.message.startsWith("syntax error")
        ? await askServer(server, `SELECT ${sql}`)
        : undefined;
    // Older versions point at the repeated clause's value, and whycast at its keyword.
    if (server.version < NEWEST && unread.message.startsWith("multiple ")) unread.position = undefined;
    return asList?.isRead ? asList : { isRead: false, isDefinition, failure: unread };
  }
  // No rollback forgets a prepared statement.
  await server.rows("DEALLOCATE ALL");
  const answer = await server.undoing<object>(() => (isDefinition ? server.run(sql) : server.describe(sql)));
  if (isFailure(answer)) return { isRead: true, isDefinition, failure: answer };
  return { isRead: true, isDefinition, description: isDefinition ? undefined : (answer as Description) };
}
