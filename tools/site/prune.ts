/**
 * Removes the code that whycast cannot reach, nearly all sqlparser's. The compiler has to keep it: it
 * sees neither through `&dyn Dialect` nor which keywords our tokens can carry.
 *
 * A function that is not found is left alone, which costs only size. One that is removed by mistake traps, and
 * web/tests/engine/parity.test.ts looks for that.
 */
import binaryen from "binaryen";

/** Each first asks the dialect, and core/src/syntax/read/hooks.rs always answers, so it never goes on to parse. */
const ANSWERED_BY_HOOKS = ["parse_prefix", "parse_infix", "parse_data_type_helper"];

/** Each needs a keyword that `keyword` in core/src/syntax/words.rs never gives, or a dialect switch that is off. */
const NEVER_ENTERED = [
  ...["parse_insert", "parse_update", "parse_delete", "parse_merge"],
  ...["parse_pivot_table_factor", "parse_unpivot_table_factor", "parse_pivot_aggregate_function", "parse_pattern"],
  ...["parse_json_table_column_def", "parse_table_sample", "parse_interpolations", "parse_top", "parse_json_path"],
  ...["parse_assignment", "parse_pipe_operator_queries", "parse_expr_with_alias", "parse_expr_with_alias_and_order_by"],
  ...["parse_optional_select_item_exclude", "parse_unquoted_hyphenated_identifier", "parse_identifier_with_alias"],
];

/** core/src/syntax/read/ reads these forms before sqlparser can meet them. */
const READ_FIRST = ["parse_for_clause", "parse_cte", "parse_interval", "parse_date_time_field"];

/** Trees and keywords are printed only into sqlparser's error messages, of which we read only the position. */
const PRINTS_UNREAD_TEXT =
  /^<&?sqlparser::(ast::(?!Ident |ObjectName)\S+|keywords::Keyword) as core::fmt::Display>::fmt$/;

/** Without `parse_insert` and its like, no statement is ever made. */
const HANDLES_A_STATEMENT = /^core::ptr::drop_in_(place|glue)::<sqlparser::ast::Statement>/;

/** sqlparser asks for the place of an expression only, and the hooks give it none that has a query or call inside. */
const LOCATES_A_TREE =
  /^<sqlparser::ast::(?!Expr |AccessExpr |Subscript |ObjectName|value::)\S+ as sqlparser::ast::spans::Spanned>/;

/** Leptos depends on wasm-streams for server functions, and so exports its classes. The page makes none. */
const SERVES_STREAMS = /^(__wbg_)?intounderlying/;

/** Where calls are looked for. Missing one costs only size. */
const STATEMENTS = [binaryen.BlockId, binaryen.IfId, binaryen.LoopId, binaryen.LocalSetId, binaryen.CallId];

/** Binaryen's declarations leave these out. */
const setters = binaryen as unknown as {
  Function: { setBody(func: binaryen.FunctionRef, body: binaryen.ExpressionRef): void };
  Call: { setTarget(call: binaryen.ExpressionRef, target: string): void };
};

export function prune(module: binaryen.Module): void {
  for (let index = module.getNumExports() - 1; index >= 0; index--) {
    const { name } = binaryen.getExportInfo(module.getExportByIndex(index));
    if (SERVES_STREAMS.test(name)) module.removeExport(name);
  }
  const functions = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
  for (const func of functions) {
    const { name, body } = binaryen.getFunctionInfo(func);
    const path = rustPath(name);
    const methods = parserMethods(path);
    if (
      methods.some((method) => NEVER_ENTERED.includes(method) || READ_FIRST.includes(method)) ||
      HANDLES_A_STATEMENT.test(path) ||
      LOCATES_A_TREE.test(path)
    ) {
      setters.Function.setBody(func, module.unreachable());
    } else if (PRINTS_UNREAD_TEXT.test(path)) {
      setters.Function.setBody(func, module.i32.const(0));
    } else if (methods.length === 1 && ANSWERED_BY_HOOKS.some((method) => path.endsWith(`::${method}`))) {
      trapAtParserCalls(module, body);
    }
  }
}

/** Undoes Binaryen's escapes, and drops the hashes of either mangling scheme. */
function rustPath(name: string): string {
  return name
    .replace(/\\([0-9a-f]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\[[0-9a-f]+\]|::h[0-9a-f]{16}$/g, "");
}

/** The method of sqlparser's `Parser` that a function is, and any that it was instantiated to call. */
function parserMethods(path: string): string[] {
  if (!/^<?sqlparser::parser::Parser\b/.test(path)) return [];
  return Array.from(path.matchAll(/sqlparser::parser::Parser>?::(\w+)/g), (match) => match[1] ?? "");
}

/** Sends each call of a parser method to a trap, so that wasm-opt drops all that follows it. */
function trapAtParserCalls(module: binaryen.Module, body: binaryen.ExpressionRef): void {
  const pending = [body];
  for (const expression of pending) {
    if (!STATEMENTS.includes(binaryen.getExpressionId(expression))) continue;
    const info: Record<string, unknown> = { ...binaryen.getExpressionInfo(expression) };
    if (info.id === binaryen.CallId && parserMethods(rustPath(String(info.target))).length > 0) {
      const trap = `trap:${info.target}`;
      const { params, results } = binaryen.getFunctionInfo(module.getFunction(String(info.target)));
      if (!module.getFunction(trap)) module.addFunction(trap, params, results, [], module.unreachable());
      setters.Call.setTarget(expression, trap);
    }
    const parts = ["children", "body", "condition", "ifTrue", "ifFalse", "value"].flatMap((part) => info[part] || []);
    pending.push(...(parts as binaryen.ExpressionRef[]));
  }
}
