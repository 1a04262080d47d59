//! Tables, views, types and functions. They share one namespace, and nothing can be altered or replaced.

use alloc::borrow::Cow;

use super::calls::CONSTRUCTOR;
use super::queries::lacks;
use super::spelling::{Style, spell};
use super::type_names::{add_field, builtin_named, check_size};
use super::types::*;
use super::{refusal, remark};
use crate::catalog::*;
use crate::check::{Checker, Clause, not_modelled, qualified};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ConstraintKind, Definition, TableElement, TypeBody, ViewKind};
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{Created, Expression, NodeId, NodeKind, Reason};

pub fn apply(checker: &mut Checker, definition: &Definition, span: Span) -> Result<()> {
    let (name, outcome) = match definition {
        Definition::Table(table) => (&table.relation.name, create_table(checker, table, span)),
        Definition::View(view) => (&view.relation.name, create_view(checker, view, span)),
        Definition::Type(name, body) => (name, create_type(checker, name, body, span)),
        Definition::Routine(routine) => (&routine.name, create_function(checker, routine, span)),
        Definition::Aggregate(aggregate) => (&aggregate.name, Err(not_modelled("CREATE AGGREGATE", span))),
        Definition::Drop { objects, .. } if !objects.is_empty() => (&objects[0].name, Err(not_modelled("DROP", span))),
        Definition::Setting { .. } => return Ok(()),
        Definition::Unmodelled(what, subjects) => {
            subjects.iter().for_each(|subject| mark_unmodelled(checker.catalog, &subject.name));
            return Err(not_modelled(what, span));
        }
        _ => return Err(lacks("This kind of statement", span)),
    };
    outcome.inspect_err(|problem| {
        if problem.is_declined() {
            mark_unmodelled(checker.catalog, &name.name);
        }
    })
}

fn mark_unmodelled(catalog: &mut Catalog, name: &str) {
    catalog.set_unmodelled(Namespace::Types, name, true);
    catalog.set_unmodelled(Namespace::Routines, name, true);
}

fn add_named(
    checker: &mut Checker,
    name: &ast::Name,
    kind: TypeKind,
    relation: Option<RelationKind>,
) -> Result<TypeId> {
    if name.schema.is_some() {
        return Err(not_modelled("a qualified name", name.span));
    }
    checker.require_modelled_name(Namespace::Types, name)?;
    let is_builtin = relation.is_none() && builtin_named(checker.catalog, &name.name).is_some();
    if is_builtin || checker.catalog.find_type(Some(SchemaId::PUBLIC), &name.name).is_some() {
        return Err(problem!(messages::ALREADY_DEFINED, name.span, &name.name));
    }
    let category =
        if let TypeKind::Alias { target } = kind { checker.catalog.category(target.id) } else { Category::COMPOSITE };
    let id = checker
        .catalog
        .add_type(TypeDef { relation, ..TypeDef::new(SchemaId::PUBLIC, name.name.clone(), category, kind) });
    checker.analysis.created.push(Created::Type(id));
    Ok(id)
}

/// A column, or a structure's field, can be NULL unless it says NOT NULL.
fn declared_fields(checker: &mut Checker, columns: &mut dyn Iterator<Item = &ast::Column>) -> Result<Vec<Field>> {
    let mut fields = Vec::new();
    for column in columns {
        let written = column.ty.as_ref().ok_or_else(|| lacks("A column without a type", column.name.span))?;
        let has =
            |test: fn(&ConstraintKind) -> bool| column.constraints.iter().any(|constraint| test(&constraint.kind));
        let not_null = written.nullable == Some(false) || has(|kind| matches!(kind, ConstraintKind::NotNull));
        let ty = checker.resolve_type(written)?.nullable_if(!not_null);
        add_field(&mut fields, &column.name.text, ty, column.name.span)?;
    }
    Ok(fields)
}

fn create_table(checker: &mut Checker, table: &ast::CreateTable, span: Span) -> Result<()> {
    let is_plain = table.parents.is_empty() && table.of_type.is_none() && table.partitioning.is_none();
    if !is_plain
        || table.relation.temporary
        || table.elements.iter().any(|element| matches!(element, TableElement::Like { .. }))
    {
        return Err(not_modelled("this form of CREATE TABLE", span));
    }
    let columns = || {
        table
            .elements
            .iter()
            .filter_map(|element| if let TableElement::Column(column) = element { Some(column) } else { None })
    };
    let mut fields = declared_fields(checker, &mut columns())?;
    for (position, column) in columns().enumerate() {
        check_storable(checker, &fields[position], column.name.span)?;
        for constraint in &column.constraints {
            constrain(checker, &mut fields[position], constraint)?;
        }
    }
    for element in &table.elements {
        let TableElement::Constraint(constraint) = element else { continue };
        if matches!(constraint.kind, ConstraintKind::Check(_)) {
            return Err(not_modelled("this constraint", constraint.span));
        }
        for name in &constraint.columns {
            let field = fields.iter_mut().find(|field| field.name == name.text);
            constrain(
                checker,
                field.ok_or_else(|| problem!(messages::NO_KEY_COLUMN, name.span, &name.text))?,
                constraint,
            )?;
        }
    }
    add_named(checker, &table.relation.name, TypeKind::Composite { fields: fields.into() }, Some(RelationKind::Table))
        .map(drop)
}

fn constrain(checker: &mut Checker, field: &mut Field, constraint: &ast::Constraint) -> Result<()> {
    match &constraint.kind {
        ConstraintKind::PrimaryKey if field.ty.nullable => {
            let problem = problem!(messages::NULLABLE_KEY, constraint.span, &*field.name, Fact::FullType(field.ty));
            return Err(refusal(checker, problem, &rules::PRIMARY_KEY));
        }
        ConstraintKind::PrimaryKey => field.primary_key = true,
        ConstraintKind::Default(value) => {
            let node = checker.expr_in(Clause::standalone("DEFAULT", "DEFAULT"), value)?;
            stored_as(checker, node, field)?;
            field.filled = Filled::Default(field.ty.id);
        }
        ConstraintKind::Null | ConstraintKind::NotNull | ConstraintKind::References { .. } | ConstraintKind::Other => {}
        _ => return Err(not_modelled("this constraint", constraint.span)),
    }
    Ok(())
}

fn stored_as(checker: &mut Checker, node: NodeId, field: &Field) -> Result<NodeId> {
    let (to, context) = (field.ty, CastContext::Assignment);
    checker.convert(node, to, context, Reason::Column(field.name.to_string()))?.ok_or_else(|| {
        let problem = problem!(crate::phrases::errors::NO_CAST, checker.span(node), checker.ty(node), to);
        problem.because(Cause::Cast { node, to, context })
    })
}

/// What leaves the pipeline, or enters it, can be neither an interval nor of the type NULL.
fn check_storable(checker: &mut Checker, field: &Field, span: Span) -> Result<()> {
    fn holds_interval(catalog: &Catalog, ty: Type) -> bool {
        catalog.is(ty, INTERVAL) || catalog.parts(ty).into_iter().any(|part| holds_interval(catalog, part))
    }
    if checker.catalog.is(field.ty, NULL) || holds_interval(checker.catalog, field.ty) {
        let problem = problem!(messages::NOT_STORABLE, span, &*field.name, Fact::FullType(field.ty));
        return Err(refusal(checker, problem, &rules::STORABLE));
    }
    Ok(())
}

fn create_view(checker: &mut Checker, view: &ast::CreateView, span: Span) -> Result<()> {
    if view.kind == ViewKind::Table || view.or_replace {
        return Err(lacks(if view.or_replace { "OR REPLACE" } else { "CREATE TABLE AS" }, span));
    }
    let mut columns = checker.query(&view.query)?.columns;
    if !view.columns.is_empty() && view.columns.len() != columns.len() {
        return Err(problem!(
            messages::VIEW_COLUMNS,
            span,
            &view.relation.name.name,
            view.columns.len(),
            columns.len()
        ));
    }
    let mut fields = Vec::new();
    for (position, column) in columns.iter_mut().enumerate() {
        let span = checker.span(column.node);
        if let Some(name) = view.columns.get(position) {
            column.name.clone_from(&name.text);
        }
        add_field(&mut fields, &column.name, column.ty, span)?;
        if view.kind != ViewKind::Local {
            check_storable(checker, &fields[position], span)?;
        }
    }
    let relation =
        if view.kind == ViewKind::Materialized { RelationKind::MaterializedView } else { RelationKind::View };
    add_named(checker, &view.relation.name, TypeKind::Composite { fields: fields.into() }, Some(relation))?;
    checker.analysis.columns = Some(columns);
    Ok(())
}

fn create_type(checker: &mut Checker, name: &ast::Name, body: &TypeBody, span: Span) -> Result<()> {
    match body {
        TypeBody::Alias(written) if matches!(written.kind, ast::TypeKind::Row(_)) => {
            Err(problem!(messages::ROW_ALIAS, span))
        }
        TypeBody::Alias(written) => {
            let target = checker.resolve_type(written)?;
            add_named(checker, name, TypeKind::Alias { target }, None)?;
            remark(checker, &rules::ALIAS, Vec::new());
            Ok(())
        }
        TypeBody::Composite(columns) if !columns.is_empty() => {
            let fields = declared_fields(checker, &mut columns.iter())?;
            let unnamed = checker.catalog.row(fields.clone());
            check_size(checker.catalog, unnamed, span)?;
            let structure =
                Type::of(add_named(checker, name, TypeKind::Composite { fields: fields.clone().into() }, None)?);
            remark(checker, &rules::STRUCTURE, facts![&name.name]);
            add_routine(checker, name, fields, structure, CONSTRUCTOR, &|body| {
                let mut parts = Vec::new();
                for position in 0..body.arguments.len() {
                    parts.push(body.node(
                        span,
                        body.arguments[position].1,
                        NodeKind::Argument(position as u32),
                        Vec::new(),
                    )?);
                }
                body.node(span, structure, NodeKind::Row, parts).map(Some)
            })
            .map(drop)
        }
        _ => Err(lacks("This form of CREATE TYPE", span)),
    }
}

fn create_function(checker: &mut Checker, function: &ast::CreateRoutine, span: Span) -> Result<()> {
    let (name, is_plain) = (
        &function.name,
        !function.procedure && !function.or_replace && !function.returns_set && function.language.is_none(),
    );
    let (Some(returns), None | Some(ast::RoutineBody::Return(_)), true) = (&function.returns, &function.body, is_plain)
    else {
        return Err(lacks("This form of CREATE FUNCTION", span));
    };
    let mut declared =
        |written: &ast::TypeName| Ok(checker.resolve_type(written)?.nullable_if(written.nullable != Some(false)));
    let mut parameters = Vec::new();
    for parameter in &function.parameters {
        let name = parameter.name.as_ref().ok_or_else(|| lacks("A parameter without a name", parameter.ty.span))?;
        add_field(&mut parameters, &name.text, declared(&parameter.ty)?, name.span)?;
    }
    let result = declared(returns)?;
    if [qualified(name), name.name.to_ascii_uppercase()]
        .iter()
        .any(|name| checker.catalog.routines_named(name).next().is_some())
    {
        return Err(problem!(messages::ALREADY_DEFINED, name.span, &name.name));
    }
    let id = add_routine(checker, name, parameters, result, 0, &|checker| {
        let Some(ast::RoutineBody::Return(body)) = &function.body else { return Ok(None) };
        let node = checker.expr_in(Clause::standalone("a function body", "a function body"), body)?;
        let (catalog, ty) = (&*checker.catalog, checker.ty(node));
        let is_alike = ty.id == result.id || catalog.is(ty, NULL | (catalog.class(result) & (CHARACTER | COMPOUND)));
        let fits = (is_alike && (result.nullable || !ty.nullable)) || catalog.is(result, CHARACTER);
        let [wanted, found] = [result, ty].map(|ty| spell(catalog, ty, Style::Long));
        let converted = checker.convert(node, result, CastContext::Implicit, Reason::Clause("RETURNS"))?;
        converted
            .filter(|_| fits)
            .map(Some)
            .ok_or_else(|| problem!(messages::WRONG_RESULT, body.span, &name.name, wanted, found))
    })?;
    checker.analysis.created.push(Created::Routine(id));
    Ok(())
}

/// A routine's `outputs` hold the full types of its parameters and, last, of its result.
fn add_routine(
    checker: &mut Checker,
    name: &ast::Name,
    mut fields: Vec<Field>,
    result: Type,
    tag: u8,
    check_body: &dyn Fn(&mut Checker) -> Result<Option<NodeId>>,
) -> Result<RoutineId> {
    let arguments: Vec<(String, Type)> = fields.iter().map(|field| (field.name.to_string(), field.ty)).collect();
    // The statement shows the tree of a written body, and the catalog keeps one of its own to evaluate.
    if tag != CONSTRUCTOR {
        checker.arguments.clone_from(&arguments);
        check_body(checker)?;
    }
    let mut body = Checker::new(checker.system, checker.catalog);
    body.arguments = arguments;
    let expression = check_body(&mut body)?.map(|root| Expression { analysis: body.analysis, root });
    let parameters = fields.iter().map(|field| field.ty.id).collect();
    fields.push(Field::new(String::new(), result));
    let id = checker.catalog.add_routine(Routine {
        name: Cow::Owned(name.name.clone()),
        schema: SchemaId::PUBLIC,
        kind: RoutineKind::Function,
        parameters,
        result: result.id,
        returns_set: false,
        variadic: false,
        strict: false,
        btree: false,
        commutative: false,
        volatility: Volatility::Immutable,
        tag,
        details: Box::new(Details { outputs: fields.into(), ..Details::NONE }),
    });
    checker.catalog.set_implementation(Implemented::Routine(id), expression.map(Stored::new).map(Implementation::Body));
    Ok(id)
}
