/** The judge: a real PostgreSQL, of any modelled version. */

import { protocol } from "@electric-sql/pglite";
import { type Connection, type Message, NEWEST, rowsOf, startPostgis, startServer } from "../servers.ts";
import { type Decisions, decisionsIn, resultTypesIn } from "./parse-tree.ts";

export type Row = (string | null)[];

export interface Failure {
  code: string;
  message: string;
  /** The character pointed at, counted from 0. */
  position?: number;
}

/** What the server makes of a statement without running it. */
export interface Description {
  names: string[];
  columns: string[];
  parameters: string[];
  calls: string[];
  casts?: string[];
}

const { serialize } = protocol;
const DIVISION_BY_ZERO = "22012";
const FIRST_WITH_RESULT_TYPES = 16;

export function isFailure(answer: object): answer is Failure {
  return "code" in answer;
}

export class Server {
  private readonly spellings = new Map<string, string>();
  private isInTransaction = false;

  private constructor(
    private readonly connection: Connection,
    readonly version: number,
  ) {}

  static async start(version = NEWEST): Promise<Server> {
    return Server.over(await startServer(version));
  }

  static async startWithPostgis(): Promise<Server> {
    return Server.over(await startPostgis());
  }

  private static async over(connection: Connection): Promise<Server> {
    const server = new Server(connection, Number.parseInt(String(await rowsOf(connection, "SHOW server_version")), 10));
    await server.rows("SET timezone = 'UTC'; SET client_min_messages = log; SET debug_pretty_print = off");
    return server;
  }

  stop(): Promise<void> {
    return this.connection.stop();
  }

  /** Forgets every definition. */
  async reset(): Promise<void> {
    await this.rows("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
  }

  /** Undoes what `work` does, and recovers from its failures. Calls may nest. */
  async undoing<T>(work: () => Promise<T>): Promise<T> {
    const isNested = this.isInTransaction;
    await this.rows(isNested ? "SAVEPOINT attempt" : "BEGIN");
    this.isInTransaction = true;
    const result = await work();
    await this.rows(isNested ? "ROLLBACK TO attempt; RELEASE attempt" : "ROLLBACK");
    this.isInTransaction = isNested;
    // The work may have renamed a type.
    this.spellings.clear();
    return result;
  }

  /** What the grammar alone has against a statement. The server reads a whole message before it runs any of it. */
  async syntaxFailure(sql: string): Promise<Failure | undefined> {
    const stopper = "SELECT 1 / 0; ";
    const failure = (await this.run(stopper + sql)) as Failure;
    if (failure.code === DIVISION_BY_ZERO) return undefined;
    return { ...failure, position: failure.position && failure.position - stopper.length };
  }

  async run(sql: string): Promise<Row[] | Failure> {
    // A type is spelled with its schema once it leaves the search path.
    if (sql.startsWith("ALTER EXTENSION")) this.spellings.clear();
    const messages = await this.connection.send(serialize.query(sql));
    return failureIn(messages) ?? messages.filter(({ name }) => name === "dataRow").map(({ fields }) => fields as Row);
  }

  /** Runs a statement of the test's own, which must succeed. */
  async rows(sql: string): Promise<string[][]> {
    const answer = await this.run(sql);
    if (isFailure(answer)) throw new Error(`${answer.message} in: ${sql}`);
    return answer.map((row) => row.map((value) => value ?? ""));
  }

  async describe(sql: string): Promise<Description | Failure> {
    const messages = await this.connection.send(
      serialize.query("DEALLOCATE ALL; SET debug_print_parse = on"),
      serialize.parse({ name: "probe", text: sql }),
      serialize.describe({ type: "S", name: "probe" }),
      serialize.sync(),
      serialize.query("SET debug_print_parse = off"),
    );
    const failure = failureIn(messages);
    if (failure !== undefined) return failure;
    const description = messages.find(({ name }) => name === "rowDescription");
    const fields = (description?.fields ?? []) as { name: string; dataTypeID: number; dataTypeModifier: number }[];
    const tree = messages.find(({ detail }) => detail?.startsWith("{QUERY"))?.detail ?? "";
    const listed = async (column: string) =>
      String(await this.rows(`SELECT ${column}::oid[] FROM pg_prepared_statements`)).match(/\d+/g) ?? [];
    // The row description gives a domain's base type. The view and the tree give the domain, but no modifier.
    const inTree = this.version < FIRST_WITH_RESULT_TYPES ? resultTypesIn(tree) : undefined;
    const results: string[] = inTree
      ? fields.map(({ dataTypeID }, position) => inTree[position] ?? String(dataTypeID))
      : await listed("result_types");
    const parameters = await listed("parameter_types");
    const modifier = (type: string, position: number) => {
      const field = fields[position];
      return field?.dataTypeID === Number(type) ? field.dataTypeModifier : -1;
    };
    return {
      names: fields.map(({ name }) => name),
      columns: await this.spell(results.map((type, position) => `format_type(${type}, ${modifier(type, position)})`)),
      parameters: await this.spell(parameters.map((type) => `format_type(${type}, NULL)`)),
      ...(await this.name(decisionsIn(tree, sql))),
    };
  }

  private async name({ operators, functions, casts }: Decisions): Promise<Pick<Description, "calls" | "casts">> {
    const operands = "concat_ws(', ', format_type(nullif(oprleft, 0), NULL), format_type(oprright, NULL))";
    return {
      calls: await this.spell([
        ...operators.map((id) => `concat(oprname, '(', ${operands}, ')') FROM pg_operator WHERE oid = ${id}`),
        ...functions.map(
          (id) => `concat(proname, '(', oidvectortypes(proargtypes), ')') FROM pg_proc WHERE oid = ${id}`,
        ),
      ]),
      casts: casts && (await this.spell(casts.map(([from, to]) => `concat(${from}::regtype, ' -> ', ${to}::regtype)`))),
    };
  }

  /** Object identifiers are never reused, so each answer can be kept. */
  private async spell(expressions: string[]): Promise<string[]> {
    for (const expression of expressions.filter((expression) => !this.spellings.has(expression))) {
      this.spellings.set(expression, String(await this.rows(`SELECT ${expression}`)));
    }
    return expressions.map((expression) => this.spellings.get(expression) ?? "");
  }
}

function failureIn(messages: Message[]): Failure | undefined {
  const error = messages.find(({ name }) => name === "error");
  if (error === undefined) return undefined;
  const { code = "", message = "", position } = error;
  return { code, message, position: position === undefined ? undefined : Number(position) - 1 };
}
