//! The forms of expression that Feldera types in its own way: constructors, subscripts, fields and lambdas.

use super::spelling::{Style, spell};
use super::type_names::{defined_named, map_type};
use super::types::*;
use super::{builtins, calls, casts, comparisons, literals, queries, refusal};
use crate::catalog::{CastContext, Field, Modifier, Type, TypeId, TypeKind};
use crate::check::{CallSite, Checker, not_modelled, operator_name};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Fact, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, StepKind};
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{CallForm, Construct, Literal, Node, NodeId, NodeKind, Reason, SubqueryKind, Subscript};

pub const SAFE_OFFSET: &str = "SAFE_OFFSET";

pub fn check(checker: &mut Checker, expr: &ast::Expr) -> Result<Option<NodeId>> {
    let span = expr.span;
    let node = match &expr.kind {
        ExprKind::Literal(literal) => literals::plain(checker, literal, span),
        ExprKind::Keyword(unit) => literals::add(checker, unit, Type::of(builtins::UNIT), span),
        ExprKind::Cast(cast) => casts::written(checker, cast, span),
        ExprKind::Column(path) => return column(checker, path, expr),
        ExprKind::Call(call) => return special_call(checker, call, span),
        ExprKind::Between { operand, low, high, negated, symmetric } => {
            comparisons::between(checker, [operand, low, high], *negated, *symmetric, span)
        }
        ExprKind::In { operand, list, negated } => comparisons::in_list(checker, operand, list, *negated, span),
        ExprKind::NullIf(left, right) => {
            let arguments = vec![checker.expr(left)?, checker.expr(right)?];
            call_named(checker, "NULLIF", arguments, span)
        }
        ExprKind::Array(elements) if elements.is_empty() => Err(problem!(messages::EMPTY_CONSTRUCTOR, span)),
        ExprKind::Row { fields, .. } if fields.is_empty() => Err(problem!(messages::EMPTY_CONSTRUCTOR, span)),
        ExprKind::Array(elements) => checker.exprs(elements).and_then(|elements| array(checker, elements, span)),
        ExprKind::Map(entries) => {
            let mut nodes = Vec::new();
            for (key, value) in entries {
                nodes.extend([checker.expr(key)?, checker.expr(value)?]);
            }
            map(checker, nodes, span)
        }
        ExprKind::Subquery(kind @ (ast::SubqueryKind::Array | ast::SubqueryKind::Map), query) => {
            collected(checker, *kind == ast::SubqueryKind::Map, query, span)
        }
        ExprKind::Quantified(quantified) if matches!(quantified.right, ast::Collection::Array(_)) => {
            Err(not_modelled("ANY or ALL over an array", span))
        }
        ExprKind::Parameter(_) | ExprKind::Lambda(..) => Err(problem!(messages::ENCOUNTERED, span, Fact::Source(span))),
        ExprKind::SqlValue(..) | ExprKind::Collate(..) => Err(not_modelled("this form of expression", span)),
        _ => return Ok(None),
    };
    node.map(Some)
}

fn call_named(checker: &mut Checker, name: &str, arguments: Vec<NodeId>, span: Span) -> Result<NodeId> {
    checker.call(CallSite::new(&operator_name(name, span), CallForm::Function, arguments, span))
}

fn column(checker: &mut Checker, path: &[ast::Ident], expr: &ast::Expr) -> Result<Option<NodeId>> {
    let [first, fields @ ..] = path else { return Ok(None) };
    if first.text == "pi" && fields.is_empty() && !first.quoted {
        return call_named(checker, "PI", Vec::new(), expr.span).map(Some);
    }
    if checker.arguments.is_empty() {
        let start = checker.next_node();
        let node = checker.standard_expr(expr)?;
        if node != start && checker.span(start) == first.span && checker.catalog.is(checker.ty(start), ROW) {
            checker.note(node, &rules::BARE_FIELD, Vec::new());
        }
        return Ok(Some(node));
    }
    // The body of a lambda or function sees its own parameters and nothing else.
    let position = checker.arguments.iter().position(|(name, _)| *name == first.text);
    let position = position.ok_or_else(|| problem!(messages::NO_PARAMETER, first.span, &first.text))?;
    let mut node =
        checker.node(first.span, checker.arguments[position].1, NodeKind::Argument(position as u32), Vec::new())?;
    for name in fields {
        node = field(checker, node, name, first.span.to(name.span))?;
    }
    Ok(Some(node))
}

/// What is written as a call but needs more than a signature.
fn special_call(checker: &mut Checker, call: &ast::Call, span: Span) -> Result<Option<NodeId>> {
    let name = call.name.name.as_str();
    let node = match (name, &call.arguments[..]) {
        ("array" | "map", arguments) => {
            let mut nodes = Vec::new();
            for argument in arguments {
                nodes.push(checker.expr(&argument.value)?);
            }
            if name == "map" { map(checker, nodes, span) } else { array_function(checker, nodes, span) }
        }
        (_, [source, ast::Argument { value: ast::Expr { kind: ExprKind::Lambda(names, body), span: at }, .. }]) => {
            let source = checker.expr(&source.value)?;
            let lambda = lambda(checker, name, source, names, body, *at)?;
            checker.call(CallSite::new(&call.name, CallForm::Function, vec![source, lambda], span))
        }
        ("pi", []) => Err(not_modelled("PI with parentheses", span)),
        ("date_part", [unit, _]) if !matches!(unit.value.kind, ExprKind::Keyword(_)) => {
            Err(not_modelled("DATE_PART with its unit in a string", span))
        }
        _ => match defined_named(checker.catalog, name).map(|id| checker.catalog.kind(id)) {
            Some(TypeKind::Alias { .. }) if checker.catalog.routines_named(name).next().is_none() => {
                Err(refusal(checker, problem!(messages::NO_CONSTRUCTOR, span, name), &rules::ALIAS))
            }
            _ => return Ok(None),
        },
    };
    node.map(Some)
}

/// The function decides the types of the lambda's parameters from its first argument.
fn lambda(
    checker: &mut Checker,
    function: &str,
    source: NodeId,
    names: &[ast::Ident],
    body: &ast::Expr,
    span: Span,
) -> Result<NodeId> {
    let element = checker.catalog.parts(checker.ty(source)).pop().unwrap_or(NULL_TYPE);
    let value = VARIANT_TYPE.nullable_if(true);
    let types = match function.strip_prefix("variant_") {
        Some(rest) => vec![if rest.starts_with("deep") { VARCHAR } else { VARIANT_TYPE }, value],
        None => vec![element],
    };
    if names.len() != types.len() {
        return Err(problem!(messages::LAMBDA_PARAMETERS, span, function, types.len()));
    }
    // The enclosing parameters keep their positions but lose their names.
    let mut parameters: Vec<(String, Type)> = checker.arguments.iter().map(|outer| (String::new(), outer.1)).collect();
    parameters.extend(names.iter().map(|name| name.text.clone()).zip(types));
    let outer = core::mem::replace(&mut checker.arguments, parameters);
    let body = checker.expr(body);
    checker.arguments = outer;
    let result = checker.ty(body.clone()?);
    let id = if result.id == TypeId::BOOL { builtins::PREDICATE } else { builtins::LAMBDA };
    let nullable = result.nullable && function == "array_exists";
    checker.node(span, Type::of(id).nullable_if(nullable), NodeKind::Opaque("lambda"), vec![body?])
}

fn array(checker: &mut Checker, elements: Vec<NodeId>, span: Span) -> Result<NodeId> {
    let mut node = checker.unify(Construct::Array, elements, span)?.into_node(span, NodeKind::Array { nested: false });
    node.ty = checker.catalog.array(node.ty);
    checker.add(node)
}

/// In `ARRAY(…)`, unlike `ARRAY[…]`, numbers among strings take the strings' type.
fn array_function(checker: &mut Checker, mut elements: Vec<NodeId>, span: Span) -> Result<NodeId> {
    let typed = elements.iter().map(|&element| (checker.span(element), checker.ty(element)));
    let strings: Vec<(Span, Type)> = typed.filter(|input| checker.catalog.is(input.1, CHARACTER)).collect();
    let strings = super::common::common_type(checker.catalog, Construct::Array, strings)?.result;
    for element in &mut elements {
        if let Some(to) = strings.filter(|_| checker.catalog.is(checker.ty(*element), NUMBER)) {
            let reason = Reason::Common(Construct::Array);
            *element = checker.convert(*element, to, CastContext::Implicit, reason)?.unwrap_or(*element);
        }
    }
    array(checker, elements, span)
}

/// `entries` are key, value, key, value.
fn map(checker: &mut Checker, entries: Vec<NodeId>, span: Span) -> Result<NodeId> {
    if entries.is_empty() || entries.len() % 2 == 1 {
        return Err(problem!(messages::MAP_ENTRIES, span));
    }
    let side = |first: usize| entries.iter().copied().skip(first).step_by(2).collect();
    let (keys, mut values) =
        (checker.unify(Construct::Map, side(0), span)?, checker.unify(Construct::Map, side(1), span)?);
    let ty = map_type(checker, keys.ty, values.ty, span)?;
    let children = keys.inputs.into_iter().zip(values.inputs).flat_map(|(key, value)| [key, value]).collect();
    let mut node = Node::new(span, ty, NodeKind::Map, children);
    node.notes
        .push(crate::tree::Note { rule: &rules::MAP_ENTRIES, facts: [keys.ty, values.ty].map(Fact::FullType).into() });
    node.notes.extend(keys.common.notes.into_iter().chain(values.common.notes.drain(..)));
    checker.add(node)
}

/// `ARRAY(query)` or `MAP(query)`.
fn collected(checker: &mut Checker, is_map: bool, query: &ast::Query, span: Span) -> Result<NodeId> {
    let (mut node, width) = checker.subquery_node(SubqueryKind::Array, query, span)?;
    let columns = &node.children[..width];
    node.ty = match (is_map, columns) {
        (true, &[key, value]) => map_type(checker, checker.ty(key), checker.ty(value), span)?,
        (true, _) => return Err(problem!(messages::MAP_QUERY, span)),
        (false, &[element]) => checker.catalog.array(checker.analysis[element].ty),
        (false, _) => {
            let items = if let ast::QueryBody::Select(select) = &query.body { &select.items[..] } else { &[] };
            let field = |&column: &NodeId| {
                Field::new(queries::given_name(checker, items, column).unwrap_or_default(), checker.ty(column))
            };
            let fields = columns.iter().map(field).collect();
            let row = checker.catalog.row(fields);
            checker.catalog.array(row)
        }
    };
    node.kind = NodeKind::Opaque(if is_map { "MAP" } else { "ARRAY" });
    checker.add(node)
}

pub fn field(checker: &mut Checker, row: NodeId, name: &ast::Ident, span: Span) -> Result<NodeId> {
    if checker.ty(row).id == builtins::VARIANT {
        let key = literals::add(checker, &name.text, VARCHAR, name.span)?;
        return entry(checker, NodeKind::Subscript(vec![Subscript::Index]), VARIANT_TYPE, [row, key], span);
    }
    checker.field_named(row, &name.text, span)?.ok_or_else(|| problem!(messages::UNKNOWN_FIELD, name.span, &name.text))
}

pub fn subscripts(checker: &mut Checker, mut node: NodeId, steps: &[ast::Step], whole: Span) -> Result<NodeId> {
    for step in steps {
        let StepKind::Subscript(index) = &step.kind else {
            return Err(problem!(messages::ENCOUNTERED, step.span, ":"));
        };
        node = subscript(checker, node, index, Span::new(whole.start, step.span.end))?;
    }
    Ok(node)
}

fn subscript(checker: &mut Checker, container: NodeId, mut index: &ast::Expr, span: Span) -> Result<NodeId> {
    let (ty, mut kind) = (checker.ty(container), NodeKind::Subscript(vec![Subscript::Index]));
    let (class, parts) = (checker.catalog.class(ty), checker.catalog.parts(ty));
    if let (ExprKind::Call(call), ARRAY) = (&index.kind, class)
        && let ("safe_offset", [offset]) = (call.name.name.as_str(), &call.arguments[..])
    {
        (index, kind) = (&offset.value, NodeKind::Special(SAFE_OFFSET));
    }
    let mut key = checker.expr(index)?;
    let (catalog, given) = (&*checker.catalog, checker.ty(key));
    let result = match (class, &parts[..]) {
        (ARRAY, &[element]) if catalog.is(given, SIGNED | NULL) => element,
        (VARIANT, _) if catalog.is(given, SIGNED | CHARACTER | NULL) => VARIANT_TYPE,
        (MAP, &[wanted, value]) if catalog.is(wanted, VARIANT) || catalog.is(given, catalog.family(wanted) | NULL) => {
            // A string is not cut to the key's length.
            let to = if catalog.is(wanted, CHARACTER) { wanted.with(Modifier::None) } else { wanted };
            let to = if to.id == TypeId::BPCHAR { VARCHAR } else { to };
            key = checker.convert(key, to, CastContext::Implicit, Reason::Clause("the map's key"))?.unwrap_or(key);
            value
        }
        (ROW, _) if catalog.is(given, SIGNED | CHARACTER) => return field_by_literal(checker, container, key, span),
        _ => {
            let [container, index] = [ty, given].map(|ty| spell(catalog, ty, Style::Message));
            return Err(refusal(checker, problem!(messages::NO_INDEXING, span, container, index), &rules::INDEXING));
        }
    };
    entry(checker, kind, result, [container, key], span)
}

fn entry(checker: &mut Checker, kind: NodeKind, ty: Type, children: [NodeId; 2], span: Span) -> Result<NodeId> {
    let facts = [checker.ty(children[0]), ty].map(Fact::FullType).into();
    let notes = vec![crate::tree::Note { rule: &rules::SUBSCRIPT, facts }];
    checker.add(Node { notes, ..Node::new(span, ty, kind, children.into()) })
}

/// `row['name']`, or `row[2]`, counting from 1.
fn field_by_literal(checker: &mut Checker, row: NodeId, key: NodeId, span: Span) -> Result<NodeId> {
    let is_name = checker.catalog.is(checker.ty(key), CHARACTER);
    let NodeKind::Literal(Literal::Typed(text)) = checker.supersede(key).kind else {
        return Err(problem!(messages::ROW_INDEX, span));
    };
    if is_name {
        return checker.field_named(row, &text, span)?.ok_or_else(|| problem!(messages::NO_FIELD_NAMED, span, text));
    }
    let width = checker.catalog.parts(checker.ty(row)).len();
    match text.parse::<usize>() {
        Ok(number) if (1..=width).contains(&number) => checker.field_at(row, number - 1, span),
        _ => Err(problem!(messages::NO_FIELD_AT, span, text, width)),
    }
}

/// Refuses the nodes that the shared rules build and Feldera does not allow.
pub fn admit(checker: &mut Checker, node: &mut Node) -> Result<()> {
    let keyword = match &node.kind {
        NodeKind::And => "AND".into(),
        NodeKind::Or => "OR".into(),
        NodeKind::Not => "NOT".into(),
        NodeKind::Is { test, negated } if *test != crate::tree::IsTest::Null => {
            format!("IS {}{}", if *negated { "NOT " } else { "" }, ["NULL", "TRUE", "FALSE", "UNKNOWN"][*test as usize])
        }
        NodeKind::RowComparison => return Err(comparisons::row_equality(checker, "=", node.span)),
        NodeKind::Column(column) if column.position.is_none() => {
            return Err(problem!(errors::NO_COLUMN, node.span, Fact::Source(node.span)));
        }
        NodeKind::Opaque("GROUPING") => {
            node.ty = Type::of(TypeId::INT8);
            return Ok(());
        }
        _ => return Ok(()),
    };
    let types: Vec<Type> = node.children.iter().map(|&child| checker.ty(child)).collect();
    let Some(at) = types.iter().position(|&ty| !checker.catalog.is(ty, BOOLEAN | NULL)) else { return Ok(()) };
    // A chain of ANDs is reported as the one pair that fails.
    let pair = &types[at.saturating_sub(1)..types.len().min(at.max(1) + 1)];
    let form = calls::applied(checker.catalog, &keyword, &[BOOL; 2][..pair.len()], true);
    let problem = calls::cannot_apply(checker.catalog, &keyword, pair, true, &form, node.span);
    Err(refusal(checker, problem, &rules::NEEDS_BOOLEAN))
}

/// Nothing is converted to suit a clause.
pub fn demand(checker: &mut Checker, node: NodeId, wanted: TypeId, clause: &'static str) -> Result<NodeId> {
    let (catalog, span) = (&*checker.catalog, checker.span(node));
    // The operators are refused in `admit`, where all their operands are known.
    let is_operator = matches!(clause, "AND" | "OR" | "NOT") || clause.starts_with("IS ");
    if is_operator || catalog.is(checker.ty(node), catalog.family(Type::of(wanted)) | NULL) {
        return Ok(node);
    }
    let problem = match clause {
        _ if wanted != TypeId::BOOL => return Err(not_modelled(&format!("{clause} with such an operand"), span)),
        "CASE/WHEN" => problem!(messages::EXPECTED_BOOLEAN, span),
        _ => problem!(messages::NOT_A_CONDITION, span, clause.trim_start_matches("JOIN/")),
    };
    Err(refusal(checker, problem, &rules::NEEDS_BOOLEAN))
}
