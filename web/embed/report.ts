/** The report, as core/src/report defines it. Fields and the members of unions may be added within a version. */

export type Dialect = "postgres" | PostgresVersion | "postgres-7.3" | "materialize" | "feldera" | "db9";

/** A report calls the newest `postgres`. */
export type PostgresVersion = `postgres-${14 | 15 | 16 | 17 | 18 | 19}`;

/** UTF-16 units, so that `sql.slice(...span)` is the text. */
export type Span = [start: number, end: number];

/** A value as the system prints it. `null` is SQL NULL. */
export type Value = string | null;

export type CastContext = "implicit" | "assignment" | "explicit";

export interface Report {
  version: 1;
  dialect: Dialect;
  statements: Statement[];
  /** The statements of the `schema` option that were rejected or have no verdict. */
  schema_problems?: SchemaProblem[];
}

export interface SchemaProblem {
  /** Which of the schema's scripts it is in, from 0. */
  index: number;
  /** From 1, as is `column`, which counts characters. */
  line: number;
  column: number;
  status: "error" | "unsupported";
  code?: string;
  message: string;
}

export interface Statement {
  span: Span;
  /** `unsupported` says nothing about what the system would do. */
  status: "ok" | "error" | "unsupported";
  columns: Column[];
  /** The types of `$1`, `$2` and so on. */
  parameters: string[];
  calls: Call[];
  casts: Cast[];
  /** The one row of a constant query, or what a constant INSERT stores. */
  values?: Value[];
  /** The rows of a constant query that has none or several. */
  rows?: Value[][];
  /** Literals whose text was not validated. */
  unchecked?: Span[];
  /** What `ok` does not vouch for: all of a statement such as GRANT, or a part that is not modelled. */
  not_checked?: NotChecked[];
  error?: StatementError;
  unsupported?: Unsupported;
  warnings: Warning[];
  /** Edits that cure the error, best first. */
  fixes: Fix[];
  parameter_uses?: ParameterUse[];
  /** What a definition brought into being. */
  created?: Created[];
  /** With `explain`: every expression, each parent before its children. */
  tree?: TreeNode[];
  /** With `explain`: reasons that belong to no one expression. */
  steps?: Step[];
  /** With `explain`: the statement with its inserted casts written out. */
  explicit_sql?: string;
}

export interface Column {
  name: string;
  /** As the system spells it, with modifiers. */
  type: string;
  /** Only in systems whose types say so. */
  nullable?: boolean;
}

export interface Call {
  span: Span;
  /** The overload as declared: `+(numeric, numeric)`. */
  signature: string;
  returns: string;
}

export interface Cast {
  span: Span;
  /** `unknown` for a literal or parameter that takes a type. */
  from: string;
  to: string;
  context: CastContext;
}

export interface StatementError {
  phase: "syntax" | "analysis" | "evaluation";
  /** The SQLSTATE, where the system has them. */
  code?: string;
  /** The first line of the system's own message. */
  message: string;
  span: Span;
  /** The cause in whycast's words. */
  hint?: string;
}

export interface Unsupported {
  message: string;
  span: Span;
  /** Whether the statement is larger or deeper than whycast handles. */
  limit: boolean;
}

export interface NotChecked {
  /** The statement's own span, if none of it was checked. */
  span: Span;
  message: string;
}

export interface Warning {
  /** A stable name, such as `integer-division`. */
  name: string;
  span: Span;
  message: string;
}

export interface Fix {
  title: string;
  /** In order and without overlap. */
  edits: Edit[];
  /** The column types afterwards. */
  columns: string[];
  /** How it can lose data or fail. */
  caution?: string;
  /** The system to switch to. */
  dialect?: Dialect;
}

export interface Edit {
  span: Span;
  text: string;
}

export interface ParameterUse {
  /** The `n` of `$n`. */
  number: number;
  span: Span;
  reason: string;
}

export interface Created {
  kind: string;
  name: string;
}

export interface TreeNode {
  span: Span;
  kind: "literal" | "parameter" | "column" | "operator" | "function" | "cast" | "construct";
  label: string;
  /** The part that a root plays in its statement. */
  role?: string;
  type?: string;
  nullable?: boolean;
  value?: Value;
  /** Whether the statement's error arose here. */
  failed?: boolean;
  /** An index into `tree`, as are `children`. */
  parent?: number;
  children: number[];
  steps: Step[];
  conversion?: Conversion;
  resolution?: Resolution;
}

export interface Step {
  rule: string;
  /** A sentence. Backticks enclose SQL and type names. */
  text: string;
  span?: Span;
  /** The rule in the system's documentation. */
  link?: string;
  /** Whether the documentation is silent, so that PostgreSQL's rule was assumed. */
  assumed?: boolean;
}

export interface Conversion {
  from: string;
  context: CastContext;
  /** What it did to a constant: `rounded`, `truncated`, `padded`. */
  effect?: string;
}

export interface Resolution {
  arguments: string[];
  /** How many overloads have the name. */
  considered: number;
  remaining: Candidate[];
  /** The losers by the rule that removed them, near misses first. */
  eliminated: Elimination[];
  bindings?: Binding[];
}

export interface Elimination {
  title: string;
  step: Step;
  candidates: Candidate[];
  /** How many more it removed than are listed, which happens only in very large scripts. */
  omitted?: number;
}

export interface Candidate {
  signature: string;
  returns: string;
  /** The index of the argument that blocked it. */
  argument?: number;
  reason?: string;
}

export interface Binding {
  variable: string;
  type: string;
  /** The index of the argument that decided it. */
  argument?: number;
}
