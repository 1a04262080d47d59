/** What an element shows below its SQL. */
import { type Analysis, MOST_STATEMENTS_SHOWN } from "./analysis.ts";
import { type Child, link, make, sentence, text } from "./dom.ts";
import type { Verdict } from "./engine.ts";
import type { Column, Fix, Span, Statement, Step, TreeNode, Value } from "./report.ts";

const LONGEST_EXCERPT = 48;
const MOST_LINES = 12;
const DEEPEST_INDENT = 8;

export interface Context {
  sql: string;
  /** The indexes of the statements whose reasons are unfolded. */
  unfolded: Set<number>;
  /** Absent if the SQL cannot be edited. */
  applyFix: ((fix: Fix) => void) | undefined;
  outline(span: Span | undefined): void;
}

export function answers({ report: { statements }, verdicts }: Analysis, context: Context): HTMLElement[] {
  const shown = statements.slice(0, MOST_STATEMENTS_SHOWN).map((statement, index) => {
    const { warnings, fixes, status } = statement;
    const compared = statement.columns.length > 0 || status !== "ok" || verdicts[index]?.some((row) => row.differs);
    return make(
      "section",
      { className: "answer" },
      statements.length > 1 && pointing(statement.span, context, line("source", excerpt(statement.span, context))),
      ...outcome(statement, context),
      ...warnings.map(({ message, span }) =>
        pointing(span, context, line("note", text("badge warn", "warning"), " ", ...sentence(message))),
      ),
      fixes.length > 0 && context.applyFix && line("fixes", ...fixes.map((fix) => fixButton(fix, context))),
      decisions(statement, context),
      compared && comparison(verdicts[index]),
      reasons(statement, index, context),
    );
  });
  const left = statements.length - shown.length;
  return left ? [...shown, make("section", { className: "answer quiet" }, `and ${left} more statements`)] : shown;
}

function outcome(statement: Statement, context: Context): Child[] {
  const { columns, values, rows, error, unsupported, parameters, created, not_checked = [] } = statement;
  const lines = [
    ...capped(columns.map((column, index) => columnLine(column, values?.[index], columns.length > 1))),
    columns.length === 0 && values && line("result", text("quiet", "stores "), ...row(values)),
    ...capped((rows ?? []).map((each) => line("note", ...row(each)))),
    ...capped(parameters.map((type, index) => line("note", make("code", {}, `$${index + 1}`), " is ", typeName(type)))),
    created?.[0] && line("note", `Creates ${created[0].kind} `, make("code", {}, created[0].name)),
    error && line("result", text("badge bad", errorLabel(statement)), " ", error.message),
    error?.hint && line("note", ...sentence(error.hint)),
    unsupported &&
      line(
        "result",
        text("badge", unsupported.limit ? "too large" : "not modelled"),
        " ",
        ...sentence(unsupported.message),
      ),
    ...capped(
      not_checked.map(({ span, message }) =>
        pointing(span, context, line("note", text("badge", "not checked"), " ", ...sentence(message))),
      ),
    ),
  ];
  if (!lines.some(Boolean)) lines.push(line("note", "Accepted"));
  return [...lines, Boolean(statement.unchecked?.length) && line("note", "The text of a literal was not validated.")];
}

function errorLabel({ error }: Statement): string {
  if (error?.phase === "syntax") return "could not be read";
  return error?.code ? `error ${error.code}` : "error";
}

function columnLine({ name, type, nullable }: Column, value: Value | undefined, named: boolean): HTMLElement {
  return line(
    "result",
    named && name !== "?column?" && text("name", name, " "),
    typeName(type, nullable),
    ...valueAfterType(value),
  );
}

function valueAfterType(value: Value | undefined): Child[] {
  return value === undefined ? [] : [text("quiet", " = "), ...row([value])];
}

function row(values: Value[]): Child[] {
  return values.flatMap((value, index) => [
    index > 0 && text("quiet", " | "),
    value ? text("value", value) : text("value absent", value === null ? "NULL" : "empty"),
  ]);
}

function typeName(type: string, nullable?: boolean): HTMLElement {
  return text("type", type, nullable === false && text("quiet", " NOT NULL"));
}

function fixButton(fix: Fix, { applyFix }: Context): HTMLElement {
  const button = make("button", { type: "button", onclick: () => applyFix?.(fix) }, ...sentence(fix.title));
  return make("span", {}, button, fix.caution && text("quiet", " ", ...sentence(fix.caution)));
}

/** The overloads chosen and the casts that nobody wrote. */
function decisions({ calls, casts }: Statement, context: Context): Child {
  const item = (span: Span, ...content: Child[]) => pointing(span, context, make("li", {}, ...content));
  const inserted = casts.filter((cast) => cast.context !== "explicit");
  const items = [
    ...calls.map(({ span, signature, returns }) =>
      item(span, text("kind", "calls"), make("code", {}, signature, text("quiet", " → "), returns)),
    ),
    ...inserted.map(({ span, from, to, context: kind }) =>
      item(
        span,
        text("kind inserted", from === "unknown" ? "read as" : `${kind} cast`),
        make("code", {}, excerpt(span, context), text("quiet", ": "), from, text("quiet", " → "), to),
      ),
    ),
  ];
  return items.length > 0 && make("ul", { className: "decisions" }, ...capped(items, "li"));
}

function comparison(verdicts: Verdict[] | undefined): Child {
  const labels = {
    rejected: ["badge bad", "error"],
    unreadable: ["badge bad", "could not be read"],
    "not-modelled": ["badge", "not modelled"],
    "not-checked": ["badge", "not checked"],
  } as const;
  const rows = verdicts?.map(({ title, outcome, summary, value, differs }) => {
    const answer =
      outcome === "accepted"
        ? [typeName(summary), ...valueAfterType(value ?? undefined)]
        : [text(labels[outcome][0], labels[outcome][1]), " ", ...sentence(summary)];
    const system = make("th", { scope: "row" }, title, differs && text("differs", " differs"));
    return make("tr", {}, system, make("td", {}, ...answer));
  });
  return rows && make("table", { ariaLabel: "The same statement in each system" }, make("tbody", {}, ...rows));
}

function reasons({ tree = [], steps = [] }: Statement, index: number, context: Context): Child {
  if (tree.length + steps.length === 0) return undefined;
  const details = make("details", { open: context.unfolded.has(index) }, make("summary", {}, "Why?"));
  const fill = () => {
    if (!details.open || details.childElementCount > 1) return;
    const depths: number[] = [];
    for (const node of tree) {
      depths.push(node.parent === undefined ? 0 : (depths[node.parent] ?? 0) + 1);
      details.append(nodeReasons(node, depths.at(-1) ?? 0, context));
    }
    details.append(...steps.map(stepLine));
  };
  details.ontoggle = () => {
    context.unfolded[details.open ? "add" : "delete"](index);
    fill();
  };
  fill();
  return details;
}

function nodeReasons(node: TreeNode, depth: number, context: Context): HTMLElement {
  const inserted = node.conversion && node.conversion.context !== "explicit";
  const heading = line(
    "",
    inserted && text("kind inserted", `${node.conversion?.context} cast `),
    make("code", {}, excerpt(node.span, context)),
    " ",
    node.failed ? text("badge bad", "fails") : node.type && typeName(node.type, node.nullable),
    ...(node.kind === "literal" ? [] : valueAfterType(node.value)),
  );
  const block = make("div", { className: "node" }, heading, ...node.steps.map(stepLine));
  block.style.marginLeft = `${Math.min(depth, DEEPEST_INDENT) * 0.9}em`;
  return pointing(node.span, context, block);
}

function stepLine(step: Step): HTMLElement {
  return line(
    "note",
    ...sentence(step.text),
    " ",
    step.assumed && text("badge", "assumed"),
    step.link && link(step.link, "Manual"),
  );
}

function line(className: string, ...children: Child[]): HTMLElement {
  return make("p", { className }, ...children);
}

function capped(lines: HTMLElement[], tag: "p" | "li" = "p"): HTMLElement[] {
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES), make(tag, { className: "quiet" }, `and ${lines.length - MOST_LINES} more`)];
}

function excerpt(span: Span, { sql }: Context): string {
  const characters = [...sql.slice(span[0], Math.min(span[1], span[0] + 500)).replace(/\s+/g, " ")];
  return characters.slice(0, LONGEST_EXCERPT).join("") + (characters.length > LONGEST_EXCERPT ? "…" : "");
}

/** Pointing at the element outlines the SQL that it is about. */
function pointing(span: Span, { outline }: Context, element: HTMLElement): HTMLElement {
  element.onpointerenter = () => outline(span);
  element.onpointerleave = () => outline(undefined);
  return element;
}
