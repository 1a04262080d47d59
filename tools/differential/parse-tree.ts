/** Reads the overloads and inserted casts out of what `debug_print_parse` logs. */

type Item = string | TreeNode | Item[];

interface TreeNode {
  tag: string;
  fields: Map<string, Item>;
}

/** Object identifiers, as text. */
export interface Decisions {
  operators: string[];
  functions: string[];
  /** Undefined where the tree does not show them all: the planner adds those of a set operation. */
  casts?: [from: string, to: string][];
}

const BOOLEAN = "16";
const UNKNOWN = "705";
const TYPE_FIELDS =
  "consttype vartype paramtype funcresulttype opresulttype resulttype casetype coalescetype minmaxtype array_typeid \
  row_typeid aggtype wintype refrestype typeId".split(/\s+/);
const BOOLEAN_NODES = ["BOOLEXPR", "NULLTEST", "BOOLEANTEST", "SCALARARRAYOPEXPR", "ROWCOMPAREEXPR"];
const FORMAT_FIELDS = ["funcformat", "relabelformat", "coerceformat", "coercionformat", "convertformat"];
const [EXPLICIT_CAST, IMPLICIT_CAST] = ["1", "2"];
/** How an array's cast takes each element, and a JSON constructor its result, to the type. */
const INNER_STEPS = ["elemexpr", "coercion"];
const SCALAR_SUBQUERY = "4";

function parse(text: string): Item {
  const tokens = (text.match(/[{}()]|(?:\\.|[^\s{}()\\])+/gs) ?? []).reverse();
  const item = (): Item => {
    const token = tokens.pop() ?? "";
    if (token !== "(" && token !== "{") return token;
    const items: Item[] = [];
    while (tokens.length > 0 && tokens.at(-1) !== (token === "(" ? ")" : "}")) items.push(item());
    tokens.pop();
    if (token === "(") return items;
    const fields = new Map<string, Item>();
    items.forEach((name, position) => {
      if (typeof name === "string" && name.startsWith(":")) fields.set(name.slice(1), items[position + 1] ?? "");
    });
    return { tag: String(items[0]), fields };
  };
  return item();
}

function text(node: TreeNode, names: string[]): string | undefined {
  return names.map((name) => node.fields.get(name)).find((item) => typeof item === "string");
}

/** The node in the first of these fields, or the first node of the list in it. */
function child(node: TreeNode | undefined, ...names: string[]): TreeNode | undefined {
  const items = names.flatMap((name) => node?.fields.get(name) ?? []);
  return items.find((item): item is TreeNode => typeof item !== "string" && !Array.isArray(item));
}

function typeOf(node: TreeNode | undefined): string | undefined {
  if (node === undefined) return undefined;
  if (BOOLEAN_NODES.includes(node.tag)) return BOOLEAN;
  if (node.tag === "COLLATE" || node.tag === "COLLATEEXPR") return typeOf(child(node, "arg"));
  if (node.tag === "SUBLINK" && text(node, ["subLinkType"]) === SCALAR_SUBQUERY) {
    return typeOf(child(child(child(node, "subselect"), "targetList"), "expr"));
  }
  return text(node, TYPE_FIELDS);
}

/** The tree shows a literal that took a domain's type as a constant of the base type, cast to the domain. */
function wasUntyped(node: TreeNode | undefined, sql: string): boolean {
  if (node?.tag !== "CONST") return false;
  const [bytes, location] = [Buffer.from(sql), Number(text(node, ["location"]))];
  const written = bytes.subarray(location);
  // Older versions locate `date '…'` at its quote.
  if (/\b(date|time(stamp)?(tz)?|interval) $/.test(bytes.subarray(0, location).toString())) return false;
  return /^('([^']|'')*'|NULL)(?!'|::)/.test(written.toString());
}

/** The type of each output column, where the tree shows it. */
export function resultTypesIn(log: string): (string | undefined)[] {
  const query = parse(log);
  if (typeof query === "string" || Array.isArray(query)) return [];
  const entries = ["returningList", "targetList"].map((name) => query.fields.get(name)).find(Array.isArray) ?? [];
  return (entries as TreeNode[]).map((entry) => typeOf(child(entry, "expr")));
}

export function decisionsIn(log: string, sql: string): Decisions {
  const decisions: Decisions = { operators: [], functions: [], casts: [] };
  /** `inCast` is set on the inner steps of a cast that takes several, such as a conversion under a domain's check. */
  const visit = (item: Item, inCast: boolean): void => {
    if (typeof item === "string") return;
    if (Array.isArray(item)) {
      for (const element of item) visit(element, inCast);
      return;
    }
    const format = text(item, FORMAT_FIELDS);
    const isCast = format === EXPLICIT_CAST || format === IMPLICIT_CAST;
    const isCastRow = text(item, ["row_format"]) === EXPLICIT_CAST;
    if (format === IMPLICIT_CAST && !inCast) {
      let source = child(item, "arg", "args");
      while (source !== undefined && text(source, FORMAT_FIELDS) === IMPLICIT_CAST)
        source = child(source, "arg", "args");
      const [from, to] = [typeOf(source), typeOf(item)];
      if (from === undefined || to === undefined) decisions.casts = undefined;
      else if (from !== to && from !== UNKNOWN && !wasUntyped(source, sql)) decisions.casts?.push([from, to]);
    }
    if (item.tag === "SETOPERATIONSTMT") decisions.casts = undefined;
    const [operator, routine] = [text(item, ["opno"]), text(item, ["funcid", "aggfnoid", "winfnoid"])];
    const rowOperators = item.fields.get("opnos");
    if (operator !== undefined) decisions.operators.push(operator);
    if (Array.isArray(rowOperators)) decisions.operators.push(...rowOperators.slice(1).map(String));
    if (routine !== undefined && !isCast) decisions.functions.push(routine);
    for (const [name, field] of item.fields) if (!INNER_STEPS.includes(name)) visit(field, isCast || isCastRow);
  };
  visit(parse(log), false);
  return decisions;
}
