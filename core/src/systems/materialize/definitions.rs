//! CREATE TYPE … AS LIST, AS MAP and AS (…). Tables and views are defined by the shared rules.

use super::structure::{TEXT, require_modest};
use super::type_names::{Style, refuse_char, require_text_key, spell};
use crate::catalog::{Category, Field, Namespace, Type, TypeDef, TypeKind};
use crate::check::{Checker, define, not_modelled};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Definition, TypeBody};
use crate::systems::materialize::phrases as words;
use crate::tree::Note;

pub fn apply(checker: &mut Checker, definition: &Definition, span: Span) -> Result<()> {
    let (name, outcome) = match definition {
        Definition::Type(name, body) => (name, create_type(checker, name, body)),
        Definition::View(view) if view.kind == ast::ViewKind::Table => {
            (&view.relation.name, Err(not_modelled("CREATE TABLE AS", span)))
        }
        Definition::Alter { object, changes, .. }
            if !changes.iter().all(|change| matches!(change, ast::Change::Rename(_))) =>
        {
            (&object.name, Err(not_modelled("this form of ALTER", span)))
        }
        _ => return define::apply(checker, definition, span),
    };
    outcome.inspect_err(|problem| {
        if problem.is_declined() {
            checker.catalog.set_unmodelled(Namespace::Types, &name.name, true);
        }
    })
}

fn create_type(checker: &mut Checker, name: &ast::Name, body: &TypeBody) -> Result<()> {
    let (category, kind) = match body {
        TypeBody::List(options) => {
            let written = option(options, "ELEMENT TYPE", name.span)?;
            let element = part(checker, written, "LIST")?;
            (Category::LIST, TypeKind::List { element })
        }
        TypeBody::Map(options) => {
            let key = option(options, "KEY TYPE", name.span)?;
            let written = option(options, "VALUE TYPE", name.span)?;
            require_text_key(checker, key)?;
            let value = part(checker, written, "MAP")?;
            (Category::PSEUDO, TypeKind::Map { key: TEXT, value })
        }
        TypeBody::Composite(columns) => {
            (Category::COMPOSITE, TypeKind::Composite { fields: fields(checker, columns)?.into() })
        }
        _ => return Err(not_modelled("this form of type", name.span)),
    };
    let is_row = category == Category::COMPOSITE;
    let unnamed = Type::of(checker.catalog.anonymous(if is_row { Category::PSEUDO } else { category }, kind.clone()));
    require_modest(checker.catalog, unnamed, name.span)?;
    let definition = TypeDef::new(checker.target_schema(name)?, name.name.clone(), category, kind);
    let id = checker.add_named_type(definition, name.span)?;
    let rule = if is_row { &words::NAMED_ROW } else { &words::NAMED_COLLECTION };
    checker.analysis.notes.insert(0, Note { rule, facts: facts![id, unnamed] });
    Ok(())
}

fn option<'a>(options: &'a [ast::DefinitionOption], name: &str, span: Span) -> Result<&'a ast::TypeName> {
    let mut found = options.iter().filter(|option| option.name.text.eq_ignore_ascii_case(name));
    match (found.next(), found.next()) {
        (_, Some(again)) => Err(problem!(words::OPTION_REPEATED, again.name.span, name)),
        (Some(ast::DefinitionOption { value: Some(value), .. }), None) => Ok(value),
        _ => Err(problem!(words::OPTION_REQUIRED, span, name)),
    }
}

fn fields(checker: &mut Checker, columns: &[ast::Column]) -> Result<Vec<Field>> {
    let mut fields: Vec<Field> = Vec::new();
    for (column, written) in columns.iter().filter_map(|column| Some((&column.name, column.ty.as_ref()?))) {
        if fields.iter().any(|field| field.name == column.text) {
            return Err(problem!(errors::REPEATED_TARGET, column.span, &column.text));
        }
        fields.push(Field::new(column.text.clone(), part(checker, written, "(...)")?.nullable_if(true)));
    }
    Ok(fields)
}

/// An element, value or field, whose type must have a name.
fn part(checker: &mut Checker, written: &ast::TypeName, form: &str) -> Result<Type> {
    let ty = checker.resolve_type(written)?;
    if checker.catalog.get(ty.id).is_anonymous() {
        return Err(problem!(words::UNNAMED_PART, written.span, form, spell(checker.catalog, ty, Style::Plain)));
    }
    checker.require_modelled(ty.id, written.span)?;
    refuse_char(ty, "embedding char type in a list or map", written.span).map(|()| ty)
}
